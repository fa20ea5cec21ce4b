import { capitalise } from "../../../src-shared/capitalise.ts";
import { hasRoots } from "../library/passages/keyword-index.ts";
import { byFrequency, distinctBy } from "../support/lists.ts";
import { looksEnglish } from "../text/language.ts";
import { isNear, slipsBetween } from "../text/slips.ts";
import { stem } from "../text/stems.ts";
import { isStopWord } from "../text/stop-words.ts";
import { isUnspaced, type Word, words } from "../text/words.ts";
import type { Lookup } from "./lookup.ts";
import { nameKey, ownerOf } from "./naming/file-names.ts";
import { isRequestWord } from "./query.ts";
import { withApostrophes } from "./respell.ts";

export interface Spelling {
  /** The text with the words put right that are surely misspelt. Nothing, if none is. */
  corrected?: string;
  /** The same with the doubtful ones too, such as names. Nothing, if there are none. */
  suggested?: string;
}

type Speller = Pick<Lookup, "index" | "vocabulary" | "names" | "commonWords">;

const SHORTEST = 4;
/** A word of so many letters may have two slips. */
const LONG_WORD = 8;
/** With fewer letters to each slip, a correction is only suggested. */
const SURE_LENGTH = 5;
const LONGEST_ENDING = 4;
const MOST_WORDS = 6;
const ROWS = 24;
const PASSAGES = 3;

interface Correction {
  /** As the library writes it. */
  better: string;
  slips: number;
  /** Whether its passage is in English. */
  isEnglish: boolean;
}

/** The terms that a misspelt word may have been meant to have, the nearest first. */
async function nearTerms(typed: string, most: number, { index, vocabulary }: Speller): Promise<string[]> {
  const term = stem(typed);
  const isAllSampled = vocabulary.sampled >= vocabulary.passages;
  if (!isAllSampled && (await index.searchTerms({ terms: [term], limit: 1 })).length > 0) return [];
  // A slip can keep a word from losing its ending.
  const isItsStart = (other: string): boolean =>
    other.length >= Math.max(SHORTEST, typed.length - LONGEST_ENDING) && isNear(other, typed.slice(0, other.length), 1);
  const fits = (other: string): boolean => other[0] === term[0] && (isNear(other, term, most) || isItsStart(other));
  const rare = isAllSampled ? [] : await index.searchTerms({ terms: [term], limit: ROWS, slips: 2 });
  return [...new Set([...vocabulary.contents.keys(), ...rare.flatMap((row) => row.terms)].filter(fits))]
    .sort((a, b) => slipsBetween(a, term) - slipsBetween(b, term))
    .slice(0, PASSAGES);
}

/** The library's own word that is nearest to one that it lacks. */
async function nearestWord(typed: string, speller: Speller): Promise<Correction | undefined> {
  const { index } = speller;
  const most = typed.length >= LONG_WORD ? 2 : 1;
  const terms = await nearTerms(typed, most, speller);
  const rows = (await Promise.all(terms.map((each) => index.searchTerms({ terms: [each], limit: PASSAGES })))).flat();
  const found = (await index.passages(rows.map(({ id }) => id))).flatMap(({ id, text, headings }) => {
    const all = [...headings, text].join("\n");
    const isEnglish = !rows.some((row) => row.id === id && hasRoots(row.terms));
    return words(all)
      .filter((word) => word.text[0] === typed[0] && isNear(word.text, typed, most))
      .map(({ text: folded, start, end }) => ({
        folded,
        better: all.slice(start, end).replace(/['’]s$/, ""),
        slips: slipsBetween(folded, typed),
        isEnglish,
      }));
  });
  const [[best] = []] = byFrequency(found, ({ folded }) => folded).sort(
    ([a], [b]) => (a?.slips ?? 0) - (b?.slips ?? 0),
  );
  if (!best || best.folded.startsWith(typed)) return undefined;
  // Another ending is another form of the word. An "s" too many is an owner's, without the apostrophe.
  const start = typed.slice(0, best.isEnglish ? best.folded.length : -LONGEST_ENDING);
  return best.folded.startsWith(start) && typed !== `${best.folded}s` ? undefined : best;
}

function withChanges(text: string, changes: readonly { word: Word; better: string }[]): string {
  return changes.reduceRight((rest, { word, better }) => {
    const isCapital = /\p{Lu}/u.test(text.charAt(word.start));
    const shown = isCapital ? capitalise(better.toLowerCase()) : better.toLowerCase();
    return rest.slice(0, word.start) + shown + rest.slice(word.end);
  }, text);
}

/** Matches the words of a text that no passage has with the library's own. Quoted words are meant as they stand. */
export async function spell(text: string, speller: Speller): Promise<Spelling> {
  const { vocabulary, commonWords, names } = speller;
  const isQuoted = ({ start }: Word): boolean => (text.slice(0, start).match(/["“”„«»]/g)?.length ?? 0) % 2 === 1;
  const unknown = words(text).filter((word) => {
    const { text: typed, start, end } = word;
    const isPlain =
      /^\p{L}+$/u.test(typed) &&
      typed.length >= SHORTEST &&
      !isUnspaced(typed) &&
      !isStopWord(typed) &&
      withApostrophes(typed) === typed;
    const isCode =
      /\p{Lu}/u.test(text.slice(start + 1, end)) || /[\d_-]/.test(text.charAt(start - 1) + text.charAt(end));
    return (
      isPlain &&
      !isCode &&
      !isQuoted(word) &&
      ![vocabulary.contents, commonWords].some((known) => known.has(stem(typed))) &&
      ![nameKey(typed), ownerOf(typed)].some((key) => names.byKey.has(key)) &&
      !isRequestWord(stem(typed))
    );
  });
  const distinct = distinctBy(unknown, ({ text }) => text)
    .slice(0, MOST_WORDS)
    .map(({ text }) => text);
  const nearest = await Promise.all(distinct.map((typed) => nearestWord(typed, speller)));
  const isEnglish = looksEnglish(words(text));
  const changes = unknown.flatMap((word) => {
    const correction = nearest[distinct.indexOf(word.text)];
    if (!correction) return [];
    const { length } = word.text;
    // Only English has a list of its words here, so elsewhere a short word that is near another is just another word.
    const hasList = isEnglish && correction.isEnglish;
    if (!hasList && (length < LONG_WORD || correction.slips > 1)) return [];
    // Two people's names can be one letter apart.
    const isName = word.start > 0 && /\p{Lu}/u.test(text.charAt(word.start));
    return [{ word, ...correction, isSure: hasList && !isName && length >= SURE_LENGTH * correction.slips }];
  });
  const sure = changes.filter(({ isSure }) => isSure);
  return {
    ...(sure.length > 0 && { corrected: withChanges(text, sure) }),
    ...(sure.length < changes.length && { suggested: withChanges(text, changes) }),
  };
}
