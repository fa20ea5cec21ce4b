import type { Range } from "../ranges.ts";
import { fold, type Word } from "../words.ts";
import { lazily, tableOf } from "./languages.ts";
import { CARDINALS, NUMBER_PARTS, ORDINALS } from "./locale-words.ts";

/** A number in words, as one language reads it. */
export interface SpeltNumber extends Range {
  value: number;
  language: string;
}

export interface Part {
  kind: "small" | "hundreds" | "times" | "and";
  value: number;
}

/** Some words without their spaces, and where in the text each of them ends, by its end among these letters. */
interface Run {
  letters: string;
  ends: ReadonlyMap<number, number>;
}

export const MULTIPLES: readonly number[] = [100, 1e3, 1e6, 1e9, 1e12];
const MOST_WORDS = 24;
const MOST_REMEMBERED = 20_000;

export function squash(spelt: string): string {
  return fold(spelt).replace(/[\s,-]/g, "");
}

const languages = lazily(() =>
  (JSON.parse(NUMBER_PARTS) as [string, [string, Part["kind"], number][]][]).map(([language, parts]) => ({
    language,
    parts: new Map(parts.map(([spelt, kind, value]): [string, Part] => [spelt, { kind, value }])),
  })),
);
/** Every beginning of a part. */
const beginnings = lazily(() => {
  const found = new Set<string>();
  for (const { parts } of languages())
    for (const spelt of parts.keys())
      for (let end = spelt.length; end > 0 && !found.has(spelt.slice(0, end)); end--) found.add(spelt.slice(0, end));
  return found;
});

/** The parts that begin at a place, the longest first. */
function partsAt(letters: string, start: number, parts: ReadonlyMap<string, Part>): (Part & { end: number })[] {
  const found: (Part & { end: number })[] = [];
  for (let end = start + 1; end <= letters.length && beginnings().has(letters.slice(start, end)); end++) {
    const part = parts.get(letters.slice(start, end));
    if (part) found.unshift({ ...part, end });
  }
  return found;
}

/** The longest part at each place that a word ends with, or that another part follows in its word. */
function* partsIn({ letters, ends }: Run, parts: ReadonlyMap<string, Part>): Generator<Part & { end: number }> {
  for (let start = 0; ; ) {
    const wordEnd = [...ends.keys()].find((end) => end > start) ?? 0;
    const from = partsAt(letters, start, parts);
    const part = from.find(({ end }) => ends.has(end) || (end < wordEnd && partsAt(letters, end, parts).length > 0));
    if (!part) return;
    yield part;
    start = part.end;
  }
}

/** The value of each beginning of some letters that is a number, by its length. */
function valuesOf(run: Run, parts: ReadonlyMap<string, Part>): Map<number, number> {
  const values = new Map<number, number>();
  let [total, group, lastScale, afterAnd] = [0, 0, 0, Number.POSITIVE_INFINITY];
  let last: Part | undefined;
  for (const part of partsIn(run, parts)) {
    const { kind, value, end } = part;
    if (kind === "and") {
      if (!last || last.value < 100) break;
      afterAnd = end;
    } else if (kind === "small") {
      if (last?.kind === "small" && !(last.value >= 20 && last.value % 10 === 0 && value > 0 && value < 10)) break;
      group += value;
    } else if (kind === "hundreds" ? group > 0 : value === 100 ? group >= 100 : value === lastScale) {
      // In "two hundred and three hundred", the "three" begins another number.
      for (const length of values.keys()) if (length > afterAnd) values.delete(length);
      break;
    } else if (value < 1000) group = kind === "hundreds" ? value : (group || 1) * value;
    else {
      // "Dos mil millones".
      total = value > lastScale && lastScale > 0 ? (total + group) * value : total + (group || 1) * value;
      [group, lastScale] = [0, value];
    }
    if (kind !== "and") values.set(end, total + group);
    last = part;
  }
  return values;
}

const readers = new Map<string, ReturnType<typeof languages>>();

/** The languages in which a word is a number by itself. Most words are none, and most recur. */
function readersOf(letters: string): ReturnType<typeof languages> {
  let known = readers.get(letters);
  if (!known) {
    const run = { letters, ends: new Map([[letters.length, 0]]) };
    const mayBe = beginnings().has(letters.slice(0, 2));
    known = mayBe ? languages().filter(({ parts }) => valuesOf(run, parts).has(letters.length)) : [];
    if (readers.size >= MOST_REMEMBERED) readers.clear();
    readers.set(letters, known);
  }
  return known;
}

/** Takes a folded word. */
export function isNumberWord(word: string): boolean {
  return readersOf(word).length > 0;
}

/**
 * Every reading of the words from one on as a number, the longest first. Short ones are also ordinary words of other
 * languages: "due", "once", "to".
 */
export function numbersAt(text: string, words: readonly Word[], at: number): SpeltNumber[] {
  const first = words[at];
  if (!first || !isNumberWord(first.text)) return [];
  const ends = new Map([[first.text.length, first.end]]);
  let [letters, last] = [first.text, first];
  for (const word of words.slice(at + 1, at + MOST_WORDS)) {
    // One short word may link two: "and", "et", "y".
    const mayGoOn =
      isNumberWord(word.text) || text[last.end] === "-" || (word.text.length <= 3 && isNumberWord(last.text));
    if (!mayGoOn || !/^[\s‑-]$/.test(text.slice(last.end, word.start))) break;
    [letters, last] = [letters + word.text, word];
    ends.set(letters.length, word.end);
  }
  return readersOf(first.text)
    .flatMap(({ language, parts }) => {
      const [length = 0, value] = [...valuesOf({ letters, ends }, parts)].findLast(([each]) => ends.has(each)) ?? [];
      return value === undefined ? [] : { start: first.start, end: ends.get(length) ?? first.end, value, language };
    })
    .sort((a, b) => b.end - a.end);
}

const ordinals = tableOf<Pick<SpeltNumber, "value" | "language">>(ORDINALS);

/** Up to the days of a month: "third", "twenty-first", "ersten", "premier". */
export function ordinalNamed(spelt: string): Pick<SpeltNumber, "value" | "language"> | undefined {
  return ordinals().get(squash(spelt));
}

/** For a regular expression that finds "twelve" or "two hundred and fifty" among other words. */
export function englishNumberPattern(): string {
  const words = (values: readonly number[]): string =>
    values.map((value) => spell(value, "en").replace(/^one /, "")).join("|");
  const upTo = (length: number): number[] => Array.from({ length }, (_, at) => length - 1 - at);
  const small = `(?:(?:${words(upTo(8).map((at) => 20 + at * 10))})(?:[ -](?:${words(upTo(10))})\\b)?|${words(upTo(20))})\\b`;
  return `(?:${small}(?: (?:${words(MULTIPLES)})\\b(?:(?: and)? ${small})?){0,6})`;
}

const cardinals = tableOf<Record<number, string>[]>(CARDINALS);

/** With its accents: "très" is not "tres". */
export function isSpeltExactly(written: string, { value, language }: SpeltNumber): boolean {
  return (
    cardinals()
      .get(language)
      ?.some((spellings) => spellings[value] === written.toLowerCase()) ?? false
  );
}

/** Up to a hundred, and the round numbers above. Any other gives "". */
export function spell(value: number, language: string): string {
  return cardinals().get(language)?.[0]?.[value] ?? "";
}
