import type { Range } from "../ranges.ts";
import { isStopWord } from "../stop-words.ts";
import { isNumber, isYear, type Word } from "../words.ts";
import { type Currency, groupsByDots } from "./currencies.ts";
import { amountOf, type DecimalMark, type Digits, decimalsOf, isAmbiguous, readDigits, times } from "./digits.ts";
import { isNumberWord, isSpeltExactly, numbersAt, type SpeltNumber } from "./number-words.ts";
import type { TimeUnit } from "./units.ts";
import { type Suffix, Wording } from "./wording.ts";

/** A number with its unit, in figures or in words. Its range holds all of it: sign, currency, scale and unit. */
export interface Quantity extends Range {
  /** The number and its scale alone. */
  numeral: Range;
  /** As written, without its scale: 3 for "$3M". */
  value: number;
  scale?: number;
  /** What it may also be: the 1200 of "1.200" in a text that shows no language, or the 50000 of "50k". */
  otherValue?: number;
  decimals: number;
  unit?: "%" | "money" | TimeUnit;
  currency?: Currency;
  /** For days that leave weekends out. */
  isWorkdays?: boolean;
  /** The language of its words. Nothing for digits. */
  speltIn?: string;
}

const INDIAN = String.raw`\d\d?(?:,\d\d){1,5},\d{3}(?:\.\d{1,9})?`;
const PLAIN = String.raw`\d{1,18}(?:\.\d{1,9}|,\d{1,9})?|(?<![\p{L}.)])\.\d{1,9}`;
const FRACTIONS: Record<string, number> = { "½": 0.5, "¼": 0.25, "¾": 0.75, "1/2": 0.5, "1/4": 0.25, "3/4": 0.75 };
const MORE_BY_FRACTION = /^(?:\s?([½¼¾]|(?<=\s)(?:1\/[24]|3\/4)(?![\d/]))|[ -]and[ -](?:a[ -])?half\b)/i;
const MINUS = /(?:^|[^\d)%\s\p{Sc}]\s|[(=:|]|^\s)[-−]$/u;
/** In a foreign text, a shorter number word is often another word: "très", "sei", "ten". */
const SHORTEST_ALONE = { inForeignText: 4, inAnyText: 7 };

const SCRIPT_SAMPLE = 1000;

function digitsPattern(groupMarks: string, flags: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?:[${groupMarks}]\d{3}(?!\d)){1,6}(?:[.,]\d{1,9})?`;
  return new RegExp(String.raw`(?<!\p{N}|\d[.,:])(?:${INDIAN}|${grouped}|${PLAIN})(?![.,:]?\d)`, flags);
}

const DIGITS = digitsPattern(String.raw`,.'’\u00a0\u202f\u2009`, "gu");
const SPACED_DIGITS = digitsPattern(" ", "uy");

/** The whole of a quantity, in a number of its own: 3000000 for "$3M". */
export function sizeOf({ value, scale = 1 }: Pick<Quantity, "value" | "scale">): number {
  return times(value, scale);
}

function unitOf({ unit, currency, isWorkdays }: Suffix, before?: Currency): Partial<Quantity> {
  // In "$500 CAD", the code says more.
  if (before ?? currency)
    return { unit: "money", currency: currency && /^[A-Z]{3}$/.test(currency) ? currency : (before ?? currency) };
  return { unit: unit?.unit, ...(isWorkdays && { isWorkdays }) };
}

