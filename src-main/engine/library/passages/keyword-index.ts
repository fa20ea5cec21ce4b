import type { FtsOptions } from "@lancedb/lancedb";
import { type Abbreviation, definitionsIn } from "../../text/abbreviations.ts";
import { dateTerms } from "../../text/date-terms.ts";
import { looksEnglish } from "../../text/language.ts";
import { numberTerms } from "../../text/number-terms.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { termSpans } from "../../text/terms.ts";
import { isNumber, isUnspaced, isYear, words } from "../../text/words.ts";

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
/** A term of each passage that defines an abbreviation. */
export const DEFINES = "=";
/** A term of each passage that is never embedded. */
export const NO_VECTOR = "#";

/** A word's first letters stand in for its stem in languages that have no stemmer here. */
export function rootOf(term: string): string | undefined {
  if (term.length < ROOT_LETTERS - 1 || isNumber(term) || isUnspaced(term)) return undefined;
  return `${[...term].slice(0, ROOT_LETTERS).join("")}_`;
}

/** The `terms` column for a text. */
export function indexTerms(text: string): string {
  const itsWords = words(text);
  const terms = termSpans(text, itsWords).map((term) => term.text);
  const roots = looksEnglish(itsWords) ? [] : terms.flatMap((term) => rootOf(term) ?? []);
  const facts = new Set([...dateTerms(text, itsWords), ...numberTerms(text, itsWords)].map((term) => term.text));
  for (const term of terms) facts.delete(term);
  const definitions = definitionsIn(text).flatMap(({ short, long }) => [
    DEFINES,
    [DEFINES, short, ...long.split(" ")].join("+"),
  ]);
  return [...terms, ...roots, ...facts, ...definitions].join(" ");
}

/** The abbreviations that `indexTerms` found defined. */
export function definitionsAmong(terms: readonly string[]): Abbreviation[] {
  return terms.flatMap((term) => {
    const [mark, short, ...long] = term.startsWith(DEFINES) ? term.split("+") : [];
    return mark && short ? { short, long: long.join(" ") } : [];
  });
}

export const OPENING_MARK = "^";
const OPENING_CHARACTERS = 1200;
const OPENING_TERMS = 48;

/** The names and years with which a document opens, marked. They find "the NDA with Acme" in `scan-017.pdf`. */
export function openingTerms(title: string, text: string): string {
  const opening = `${title}\n${text.slice(0, OPENING_CHARACTERS)}`;
  const names = words(opening).filter(
    (word) => isYear(word.text) || /\p{Lu}/u.test(opening.slice(word.start, word.end)),
  );
  const marked = names
    .filter(({ text }) => text.length > 1 && !isStopWord(text))
    .map(({ text }) => OPENING_MARK + text);
  return [...new Set(marked)].slice(0, OPENING_TERMS).join(" ");
}

/** Whether `indexTerms` took a passage for another language than English. */
export function hasRoots(terms: readonly string[]): boolean {
  return terms.some((term) => term.endsWith("_")) || terms.filter(isUnspaced).length > terms.length / 4;
}
