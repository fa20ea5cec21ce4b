import type { FtsOptions } from "@lancedb/lancedb";
import { looksEnglish } from "../../text/language.ts";
import { termSpans } from "../../text/terms.ts";
import { isNumber, isUnspaced, words } from "../../text/words.ts";

/** For `Index.fts` on the `terms` column. The text is analysed already: LanceDB has one language to an index. */
export const KEYWORD_INDEX_OPTIONS = {
  baseTokenizer: "whitespace",
  withPosition: false,
  lowercase: false,
  stem: false,
  removeStopWords: false,
  asciiFolding: false,
  maxTokenLength: 256,
} as const satisfies Partial<FtsOptions>;

const ROOT_LETTERS = 5;

/** A word's first letters stand in for its stem in languages that have no stemmer here. */
export function rootOf(term: string): string | undefined {
  if (term.length < ROOT_LETTERS - 1 || isNumber(term) || isUnspaced(term)) return undefined;
  return `${[...term].slice(0, ROOT_LETTERS).join("")}_`;
}

/** The `terms` column for a text. */
export function indexTerms(text: string): string {
  const itsWords = words(text);
  const terms = termSpans(text, itsWords).map((term) => term.text);
  return (looksEnglish(itsWords) ? terms : [...terms, ...terms.flatMap((term) => rootOf(term) ?? [])]).join(" ");
}
