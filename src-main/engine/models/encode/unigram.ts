/** How much less likely an unknown character is than the rarest piece. */
const UNKNOWN_PENALTY = 10;

export interface UnigramModel {
  type: "Unigram";
  vocab: [piece: string, logProbability: number][];
  unk_id: number;
}

/**
 * Returns the function that cuts a word into its likeliest pieces. The library's own builds a trie, which for a
 * multilingual vocabulary costs every reader and embedder process seconds and hundreds of megabytes.
 */
export function unigramCutter({ vocab, unk_id: unknown }: UnigramModel): (word: string) => number[] {
  const ids = new Map<string, number>();
  const scores = new Float64Array(vocab.length);
  let longest = 0;
  for (const [id, [piece, score]] of vocab.entries()) {
    ids.set(piece, id);
    scores[id] = score;
    longest = Math.max(longest, piece.length);
  }
  scores[unknown] = scores.reduce((lowest, score) => Math.min(lowest, score), 0) - UNKNOWN_PENALTY;

  return (word) => {
    // For each place in the word, the last piece of the best way to reach it.
    const best: ({ score: number; start: number; id: number } | undefined)[] = [{ score: 0, start: -1, id: unknown }];
    for (let start = 0; start < word.length; start++) {
      const before = best[start];
      const characterEnd = start + ((word.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
      for (let end = characterEnd; before && end <= Math.min(word.length, start + longest + 1); end++) {
        const id = ids.get(word.slice(start, end)) ?? (end === characterEnd ? unknown : undefined);
        if (id === undefined) continue;
        const score = before.score + (scores[id] as number);
        if (score > (best[end]?.score ?? Number.NEGATIVE_INFINITY)) best[end] = { score, start, id };
      }
    }
    const pieces: number[] = [];
    for (let last = best[word.length]; last && last.start >= 0; last = best[last.start]) {
      if (last.id !== unknown || pieces.at(-1) !== unknown) pieces.push(last.id);
    }
    return pieces.reverse();
  };
}
