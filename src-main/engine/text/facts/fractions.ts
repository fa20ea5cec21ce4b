import type { Range } from "../ranges.ts";
import { fold } from "../words.ts";
import { ordinalNamed } from "./number-words.ts";
import { quantitiesIn } from "./quantities.ts";

/** A part of something, or a multiple of it: "half", "two thirds", "3/4", "double". */
export interface Fraction extends Range {
  numerator: number;
  denominator: number;
}

/** Other parts are named as ordinals are: "a fifth", "un cinquième". */
const PARTS: [denominator: number, words: RegExp][] = [
  [2, /^(?:half|halved?|halfte|halbe[nmrs]?|moitie|mitad|meta|metade|helft)$/],
  [3, /^(?:drittel|tiers|tercios?|tercos?)$/],
  [4, /^(?:quarters?|viertel|quarts?|kwart)$/],
];
const MULTIPLES: [numerator: number, words: RegExp][] = [
  [2, /^(?:twice|double[ds]?|doubling|doppelte?[nmrs]?|doble|doppio|dobro|dubbele?)$/],
  [3, /^(?:thrice|tr[ie]ble[ds]?|triple[ds]?|dreifache?[nmrs]?|triplo)$/],
];
const SMALLEST_PART = 12;

function countBefore(text: string, start: number): Range & { value: number; isOrdinal: boolean } {
  const [all = "", word = ""] = /([\p{L}\d]+)[ -]$/u.exec(text.slice(Math.max(0, start - 12), start)) ?? [];
  const value = /^(?:an?|une?|eine?[mns]?)$/i.test(word) ? 1 : (quantitiesIn(word)[0]?.value ?? 0);
  const isOrdinal = /^\d\p{L}+$/u.test(word) || ordinalNamed(word) !== undefined;
  return { start: value ? start - all.length : start, end: start, value, isOrdinal };
}

export function fractionsIn(text: string): Fraction[] {
  const found = text.matchAll(/(?<![\d/.,])([1-9])\/(\d\d?)(?![\d/])|[½⅓⅔¼¾]|\p{L}{4,}/gu);
  return [...found].flatMap(({ 0: written, index: start }): Fraction | [] => {
    const [end, word] = [start + written.length, fold(written)];
    // "Six and a half" and "6½" are numbers.
    if (/(?:\band a[ -]|\d\s?)$/i.test(text.slice(Math.max(0, start - 7), start))) return [];
    const [above, below] = word.split(/[/⁄]/).map(Number);
    if (above && below) return above < below ? { start, end, numerator: above, denominator: below } : [];
    const multiple = MULTIPLES.find(([, words]) => words.test(word))?.[0];
    if (multiple) return { start, end, numerator: multiple, denominator: 1 };
    const named = PARTS.find(([, words]) => words.test(word))?.[0];
    const denominator = named ?? ordinalNamed(word.replace(/s$/, ""))?.value ?? 0;
    if (denominator < (named ? 2 : 3) || denominator > SMALLEST_PART) return [];
    // "The third", "last quarter" and "the first half" are no parts.
    const count = countBefore(text, start);
    if (count.isOrdinal) return [];
    const numerator = count.value || Number(named !== undefined && !/^quart/.test(word));
    return numerator > 0 && numerator < denominator ? { start: count.start, end, numerator, denominator } : [];
  });
}
