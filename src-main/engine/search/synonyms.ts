import { spelling } from "../text/abbreviations.ts";
import { stem } from "../text/stems.ts";
import { isStopWord } from "../text/stop-words.ts";
import { terms } from "../text/terms.ts";
import { type Word, words } from "../text/words.ts";
import type { Lookup } from "./lookup.ts";
import { type Query, withTerms } from "./query.ts";
import type { Vocabulary } from "./vocabulary.ts";
import { WEIGHTS } from "./weights.ts";

/** Another way in which the library writes some words of a query. */
export interface Synonym {
  typed: string;
  other: string;
}

/** In more passages than these, some phrase has any three initials. */
const GUESSED_FROM = 3;
const LONGEST_FORM = 7;
const SHORTEST_IN_LOWER_CASE = 3;

/** "FY23" and "fiscal 2023". */
function fiscalYearsIn(text: string): Synonym[] {
  return [...text.matchAll(/\b(?:fy ?'?(\d\d)|fiscal (?:year )?20(\d\d))\b/gi)].map(
    ({ 0: typed, 1: short, 2: long }) => ({
      typed,
      other: short ? `fiscal 20${short}` : `FY${long}`,
    }),
  );
}

/** The long forms of a query's abbreviations, and the abbreviations of its long forms, as the library defines them. */
export function synonymsIn(
  text: string,
  { longForms, shortForms }: Vocabulary,
  commonWords: ReadonlySet<string>,
): Synonym[] {
  const all = words(text);
  const found = all.flatMap((word, at): Synonym[] => {
    const typed = text.slice(word.start, word.end).replace(/['’]s$/, "");
    const isShort =
      /^\p{Lu}{2,}s?$/u.test(typed) || (word.text.length >= SHORTEST_IN_LOWER_CASE && !commonWords.has(word.text));
    const long = isShort ? (longForms.get(word.text) ?? longForms.get(word.text.replace(/s$/, ""))) : undefined;
    if (long) return [{ typed, other: long }];
    return all.slice(at + 1, at + LONGEST_FORM).flatMap((last) => {
      const phrase = text.slice(word.start, last.end);
      const short =
        isStopWord(word.text) || isStopWord(last.text) ? undefined : shortForms.get(terms(phrase).join(" "));
      return short ? { typed: phrase, other: short.toUpperCase() } : [];
    });
  });
  const own = new Set(terms(text));
  return [...found, ...fiscalYearsIn(text)].filter(({ other }) => !terms(other).every((term) => own.has(term)));
}

/** The one phrase of some texts that an abbreviation spells. */
function guessLongForm(short: string, nearest: readonly { text: string; all: Word[] }[]): string | undefined {
  const phrases = nearest.flatMap(({ text, all }) => {
    return all.flatMap((_, from) => {
      const spelt = spelling(short.toLowerCase(), all, from) ?? [];
      const phrase = text.slice(spelt[0]?.start ?? 0, spelt.at(-1)?.end ?? 0);
      const isTight = spelt.length === short.length && spelt.filter((word) => isStopWord(word.text)).length <= 1;
      return isTight && /^[\p{L} -]+$/u.test(phrase) ? phrase.toLowerCase() : [];
    });
  });
  return new Set(phrases).size === 1 ? phrases[0] : undefined;
}

/** For each abbreviation of a query that no passage has, what the nearest passages seem to spell out. */
export async function guessSynonyms(
  text: string,
  found: readonly { text: string }[],
  open: () => Promise<Lookup>,
): Promise<Synonym[]> {
  const nearest = found.slice(0, GUESSED_FROM).map(({ text }) => ({ text, all: words(text) }));
  const short = words(text).filter((word) => /^[a-z]{3,5}$/.test(word.text) && !isStopWord(word.text));
  const guesses = short.flatMap(({ text: folded, start, end }) => {
    const other = guessLongForm(folded, nearest);
    return other ? { typed: text.slice(start, end), other, term: stem(folded) } : [];
  });
  if (guesses.length === 0) return [];
  const { index, commonWords } = await open();
  const unknown: Synonym[] = [];
  for (const { term, ...synonym } of guesses.filter(({ term }) => !commonWords.has(term)))
    if ((await index.searchTerms({ terms: [term], limit: 1 })).length === 0) unknown.push(synonym);
  return unknown;
}

export function withSynonyms(query: Query, synonyms: readonly Synonym[]): Query {
  const added = synonyms.flatMap(({ other }) =>
    terms(other).map((term, _, { length }) => [term, 1 / Math.sqrt(length)] as const),
  );
  return {
    ...withTerms(query, new Map(added), WEIGHTS.synonym),
    own: new Set([...query.own, ...added.map(([term]) => term)]),
  };
}

/** A text in the words that its best passages use. */
export function asPassageHasIt(text: string, synonyms: readonly Synonym[], passage: string): string {
  const own = new Set(synonyms.length > 0 ? terms(passage) : []);
  const has = (words: string): boolean => terms(words).every((term) => own.has(term));
  return synonyms.reduce(
    (rest, { typed, other }) => (has(other) && !has(typed) ? rest.replace(typed, () => other) : rest),
    text,
  );
}
