import { setImmediate as breathe } from "node:timers/promises";
import type { SearchResult } from "../../../../../src-shared/contract/search.ts";
import { terms } from "../../../text/terms.ts";
import { isNumber } from "../../../text/words.ts";
import { type Excerpt, inFileOrder } from "../../excerpt.ts";
import { sentencesOf } from "../../select/sentences.ts";

interface SentenceTerms extends Excerpt {
  terms: string[];
  prose: boolean;
}

const PASSAGES_AT_ONCE = 100;
const ABSTRACT = /^(?:abstract|(?:executive )?summary|résumé|resumen|zusammenfassung)\b/i;
const REFERENCES =
  /^[\d.\s]*(?:references|bibliography|works cited|acknowledge?ments?|literatur(?:verzeichnis)?|références|referencias)\W*$/i;
/** An abstract that comes later is a chapter's. */
const FRONT_PASSAGES = 8;
/** Of a summary's sentences, this share is the opening. */
const OPENING_SHARE = 0.25;
/** Sentences with fewer terms are taken to have this many, so that a fragment does not win by its mean. */
const FULL_SENTENCE_TERMS = 12;
const FRAGMENT_PENALTY = 0.3;
/** What is left of a term's weight once a chosen sentence has used it. */
const SAID_ALREADY = 0.4;

/** A file's passages without its references and acknowledgements. */
export function withoutReferences(passages: readonly SearchResult[]): SearchResult[] {
  const body = passages.filter(({ headings }) => !REFERENCES.test(headings.at(-1) ?? ""));
  return body.length > 0 ? body : [...passages];
}

async function readSentences(
  passages: readonly SearchResult[],
  signal: AbortSignal,
  onRead: (share: number) => void,
): Promise<SentenceTerms[]> {
  const sentences: SentenceTerms[] = [];
  for (let first = 0; first < passages.length; first += PASSAGES_AT_ONCE) {
    for (const { passage, start, end, text } of passages.slice(first, first + PASSAGES_AT_ONCE).flatMap(sentencesOf)) {
      const own = [...new Set(terms(text))].filter((term) => !isNumber(term));
      sentences.push({ passage, start, end, terms: own, prose: /[.!。！؟।]["”’)]?$/.test(text) });
    }
    onRead(Math.min(1, (first + PASSAGES_AT_ONCE) / passages.length));
    await breathe(undefined, { signal });
  }
  return sentences;
}

/** A file's passages from its abstract on, where it has one behind its authors and addresses. */
export function fromOpening(passages: readonly SearchResult[]): SearchResult[] {
  const isAbstract = ({ headings, text }: SearchResult): boolean =>
    ABSTRACT.test(headings.at(-1) ?? "") || ABSTRACT.test(text);
  return passages.slice(Math.max(0, passages.slice(0, FRONT_PASSAGES).findIndex(isAbstract)));
}

/** A term matters if it recurs, unless it is in nearly every sentence, as the small words of any language are. */
function termWeights(sentences: readonly SentenceTerms[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const sentence of sentences) for (const term of sentence.terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  return new Map(
    [...counts].map(([term, count]) => [term, Math.log(1 + count) ** 2 * Math.log(1 + sentences.length / count)]),
  );
}

/** 0, 4, 2, 6, 1, 5, 3, 7 for eight: any first few are spread over the whole. */
export function spreadOrder(length: number): number[] {
  if (length <= 1) return length === 1 ? [0] : [];
  const [even, odd] = [spreadOrder(Math.ceil(length / 2)), spreadOrder(Math.floor(length / 2))];
  return [...even.map((at) => at * 2), ...odd.map((at) => at * 2 + 1)];
}

/**
 * A file in `count` of its sentences, in order: its opening, and from each of equal parts of the rest the sentence
 * that says most of what the file keeps coming back to.
 */
export async function keySentences(
  passages: readonly SearchResult[],
  count: number,
  signal: AbortSignal,
  onRead: (share: number) => void,
): Promise<Excerpt[]> {
  const all = await readSentences(withoutReferences(passages), signal, onRead);
  if (all.length <= count) return all;
  const weights = termWeights(all);
  const opening = fromOpening(passages)[0]?.start ?? 0;
  const chosen = all
    .filter(({ passage, prose, terms }) => passage.start >= opening && prose && terms.length > 2)
    .slice(0, Math.ceil(count * OPENING_SHARE));
  const rest = all.slice(all.findLastIndex((sentence) => chosen.includes(sentence)) + 1);
  const worth = (sentence: SentenceTerms): number => {
    const total = sentence.terms.reduce((sum, term) => sum + (weights.get(term) ?? 0), 0);
    return (total / Math.max(FULL_SENTENCE_TERMS, sentence.terms.length)) * (sentence.prose ? 1 : FRAGMENT_PENALTY);
  };
  const parts = Math.min(count - chosen.length, rest.length);
  const edge = (part: number): number => Math.floor((part * rest.length) / parts);
  for (const part of spreadOrder(parts)) {
    const rated = rest.slice(edge(part), edge(part + 1)).map((sentence) => ({ sentence, worth: worth(sentence) }));
    const best = rated.reduce((a, b) => (b.worth > a.worth ? b : a)).sentence;
    for (const term of best.terms) weights.set(term, (weights.get(term) ?? 0) * SAID_ALREADY);
    chosen.push(best);
    await breathe(undefined, { signal });
  }
  return chosen.sort(inFileOrder);
}
