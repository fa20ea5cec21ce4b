import { looksEnglish } from "../text/language.ts";
import { numberSpellings } from "../text/number-terms.ts";
import { terms as termsOf } from "../text/terms.ts";
import { words } from "../text/words.ts";

export interface Query {
  /** Without its operators: what the embedder and the reranker are given. */
  text: string;
  terms: Map<string, number>;
  /** The terms that are the question's own, and not from an earlier turn or a file's name. */
  own: ReadonlySet<string>;
  /** What stood in quotes. */
  phrases: string[];
  /** What stood after a minus sign. */
  excluded: string[];
  english: boolean;
}

/** Words that say how to answer, not what about. */
const REQUEST_WORDS = new Set(
  termsOf(`please kindly answer question ask respond response reply tell explain describe give show find want need help
  know consider according based using use provide document information detail mention say said state specify
  calculate compute define round decimal only following regarding like mean get much many`),
);

const MOST_PHRASES = 4;
const PHRASE = /["“„«]([^"“”„«»]{1,300})["”“»]/g;
const EXCLUSION = /(?<=^|\s)-(\p{L}[\p{L}\p{N}]{1,63})(?=\s|$)/gu;

export function isRequestWord(term: string): boolean {
  return REQUEST_WORDS.has(term);
}

/** A question mark between quotation marks belongs to the phrase. */
export function isQuestion(typed: string): boolean {
  return typed.replace(PHRASE, "").includes("?");
}

export function weighTerms(terms: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  const weights = [...counts].map(([term, count]): [string, number] => [term, Math.min(count, 4) ** 0.3]);
  return new Map(weights);
}

export function parseQuery(typed: string): Query {
  const rest = typed.replace(EXCLUSION, "");
  // In "what does -verbose do?" the minus sign is no operator.
  const excludes = !isQuestion(typed) && termsOf(rest).length > 0;
  const text = (excludes ? rest : typed).trim();
  const terms = termsOf(text);
  return {
    text,
    terms: weighTerms([...terms, ...new Set(numberSpellings(text).filter((term) => !terms.includes(term)))]),
    own: new Set(terms.filter((term) => !isRequestWord(term))),
    phrases: [...text.matchAll(PHRASE)]
      .flatMap(([, phrase]) => (phrase && words(phrase).length > 0 ? [phrase] : []))
      .slice(0, MOST_PHRASES),
    excluded: excludes ? [...typed.matchAll(EXCLUSION)].flatMap(([, word]) => word ?? []) : [],
    english: looksEnglish(words(text)),
  };
}

/** Adds terms that are not the query's own. A term keeps the greater of its weights. */
export function withTerms(query: Query, added: ReadonlyMap<string, number>, share: number): Query {
  const terms = new Map(query.terms);
  for (const [term, weight] of added) terms.set(term, Math.max(terms.get(term) ?? 0, weight * share));
  return { ...query, terms };
}
