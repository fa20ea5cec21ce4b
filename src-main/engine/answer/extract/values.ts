import type { Cell } from "../../../../src-shared/contract/grids.ts";
import { datesIn } from "../../text/facts/dates.ts";
import { isoOf } from "../../text/facts/days.ts";
import { CURRENCY_CODES, readNumber } from "../../text/facts/numbers.ts";
import { overlaps, type Range } from "../../text/ranges.ts";
import { tokenize } from "../check/tokens.ts";
import { SCALES } from "../check/vocabulary.ts";
import type { Shape } from "./wanted.ts";

/** A value where it stands in a text. */
export interface WrittenValue extends Range {
  text: string;
  /** Nothing for a name, and for a date that can be read two ways. */
  typed?: number | string;
}

const DIGITS = String.raw`\d+(?:[.,'’\u00a0\u202f]\d+| \d{3}\b)*`;
const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|\b[A-Z]{3}(?![A-Za-z])|\bkr\.?|zł)`;
const FIGURE = new RegExp(
  String.raw`(?<![\p{L}\p{N}.,/-])(?<sign>[-−])?(?:(?<before>${CURRENCY}) ?)?(?<digits>-?${DIGITS})(?: ?(?<scale>(?:[mb]|tr)illion|thousand|bn|[km])\b)?(?: ?(?<after>${CURRENCY}|(?:[Dd]ollar|[Ee]uro|[Pp]ound|[Ff]ranc)s?\b))?`,
  "gu",
);
const TIME_UNIT = /^\)?[ -]+(?:(?:calendar|business|working|consecutive|full) )?(?:hour|day|week|month|year)s?\b/i;
const OTHER_UNIT = /^\)? ?(?:%|percent\b|per cent\b)/i;
const UNIT_WORD = /%|per ?cent|dollar|euro|pound|franc|kr|zł|hour|day|week|month|year/;
const UNIT_SIGNS: Record<string, string> = { dollar: "$", euro: "€", pound: "£", percent: "%", "per cent": "%" };
/** In characters: "about", "per month". */
const WORDS_AROUND_A_VALUE = 20;

function at(text: string, start: number, end: number, typed?: WrittenValue["typed"]): WrittenValue {
  return { start, end, text: text.slice(start, end), typed };
}

function daysIn(text: string): WrittenValue[] {
  return datesIn(text).map(({ start, end, day, otherDay }) => at(text, start, end, otherDay ? undefined : isoOf(day)));
}

export function outside(values: readonly WrittenValue[], others: readonly Range[]): WrittenValue[] {
  return values.filter((value) => !others.some((other) => overlaps(value, other)));
}

/** Figures in digits, with their currency where they have one. */
function figuresIn(text: string): (WrittenValue & { isMoney: boolean })[] {
  const dates = datesIn(text);
  return [...text.matchAll(FIGURE)].flatMap(({ 0: written, index, groups }) => {
    const { sign = "", digits = "", scale = "" } = groups ?? {};
    const isCurrency = (mark?: string): boolean =>
      mark !== undefined && (!/^[A-Z]{3}$/.test(mark) || CURRENCY_CODES.has(mark));
    const [before, after] = [isCurrency(groups?.before), !groups?.before && isCurrency(groups?.after)];
    // Without a currency, an "m" is metres.
    const factor = before || after || scale.length > 1 ? SCALES.get(scale) : undefined;
    const digitsAt = written.indexOf(digits);
    const start = index + (groups?.before && !before ? digitsAt : 0);
    const end =
      index +
      (after ? written.length : factor ? written.indexOf(scale, digitsAt) + scale.length : digitsAt + digits.length);
    // Nobody writes euros to a thousandth.
    const size = readNumber(digits, /€|EUR/.test(written) && /^\d{1,3}\.\d{3}$/.test(digits) ? "," : ".");
    if (size === undefined || outside([at(text, start, end)], dates).length === 0) return [];
    const typed = Number((size * (factor ?? 1) * (sign ? -1 : 1)).toPrecision(15));
    return [{ ...at(text, start, end, typed), isMoney: before || after }];
  });
}

function amountsIn(text: string): WrittenValue[] {
  const figures = figuresIn(text);
  const money = figures.filter(({ isMoney }) => isMoney);
  // On a bill the currency is often said once, far from the figures.
  const hasCents = ({ text: shown, end }: WrittenValue): boolean =>
    /\d[.,]\d\d$/.test(shown) && !OTHER_UNIT.test(text.slice(end));
  return money.length > 0 ? money : figures.filter(hasCents);
}

/** In digits or in words, each with its unit. "Two (2) years" is one. */
function numbersIn(text: string): WrittenValue[] {
  const figures = figuresIn(text);
  const spelt = tokenize(text)
    .filter(({ kind, shown }) => kind === "number" && !/\d|(?:st|nd|rd|th)$/i.test(shown))
    .map(({ start, end, key, scale = 1 }) => at(text, start, end, Number(key) * scale));
  const all = [...figures, ...outside(spelt, figures)].sort((a, b) => a.start - b.start);
  const isRepeated = (value: WrittenValue, next?: WrittenValue): boolean =>
    next !== undefined && /^ ?\($/.test(text.slice(value.end, next.start));
  return all.flatMap((value, index) => {
    if (isRepeated(value, all[index + 1])) return [];
    const before = all[index - 1];
    const isSecond = before !== undefined && isRepeated(before, value);
    const rest = text.slice(value.end, value.end + 40);
    const unit = TIME_UNIT.exec(rest) ?? OTHER_UNIT.exec(rest) ?? (isSecond ? /^\)/.exec(rest) : undefined);
    const start =
      isSecond && before.typed === value.typed ? before.start : value.start - Number(rest[0] === ")" && !!unit);
    return [at(text, start, value.end + (unit?.[0].length ?? 0), value.typed)];
  });
}

function periodsIn(text: string): WrittenValue[] {
  return numbersIn(text).filter((value) => /(?:hour|day|week|month|year)s?$/i.test(value.text));
}

const FINDERS: Partial<Record<Shape, (text: string) => WrittenValue[]>> = {
  date: daysIn,
  amount: amountsIn,
  number: numbersIn,
  period: periodsIn,
};

export function isFigure(shape: Shape): boolean {
  return shape in FINDERS;
}

/** The values of one shape in a text, in order. None for a shape that can't be told by its looks. */
export function valuesIn(text: string, shape: Shape): WrittenValue[] {
  // Blanks for breaks keep every offset.
  return FINDERS[shape]?.(text.replace(/[\n\r\t]/g, " ")) ?? [];
}

/** The dates of a text where a date is wanted, and else its numbers of any kind. */
export function figuresFor(shape: Shape, text: string): WrittenValue[] {
  return isFigure(shape) ? valuesIn(text, shape === "date" ? shape : "number") : [];
}

function unitOf(figure: string): string | undefined {
  const word = UNIT_WORD.exec(figure.toLowerCase())?.[0];
  const sign =
    /[A-Z]{0,2}\p{Sc}/u.exec(figure)?.[0] ?? figure.match(/[A-Z]{3,}/g)?.find((code) => CURRENCY_CODES.has(code));
  return sign ?? (word && (UNIT_SIGNS[word] ?? word));
}

/** A value that stands alone, as a number or a day. A sentence that merely holds one is neither. */
export function typedOf(value: string, shape: Shape): Pick<Cell, "typed" | "unit"> {
  const [only, another] = figuresFor(shape, value);
  if (only?.typed === undefined || another || value.length - only.text.length > WORDS_AROUND_A_VALUE) return {};
  return { typed: only.typed, unit: shape === "date" ? undefined : unitOf(only.text) };
}
