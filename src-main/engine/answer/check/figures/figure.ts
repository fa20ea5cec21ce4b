import { type Currency, mayBeOneCurrency } from "../../../text/facts/currencies.ts";
import { type DateInText, hasYear } from "../../../text/facts/dates.ts";
import { factsIn } from "../../../text/facts/facts.ts";
import type { Quantity } from "../../../text/facts/quantities.ts";
import { timesIn } from "../../../text/facts/times.ts";
import { convertTime, DAYS_IN, isTimeUnit, type TimeUnit, unitNamed } from "../../../text/facts/units.ts";
import { overlaps, type Range } from "../../../text/ranges.ts";
import { fold, isYear } from "../../../text/words.ts";
import { isLooseNumber, type Token } from "../tokens.ts";
import { APPROXIMATELY } from "../vocabulary.ts";

/** A quantity or a day, where it stands in a text. Its range holds its currency and scale, and not its sign. */
export interface Figure extends Range {
  shown: string;
  /** As written, without its scale. A day's is `20250304`, or `304` where it has no year. */
  value: number;
  scale?: number;
  decimals: number;
  /** Its other reading: of "1.200", or of `03/04/2025`. */
  otherValue?: number;
  unit?: Quantity["unit"] | "date" | "fraction";
  currency?: Currency;
  isWorkdays?: boolean;
  /** The "month" of "£900 a month". */
  per?: TimeUnit;
  /** For a duration that is counted on from a day, 1; for one that is counted back, -1. */
  direction?: number;
  /** Which end of a change the word before it makes it: "from £420", "to £445". */
  role?: "from" | "to";
  /** Whether "about" or the like stands before it. */
  isRough?: boolean;
  /** Set for "one year", which a source may call "annual", and for "several hundred pounds". */
  isLoose?: boolean;
  /** Set where it stands in a table, which may say its unit elsewhere. */
  isCell?: boolean;
}

