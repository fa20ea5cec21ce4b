import { setImmediate } from "node:timers/promises";
import { hasRoots } from "../library/passages/keyword-index.ts";
import type { Library } from "../library/types.ts";

export const SAMPLE_SIZE = 3000;

/** What a sample of passages says about a library's words. LanceDB keeps its own counts to itself. */
export interface Vocabulary {
  passages: number;
  sampled: number;
  /** For each term, the content of every sampled passage that has it. */
  contents: Map<string, number[]>;
  averageLength: number;
  /** The share of passages that are not in English. */
  foreignShare: number;
}

export async function sampleVocabulary(library: Library): Promise<Vocabulary> {
  const rows = await library.index().sampleTerms(SAMPLE_SIZE);
  const contents = new Map<string, number[]>();
  let [length, foreign] = [0, 0];
  for (const [at, { content, terms }] of rows.entries()) {
    if (at % 500 === 0) await setImmediate();
    length += terms.length;
    if (hasRoots(terms)) foreign++;
    for (const term of new Set(terms)) {
      const holders = contents.get(term);
      if (holders) holders.push(content);
      else contents.set(term, [content]);
    }
  }
  const sampled = Math.max(1, rows.length);
  const { passages } = library.counts();
  return { passages, sampled, contents, averageLength: Math.max(1, length / sampled), foreignShare: foreign / sampled };
}

/** The share of the library's passages that have a term. */
export function shareWith({ contents, sampled }: Vocabulary, term: string): number {
  return (contents.get(term)?.length ?? 0) / sampled;
}

export function rarityIn(vocabulary: Vocabulary, term: string): number {
  return -Math.log(shareWith(vocabulary, term) * 0.99 + 0.5 / (vocabulary.sampled + 50));
}
