import { capitalise } from "../../../src-shared/capitalise.ts";
import type { PassageIndex } from "../library/types.ts";
import type { Models } from "../models/types.ts";
import { byFrequency, distinctBy } from "../support/lists.ts";
import { stem } from "../text/stems.ts";
import { isStopWord } from "../text/stop-words.ts";
import { isUnspaced, type Word, words } from "../text/words.ts";
import { isRequestWord } from "./query.ts";
import type { Vocabulary } from "./vocabulary.ts";

export interface Spelling {
  /** The text with the words put right that are surely misspelt. Nothing, if none is. */
  corrected?: string;
  /** The same with the names too. Nothing, if there are none. */
  suggested?: string;
}

export interface Speller {
  index: PassageIndex;
  vocabulary: Vocabulary;
  commonWords: Models["commonWords"];
}

const SHORTEST = 4;
/** A word of so many letters may have two slips. */
const LONG_WORD = 8;
const MOST_WORDS = 6;
const ROWS = 24;
const PASSAGES = 3;

/** Letters added, dropped, changed, or swapped with their neighbour. */
export function slipsBetween(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, at) => at)];
  for (let i = 1; i <= a.length; i++) {
    const [above = [], row] = [rows[i - 1], [i]];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (rows[i - 2]?.[j - 2] ?? 0) : a.length;
      const changed = (above[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]);
      row.push(Math.min(changed, (above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, swapped + 1));
    }
    rows.push(row);
  }
  return rows[a.length]?.[b.length] ?? 0;
}

function isNear(a: string, b: string, most: number): boolean {
  return Math.abs(a.length - b.length) <= most && slipsBetween(a, b) <= most;
}

/** The library's own word that is nearest to one that it lacks, as the library writes it. */
async function nearestWord(typed: string, { index, vocabulary }: Speller): Promise<string | undefined> {
  const term = stem(typed);
  const isAllSampled = vocabulary.sampled >= vocabulary.passages;
  if (!isAllSampled && (await index.searchTerms({ terms: [term], limit: 1 })).length > 0) return undefined;
  const most = typed.length >= LONG_WORD ? 2 : 1;
  // A slip can keep a word from losing its ending.
  const fits = (other: string): boolean =>
    isNear(other, term, most) ||
    (other.length >= SHORTEST && isNear(other, typed.slice(0, other.length), 1) && typed.length - other.length <= 4);
  const sampled = [...vocabulary.contents.keys()]
    .filter((other) => other[0] === term[0] || other[1] === term[1])
    .filter(fits);
  const rare = isAllSampled ? [] : await index.searchTerms({ terms: [term], limit: ROWS, slips: 2 });
  const terms = [...new Set([...sampled, ...rare.flatMap((row) => row.terms.filter(fits))])]
    .sort((a, b) => slipsBetween(a, term) - slipsBetween(b, term))
    .slice(0, PASSAGES);
  const rows = await Promise.all(terms.map((each) => index.searchTerms({ terms: [each], limit: PASSAGES })));
  const passages = await index.passages(rows.flat().map(({ id }) => id));
  const found = passages.flatMap(({ text, headings }) => {
    const all = [...headings, text].join("\n");
    return words(all)
      .filter((word) => isNear(word.text, typed, most))
      .map(({ text: folded, start, end }) => ({ folded, shown: all.slice(start, end) }));
  });
  const [best] =
    byFrequency(found, ({ folded }) => folded).sort(
      ([a], [b]) => slipsBetween(a?.folded ?? "", typed) - slipsBetween(b?.folded ?? "", typed),
    )[0] ?? [];
  // Another ending is another form of the word, or one that is still being typed.
  return best && !best.folded.startsWith(typed) && !typed.startsWith(`${best.folded}e`) ? best.shown : undefined;
}

function respell(text: string, changes: readonly { word: Word; better: string }[]): string {
  return changes.reduceRight((rest, { word, better }) => {
    const isCapital = /\p{Lu}/u.test(text.charAt(word.start));
    const shown = isCapital ? capitalise(better.toLowerCase()) : better.toLowerCase();
    return rest.slice(0, word.start) + shown + rest.slice(word.end);
  }, text);
}

/** Matches the words of a text that no passage has with the library's own. Quoted words are meant as they stand. */
export async function spell(text: string, speller: Speller): Promise<Spelling> {
  const isQuoted = ({ start }: Word): boolean => (text.slice(0, start).match(/["“”„«»]/g)?.length ?? 0) % 2 === 1;
  const unknown = words(text).filter((word) => {
    const { text: typed, start, end } = word;
    const isPlain = /^\p{L}+$/u.test(typed) && typed.length >= SHORTEST && !isUnspaced(typed) && !isStopWord(typed);
    const isCode =
      /\p{Lu}/u.test(text.slice(start + 1, end)) || /[\d_-]/.test(text.charAt(start - 1) + text.charAt(end));
    return (
      isPlain &&
      !isCode &&
      !isQuoted(word) &&
      !speller.vocabulary.contents.has(stem(typed)) &&
      !isRequestWord(stem(typed))
    );
  });
  const distinct = distinctBy(unknown, ({ text }) => text)
    .slice(0, MOST_WORDS)
    .map(({ text }) => text);
  const common = distinct.length > 0 ? await speller.commonWords() : undefined;
  const nearest = await Promise.all(
    distinct.map((typed) => (common?.has(stem(typed)) ? undefined : nearestWord(typed, speller))),
  );
  const changes = unknown.flatMap((word) => {
    const better = nearest[distinct.indexOf(word.text)];
    // Two people's names can be one letter apart.
    const isName = word.start > 0 && /\p{Lu}/u.test(text.charAt(word.start));
    return better ? [{ word, better, isSure: !isName }] : [];
  });
  const sure = changes.filter(({ isSure }) => isSure);
  return {
    ...(sure.length > 0 && { corrected: respell(text, sure) }),
    ...(sure.length < changes.length && { suggested: respell(text, changes) }),
  };
}