/** A number after one of these names a thing, and measures nothing. */
const NUMBERED = /\b(?:note|section|clause|article|figure|table|page|item|question|step|chapter|no)s?\.? $/i;
const FROM = /(?<!\p{L})(?:from|von|de|da|van) $/iu;
const TO = /(?<!\p{L})(?:to|auf|à|a|para|naar) $/iu;
const LATER = /^['’]?\s(?:after|from|following|later|nach|ab|après|dopo|después)(?!\p{L})/iu;
const EARLIER = /^['’]?\s(?:before|prior|earlier|vor|avant|prima|antes)(?!\p{L})/iu;

/** How far a true value may lie from a figure that rounds it. */
export function toleranceOf({ value, decimals, isRough }: Pick<Figure, "value" | "decimals" | "isRough">): number {
  const zeros = isRough && decimals === 0 ? (/0*$/.exec(String(value))?.[0].length ?? 0) : 0;
  const step = 10 ** (zeros - decimals);
  return isRough ? Math.max(10 ** -decimals / 2, Math.min(step * 0.99, Math.abs(value) * 0.1)) : step * 0.500001;
}

function ofDate(text: string, { start, end, day, otherDay }: DateInText): Figure {
  return { start, end, shown: text.slice(start, end), value: day, otherValue: otherDay, decimals: 0, unit: "date" };
}

/** Whether a bare number names a thing, orders things or marks a note. */
function isLabel(text: string, { numeral }: Quantity, token: Token | undefined): boolean {
  const [lead, rest] = [
    text.slice(Math.max(0, numeral.start - 12), numeral.start),
    text.slice(numeral.end, numeral.end + 20),
  ];
  const digits = text.slice(numeral.start, numeral.end);
  const isOrdinal = /^(?:st|nd|rd|th)\b/.test(rest) || (token !== undefined && token.end > numeral.end);
  const isFootnote = digits.length === 1 && /\p{L}\)? ?\($/u.test(lead) && /^\)(?! ?\p{L})/u.test(rest);
  return NUMBERED.test(lead) || isYear(digits) || isOrdinal || isFootnote;
}

function periodAfter(text: string, end: number): TimeUnit | undefined {
  const [, word = ""] = /^(?:\s?\/\s?|\s\p{L}{1,4}[\s'’])(\p{L}+)/u.exec(text.slice(end, end + 20)) ?? [];
  const unit = unitNamed(fold(word))?.unit;
  return isTimeUnit(unit) ? unit : undefined;
}

function ofQuantity(text: string, quantity: Quantity, tokens: readonly Token[]): Figure | [] {
  const { numeral, value, scale, otherValue, decimals, unit, currency, isWorkdays, speltIn } = quantity;
  const token = tokens.find((each) => overlaps(each, numeral));
  if (!unit && ((!scale && isLabel(text, quantity, token)) || (token && isLooseNumber(token)))) return [];
  const whole = text.slice(quantity.start, quantity.end);
  const isPlain = !unit || isTimeUnit(unit) || /[()]/.test(whole.replace(/^\(|\)$/g, ""));
  const { start, end } = isPlain
    ? numeral
    : { start: quantity.start + Number(/^[-−(]/.test(whole)), end: quantity.end - Number(whole.endsWith(")")) };
  const before = tokens.findLast((each) => each.end <= quantity.start);
  const rest = isTimeUnit(unit) ? text.slice(quantity.end, quantity.end + 12) : "";
  const lead = text.slice(Math.max(0, start - 8), start);
  return {
    ...{ start, end, value, scale, otherValue, decimals, unit, currency, isWorkdays },
    shown: text.slice(start, end),
    per: unit === "money" ? periodAfter(text, quantity.end) : undefined,
    direction: LATER.test(rest) ? 1 : EARLIER.test(rest) ? -1 : undefined,
    role: FROM.test(lead) ? "from" : TO.test(lead) ? "to" : undefined,
    isRough:
      APPROXIMATELY.has(before?.shown.toLowerCase() ?? "") || /[~≈] ?$/.test(text.slice(Math.max(0, start - 2), start)),
    isLoose: speltIn !== undefined && token !== undefined && isLooseNumber(token) && value !== 2,
  };
}

/** In order. A year is no figure: it says when one holds. */
export function figuresIn(text: string, tokens: readonly Token[]): Figure[] {
  if (!tokens.some(({ kind }) => kind === "number" || kind === "date")) return [];
  const { dates, quantities } = factsIn(text);
  const times = timesIn(text);
  const isTime = (quantity: Quantity): boolean => !quantity.unit && times.some((time) => overlaps(time, quantity));
  return [
    ...dates.map((date) => ofDate(text, date)),
    ...quantities.flatMap((quantity) => (isTime(quantity) ? [] : ofQuantity(text, quantity, tokens))),
  ].sort((a, b) => a.start - b.start);
}

export function isDay({ unit }: Figure): boolean {
  return unit === "date";
}

/** Whether two figures could stand in each other's place. A table leaves its units unsaid. */
export function areAlike(a: Figure, b: Figure): boolean {
  const isOpen = ({ unit }: Figure): boolean => unit === undefined || unit === "money";
  const isSame = a.unit === b.unit || (isOpen(a) && isOpen(b)) || (isTimeUnit(a.unit) && isTimeUnit(b.unit));
  return isSame && mayBeOneCurrency(a.currency, b.currency);
}

/** Whether two figures can be added. A bare number in prose counts things, and is no amount of money or time. */
export function areOneKind(a: Figure, b: Figure): boolean {
  const leavesUnsaid = ({ unit, isCell, scale }: Figure, other: Figure): boolean =>
    !unit && other.unit === "money" && Boolean(isCell || scale);
  return (a.unit === b.unit || leavesUnsaid(a, b) || leavesUnsaid(b, a)) && mayBeOneCurrency(a.currency, b.currency);
}

const TABLE_UNITS = [1, 1e3, 1e6, 1e9];

/** What a value comes to in a figure's own scale. There are several where the value's scale is unsaid. */
export function inScaleOf(figure: Figure, value: number, scale: number | undefined): number[] {
  if (!figure.scale) return scale ? [value, value * scale] : [value];
  const own = figure.scale;
  return scale ? [(value * scale) / own] : TABLE_UNITS.map((unit) => (value * unit) / own);
}

/** A day without a year is that day of any, and a month or a year is any of its days. */
export function isSameDay(claimed: number, stated: number): boolean {
  if (!hasYear(claimed) || !hasYear(stated)) return claimed % 10_000 === stated % 10_000;
  const precision = claimed % 10_000 === 0 ? 10_000 : claimed % 100 === 0 ? 100 : 1;
  return Math.floor(claimed / precision) === Math.floor(stated / precision);
}

function readingsOf(figure: Figure): Figure[] {
  return figure.otherValue ? [figure, { ...figure, value: figure.otherValue }] : [figure];
}

/** Whether a claimed figure is a stated one, perhaps rounded or in another scale or unit. Signs are left to words. */
export function restates(claimed: Figure, stated: Figure): boolean {
  if (isDay(claimed) !== isDay(stated) || !mayBeOneCurrency(claimed.currency, stated.currency)) return false;
  if (claimed.unit && stated.unit && claimed.unit !== stated.unit) {
    const value =
      isTimeUnit(claimed.unit) &&
      isTimeUnit(stated.unit) &&
      (convertTime(stated.value, stated.unit, claimed.unit) ??
        (claimed.isRough && (stated.value * DAYS_IN[stated.unit]) / DAYS_IN[claimed.unit]));
    return value ? haveOneSize(claimed, { ...stated, value }) : false;
  }
  return readingsOf(claimed).some((own) =>
    readingsOf(stated).some((other) => (isDay(own) ? isSameDay(own.value, other.value) : haveOneSize(own, other))),
  );
}

/** As `restates`, whatever their units. */
export function haveOneSize(claimed: Figure, stated: Figure): boolean {
  const size = Math.abs(claimed.value);
  const isExact = !claimed.isRough && !claimed.scale && claimed.decimals === 0 && claimed.unit !== "%";
  const tolerance = isExact ? 1e-9 : Math.min(toleranceOf(claimed), size * 0.1);
  // A short figure that is rounded from an unsaid scale would match by chance.
  const values =
    stated.scale || Math.abs(stated.value) >= 1000 ? inScaleOf(claimed, stated.value, stated.scale) : [stated.value];
  return values.some((value) => Math.abs(Math.abs(value) - size) <= tolerance);
}

/** As `restates`, for two numbers as words. */
export function restatesNumber(claimed: Token, stated: Token, isRough: boolean): boolean {
  if (claimed.key === stated.key && (claimed.scale === stated.scale || !claimed.scale || !stated.scale)) return true;
  const asFigure = ({ start, end, shown, key, scale, otherValue }: Token): Figure => ({
    ...{ start, end, shown, scale, otherValue },
    value: Number(key),
    decimals: key.split(".")[1]?.length ?? 0,
  });
  return !isYear(claimed.shown) && restates({ ...asFigure(claimed), isRough }, asFigure(stated));
}
