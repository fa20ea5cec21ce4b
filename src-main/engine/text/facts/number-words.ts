import * as da from "n2words/da-DK";
import * as de from "n2words/de-DE";
import * as en from "n2words/en-GB";
import * as es from "n2words/es-ES";
import * as frBE from "n2words/fr-BE";
import * as fr from "n2words/fr-FR";
import * as it from "n2words/it-IT";
import * as nl from "n2words/nl-NL";
import * as pl from "n2words/pl-PL";
import * as pt from "n2words/pt-PT";
import * as ru from "n2words/ru-RU";
import * as sv from "n2words/sv-SE";
import type { Range } from "../ranges.ts";
import { fold, type Word } from "../words.ts";
import { lazily } from "./languages.ts";

/** A number in words, as one language reads it. */
export interface SpeltNumber extends Range {
  value: number;
  language: string;
}

/** n2words spells numbers out. They are read by the parts that its spellings are made of. */
interface Speller {
  language: string;
  toCardinal: (value: number) => string;
  toOrdinal: (value: number) => string;
  /** What may stand between hundreds and the rest. */
  and?: string;
  /** The forms that it does not write, with their values. */
  inflected?: Record<string, number>;
}

interface Part {
  kind: "small" | "hundreds" | "times" | "and";
  value: number;
}

/** Some words without their spaces, and where in the text each of them ends, by its end among these letters. */
interface Run {
  letters: string;
  ends: ReadonlyMap<number, number>;
}

const SPELLERS: readonly Speller[] = [
  { language: "en", ...en, and: "and" },
  { language: "de", ...de, and: "und", inflected: { ein: 1, eine: 1, einem: 1, einen: 1, einer: 1, eines: 1 } },
  { language: "fr", ...fr, inflected: { une: 1, quatrevingt: 80 } },
  { language: "fr", ...frBE },
  { language: "es", ...es, inflected: { un: 1, una: 1, veintiun: 21, treintayun: 31 } },
  { language: "it", ...it, and: "e", inflected: { un: 1, una: 1 } },
  { language: "pt", ...pt, and: "e", inflected: { uma: 1, duas: 2, quatorze: 14, dezesseis: 16, dezessete: 17 } },
  { language: "nl", ...nl, and: "en" },
  { language: "sv", ...sv, and: "och", inflected: { en: 1 } },
  { language: "da", ...da, and: "og", inflected: { en: 1, tusinde: 1000 } },
  { language: "pl", ...pl, inflected: { dwie: 2 } },
  { language: "ru", ...ru, inflected: { одна: 1, две: 2 } },
];
const MULTIPLES = [100, 1e3, 1e6, 1e9, 1e12];
const MOST_WORDS = 24;
const MOST_REMEMBERED = 20_000;
const LAST_ORDINAL = 31;

function squash(spelt: string): string {
  return fold(spelt).replace(/[\s,-]/g, "");
}

function partsOf({ toCardinal, and, inflected = {} }: Speller): Map<string, Part> {
  const spell = (value: number): string => squash(toCardinal(value));
  const parts = new Map<string, Part>();
  const add = (spelt: string, kind: Part["kind"], value: number): unknown =>
    spelt && !parts.has(spelt) && parts.set(spelt, { kind, value });
  for (let value = 0; value < 100; value++) add(spell(value), "small", value);
  for (const [spelt, value] of Object.entries(inflected)) add(spelt, value < 100 ? "small" : "times", value);
  if (and) add(and, "and", 0);
  const ones = [...parts]
    .flatMap(([spelt, { value }]) => (value === 1 ? spelt : []))
    .sort((a, b) => b.length - a.length);
  // What is left of "dreihundert" without its "drei".
  for (const multiple of MULTIPLES) {
    for (const count of [2, 3, 5])
      if (spell(count * multiple).startsWith(spell(count)))
        add(spell(count * multiple).slice(spell(count).length), "times", multiple);
    const one = ones.find((each) => spell(multiple).startsWith(each)) ?? "";
    add(spell(multiple).slice(one.length), "times", multiple);
  }
  // "Quinientos", and the forms that stand before more: "ciento uno", "centottanta".
  for (let hundreds = 100; hundreds < 1000; hundreds += 100)
    for (const rest of [0, 2, 80]) {
      const head = spell(hundreds + rest).slice(0, rest ? -spell(rest).length : undefined);
      const spelt = rest && and && head.endsWith(and) ? head.slice(0, -and.length) : head;
      const count = spell(hundreds / 100);
      const isRegular = spelt.startsWith(count) && parts.get(spelt.slice(count.length))?.kind === "times";
      if (!isRegular) add(spelt, "hundreds", hundreds);
    }
  return parts;
}

const languages = lazily(() => SPELLERS.map((speller) => ({ language: speller.language, parts: partsOf(speller) })));
/** Every beginning of a part. */
const beginnings = lazily(
  () =>
    new Set(
      languages()
        .flatMap(({ parts }) => [...parts.keys()])
        .flatMap((spelt) => Array.from(spelt, (_, at) => spelt.slice(0, at + 1))),
    ),
);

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

const ordinals = lazily(() => {
  const found = new Map<string, Pick<SpeltNumber, "value" | "language">>();
  for (const { language, toOrdinal } of SPELLERS.toReversed())
    for (let value = 1; value <= LAST_ORDINAL; value++)
      for (const ending of language === "de" ? ["", "n", "r"] : [""])
        found.set(squash(toOrdinal(value)) + ending, { value, language });
  return found;
});

/** Up to the days of a month: "third", "twenty-first", "ersten", "premier". */
export function ordinalNamed(spelt: string): Pick<SpeltNumber, "value" | "language"> | undefined {
  return ordinals().get(squash(spelt));
}

/** For a regular expression that finds "twelve" or "two hundred and fifty" among other words. */
export function englishNumberPattern(): string {
  const words = (values: number[]): string =>
    values.map((value) => en.toCardinal(value).replace(/^one /, "")).join("|");
  const upTo = (length: number): number[] => Array.from({ length }, (_, at) => length - 1 - at);
  const small = `(?:(?:${words(upTo(8).map((at) => 20 + at * 10))})(?:[ -](?:${words(upTo(10))})\\b)?|${words(upTo(20))})\\b`;
  return `(?:${small}(?: (?:${words(MULTIPLES)})\\b(?:(?: and)? ${small})?){0,6})`;
}

/** With its accents: "très" is not "tres". */
export function isSpeltExactly(written: string, { value, language }: SpeltNumber): boolean {
  return SPELLERS.some((each) => each.language === language && each.toCardinal(value) === written.toLowerCase());
}

export function spell(value: number, language: string): string {
  return SPELLERS.find((each) => each.language === language)?.toCardinal(value) ?? "";
}