/** Takes in a minus, or an accountant's brackets. Those of "the fee (£50) is due" are none. */
function withSign(quantity: Quantity, text: string): Quantity {
  const { start, end, numeral, unit, value } = quantity;
  const [lead, rest] = [text.slice(Math.max(0, start - 12), start), text.slice(end, end + 6)];
  const inside = text.slice(start, numeral.start);
  const negative = { ...quantity, value: times(value, -1) };
  if (MINUS.test(lead)) return { ...negative, start: start - 1 };
  if (/[-−]/.test(inside)) return negative;
  if (inside.includes("(")) return rest.startsWith(")") ? { ...negative, end: end + 1 } : quantity;
  const closing = Number(!text.slice(numeral.end, end).startsWith(")"));
  if (!lead.endsWith("(") || (closing && !rest.startsWith(")"))) return quantity;
  const isCell = /(?:^|[|\n\t])\s*\($/.test(lead) && /^\s*(?:[|\n\t]|$)/.test(rest.slice(closing));
  const before = /(?::|\s|\b([a-z]+))\s\($/.exec(lead);
  const isValue = (unit === "money" || unit === "%") && before !== null && (!before[1] || isStopWord(before[1]));
  return isCell || isValue ? { ...negative, start: start - 1, end: end + closing } : quantity;
}

/** Digits, and what stands around them, before it is known how the text marks its decimals. */
interface Numeral extends Digits, Range {
  before?: Range & { currency: Currency };
  suffix: Suffix;
  fraction: number;
}

function numeralAt(wording: Wording, start: number, written: string): Numeral | undefined {
  const digits = readDigits(written);
  const before = wording.currencyBefore(start);
  if (!digits || (!before && /\p{Script=Latin}/u.test(wording.text.charAt(start - 1)))) return undefined;
  const [more = "", fraction = "½"] =
    MORE_BY_FRACTION.exec(wording.text.slice(start + written.length, start + written.length + 12)) ?? [];
  const end = start + written.length + more.length;
  const suffix = wording.suffixAt(end, before !== undefined);
  return { ...digits, start, end, before, suffix, fraction: more ? (FRACTIONS[fraction] ?? 0) : 0 };
}

/** "1 200" is one number where something says so. In English it is as often two. */
function spacedAt(wording: Wording, start: number): Numeral | undefined {
  SPACED_DIGITS.lastIndex = start;
  const written = SPACED_DIGITS.exec(wording.text)?.[0];
  if (!written?.includes(" ") || /\d[-/]$/.test(wording.text.slice(Math.max(0, start - 2), start))) return undefined;
  const numeral = numeralAt(wording, start, written);
  const isOne = numeral?.before || numeral?.suffix.currency || /,| 0/.test(written) || wording.isForeign;
  return isOne ? numeral : undefined;
}

/** "Boxes 1,2" and "31,2019" are two numbers each. */
function isList({ digits, mark, before, suffix }: Numeral, wording: Wording): boolean {
  if (mark !== "," || before || suffix.currency || suffix.unit || suffix.scale) return false;
  return isYear(digits.split(",")[1] ?? "") || (/^\d+,\d$/.test(digits) && wording.isEnglishBeside());
}

function numeralsIn(wording: Wording): Numeral[] {
  const numerals: Numeral[] = [];
  for (const { 0: written, index } of wording.text.matchAll(DIGITS)) {
    if (index < (numerals.at(-1)?.end ?? 0)) continue;
    const numeral = spacedAt(wording, index) ?? numeralAt(wording, index, written);
    if (numeral && !isList(numeral, wording)) numerals.push(numeral);
  }
  return numerals;
}

/** For digits that leave it open, and whether the other reading is ruled out. `shown` is by the text's other numbers. */
function markOf(
  numeral: Numeral,
  shown: DecimalMark | undefined,
  wording: Wording,
): { mark: DecimalMark; isSure: boolean } {
  const { digits, before, suffix } = numeral;
  const currency = before?.currency ?? suffix.currency;
  const hasComma = digits.includes(",");
  if (currency && !suffix.scale && (hasComma || groupsByDots(currency, before !== undefined)))
    return { mark: hasComma ? "." : ",", isSure: hasComma && !wording.isForeign };

  // Most of Asia marks decimals as English does.
  const isContinental = wording.isForeign && !/[\u0590-\u1cff\u3040-\ud7af]/.test(wording.text.slice(0, SCRIPT_SAMPLE));
  const mark = shown ?? (isContinental && !hasComma ? "," : ".");
  return { mark: hasComma && !isContinental ? "." : mark, isSure: !isContinental && (hasComma || shown === ".") };
}

function inDigits(wording: Wording): Quantity[] {
  const numerals = numeralsIn(wording);
  const shown = numerals.find(({ mark }) => mark)?.mark;
  return numerals.map((numeral) => {
    const { start, before, suffix, fraction } = numeral;
    const { mark, isSure } = isAmbiguous(numeral)
      ? markOf(numeral, shown, wording)
      : { mark: "." as const, isSure: true };
    const value = amountOf(numeral, mark) + fraction;
    const unit = unitOf(suffix, before?.currency);
    const quantity = {
      start: before?.start ?? start,
      end: unit.unit === "money" && !suffix.currency ? suffix.scaleEnd : suffix.end,
      numeral: { start, end: suffix.scaleEnd },
      value,
      scale: suffix.scale,
      otherValue: isSure
        ? suffix.doubtfulScale && times(value, suffix.doubtfulScale)
        : amountOf(numeral, mark === "." ? "," : "."),
      decimals: fraction ? String(fraction).length - 2 : decimalsOf(numeral, mark),
      ...unit,
    };
    return withSign(quantity, wording.text);
  });
}

/** Whether words are a number, and not only spelt as one in some language. */
function isMeant(number: SpeltNumber, { unit, currency }: Suffix, wording: Wording): boolean {
  const { value, language } = number;
  const written = wording.text.slice(number.start, number.end);
  if (unit && (unit.languages.length === 0 || unit.languages.includes(language))) return true;
  const isLong = written.length >= SHORTEST_ALONE.inAnyText;
  if (language === "en") return !wording.isForeign || currency !== undefined || isLong;
  if (currency) return isLong || !wording.isEnglishBeside();
  // "Eine" and "une" are articles, and "Millionen" alone is no number.
  if (value === 1 || (value >= 1e6 && !/\s/.test(written))) return false;
  return (
    isLong || (wording.isForeign && written.length >= SHORTEST_ALONE.inForeignText && isSpeltExactly(written, number))
  );
}

function spelt({ start, value: whole, language, ...number }: SpeltNumber, wording: Wording): Quantity | undefined {
  const half = MORE_BY_FRACTION.exec(wording.text.slice(number.end, number.end + 12))?.[0].length ?? 0;
  const suffix = wording.suffixAt(number.end + half, false);
  if (!isMeant({ start, end: number.end, value: whole, language }, suffix, wording)) return undefined;
  // "Three million" is as round as "3 million".
  const own = [1e12, 1e9, 1e6].find((each) => whole > 0 && whole % each === 0);
  return {
    start,
    end: suffix.end,
    numeral: { start, end: suffix.scaleEnd },
    value: whole / (own ?? 1) + (half ? 0.5 : 0),
    scale: own ?? suffix.scale,
    decimals: half ? 1 : 0,
    speltIn: language,
    ...unitOf(suffix),
  };
}

function inWords(wording: Wording, digits: readonly Quantity[]): Quantity[] {
  const found: Quantity[] = [];
  let next = 0;
  for (let at = 0; at < wording.words.length; at++) {
    const { text = "", start = 0 } = wording.words[at] ?? {};
    if (isNumber(text) || !isNumberWord(text)) continue;
    while ((digits[next]?.end ?? Number.POSITIVE_INFINITY) <= start) next++;
    if (start >= (digits[next]?.start ?? Number.POSITIVE_INFINITY) || start < (found.at(-1)?.end ?? 0)) continue;
    const readings = numbersAt(wording.text, wording.words, at).flatMap((number) => spelt(number, wording) ?? []);
    const [longest] = readings.sort((a, b) => b.end - a.end);
    if (longest) found.push(longest);
  }
  return found;
}

/** Every number of a text, in order. Those that are parts of a date are among them: `factsIn` leaves them out. */
export function quantitiesIn(text: string, itsWords?: readonly Word[]): Quantity[] {
  const wording = new Wording(text, itsWords);
  const digits = inDigits(wording);
  return [...digits, ...inWords(wording, digits)].sort((a, b) => a.start - b.start);
}

/** The values of all the words that could be numbers, in a text that is not plainly English: the 3 of "tre offerte". */
export function possibleNumbersIn(text: string, itsWords?: readonly Word[]): number[] {
  const wording = new Wording(text, itsWords);
  if (wording.isEnglishBeside()) return [];
  return wording.words.flatMap((_, at) => numbersAt(text, wording.words, at).map(({ value }) => value));
}
