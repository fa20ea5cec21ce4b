import { setImmediate as breathe } from "node:timers/promises";
import { passageId } from "../../library/passage-id.ts";
import type { IndexedFile, Library, StoredPassage } from "../../library/types.ts";
import { terms } from "../../text/terms.ts";
import { isNumber } from "../../text/words.ts";
import { isLabel, quotableSentences } from "../source-sentences.ts";

export interface KeySentence {
  passage: StoredPassage;
  /** In the passage's text. */
  start: number;
  end: number;
}

interface Candidate extends KeySentence {
  terms: string[];
  prose: boolean;
}

const PASSAGES_AT_ONCE = 100;
/** About 1,500 pages. Of a longer file, stretches are read at even intervals. */
const MOST_PASSAGES = 5000;
/** Sentences with fewer terms are taken to have this many, so that a fragment does not win by its mean. */
const FULL_SENTENCE_TERMS = 12;
const OPENING_BONUS = 2;
const FRAGMENT_PENALTY = 0.3;
/** What is left of a term's weight once a chosen sentence has used it. */
const SAID_ALREADY = 0.4;

async function readSentences(
  library: Library,
  file: IndexedFile,
  signal: AbortSignal,
  onRead: (passages: number) => void,
): Promise<Candidate[]> {
  const sentences: Candidate[] = [];
  const stride = PASSAGES_AT_ONCE * Math.ceil(file.passages / MOST_PASSAGES);
  for (let first = 0; first < file.passages; first += stride) {
    const length = Math.min(PASSAGES_AT_ONCE, file.passages - first);
    const ids = Array.from({ length }, (_, at) => passageId(file.content, first + at));
    for (const passage of await library.index().passages(ids)) {
      for (const { start, end, text } of quotableSentences(passage.text)) {
        if (isLabel(text, passage)) continue;
        const own = [...new Set(terms(text))].filter((term) => !isNumber(term));
        sentences.push({ passage, start, end, terms: own, prose: /[.!。！؟।]["”’)]?$/.test(text) });
      }
    }
    onRead(Math.min(stride, file.passages - first));
    await breathe(undefined, { signal });
  }
  return sentences;
}

/** A term matters if it recurs, unless it is in nearly every sentence, as the small words of any language are. */
function termWeights(sentences: readonly Candidate[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const sentence of sentences) for (const term of sentence.terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  return new Map(
    [...counts].map(([term, count]) => [term, Math.log(1 + count) ** 2 * Math.log(1 + sentences.length / count)]),
  );
}

/** 0, 4, 2, 6, 1, 5, 3, 7 for eight: any first few are spread over the whole. */
function spreadOrder(length: number): number[] {
  if (length <= 1) return length === 1 ? [0] : [];
  const [even, odd] = [spreadOrder(Math.ceil(length / 2)), spreadOrder(Math.floor(length / 2))];
  return [...even.map((at) => at * 2), ...odd.map((at) => at * 2 + 1)];
}

/**
 * Reads all of a file, cuts it into `count` equal parts, and takes from each the sentence that says most of what
 * the file keeps coming back to. However few of the first are used, they span the file.
 */
export async function keySentences(
  library: Library,
  file: IndexedFile,
  count: number,
  signal: AbortSignal,
  onRead: (passages: number) => void,
): Promise<KeySentence[]> {
  const sentences = await readSentences(library, file, signal, onRead);
  const weights = termWeights(sentences);
  const opening = sentences.find(({ prose }) => prose);
  const worth = (sentence: Candidate): number => {
    const sum = sentence.terms.reduce((total, term) => total + (weights.get(term) ?? 0), 0);
    const mean = sum / Math.max(FULL_SENTENCE_TERMS, sentence.terms.length);
    return mean * (sentence === opening ? OPENING_BONUS : sentence.prose ? 1 : FRAGMENT_PENALTY);
  };
  const parts = Math.min(count, sentences.length);
  const edge = (part: number): number => Math.floor((part * sentences.length) / parts);
  const chosen: KeySentence[] = [];
  for (const part of spreadOrder(parts)) {
    const rated = sentences.slice(edge(part), edge(part + 1)).map((sentence) => ({ sentence, worth: worth(sentence) }));
    const best = rated.reduce((a, b) => (b.worth > a.worth ? b : a)).sentence;
    for (const term of best.terms) weights.set(term, (weights.get(term) ?? 0) * SAID_ALREADY);
    chosen.push(best);
    await breathe(undefined, { signal });
  }
  return chosen;
}
