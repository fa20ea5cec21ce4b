import { datesIn } from "../../../text/facts/dates.ts";
import { monthNamed } from "../../../text/facts/days.ts";
import { amountOf, decimalsOf, readWrittenNumber } from "../../../text/facts/numbers.ts";
import { overlaps, type Range } from "../../../text/ranges.ts";
import { isYear } from "../../../text/words.ts";
import { languageOf } from "../../language.ts";
import { isLooseNumber, type Token } from "../tokens.ts";
import { APPROXIMATELY, SCALES } from "../vocabulary.ts";

/** A quantity or a day, where it stands in a text. Its range holds its currency and scale, and not its sign. */
export interface Figure extends Range {
  shown: string;
  /** As written, without its scale. A day's is `20250304`, or `304` where it has no year. */
  value: number;
  scale?: number;
  decimals: number;
  /** `%`, `money`, `date`, or a unit of time. */
  unit?: string;
  /** Whether "about" or the like stands before it. */
  isRough?: boolean;
}

const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|\b(?:USD|EUR|GBP|CHF)`;
const QUANTITY = new RegExp(
  [
    String.raw`(?:(?<before>${CURRENCY}) ?)?(?<![\p{Script=Latin}\p{N}]|\d[.,:])`,
    String.raw`(?<digits>\d{1,3}(?:[,.'’\u00a0\u202f]\d{3}(?!\d)){1,6}(?:[.,]\d{1,9})?|\d{1,18}(?:\.\d{1,9}|,\d\d?(?!\d))?)(?![.:]?\d)`,
    String.raw`(?: ?(?<scale>(?:[mb]|tr)illion|thousand|[bm]n|[kmbKMB])\b)?`,
    String.raw`(?: ?(?<percent>%|per ?cent(?:age points?)?\b)| ?(?<after>${CURRENCY}|(?:dollar|euro|pound)s?\b)(?! ?\d))?`,
  ].join(""),
  "gu",
);
const TIME_UNIT = /^\)?[ -](?:(?:calendar|more|full) )?(hour|day|week|month|year)s?\b/i;
/** A number after one of these names a thing, and measures nothing. */
const NUMBERED = /\b(?:note|section|clause|article|figure|table|page|item|question|step|chapter|no)s?\.? $/i;
const MINUS = /(?:^|[^\d)%\s]\s|[(=:|]|^\s)[-−]$/;

/** How far a true value may lie from a figure that rounds it. */
export function toleranceOf({ value, decimals, isRough }: Pick<Figure, "value" | "decimals" | "isRough">): number {
  const zeros = isRough && decimals === 0 ? (/0*$/.exec(String(value))?.[0].length ?? 0) : 0;
  const step = 10 ** (zeros - decimals);
  return isRough ? Math.max(10 ** -decimals / 2, Math.min(step * 0.99, Math.abs(value) * 0.1)) : step * 0.500001;
}

function daysIn(text: string, tokens: readonly Token[]): Figure[] {
  const day = ({ start, end }: Range, value: number): Figure => ({
    start,
    end,
    shown: text.slice(start, end),
    value,
    decimals: 0,
    unit: "date",
  });
  const whole = datesIn(text).map((date) => day(date, date.day));
  const yearless = tokens.flatMap((token, at) => {
    const month = token.kind === "date" ? monthNamed(token.shown) : undefined;
    if (!month || whole.some((date) => overlaps(date, token))) return [];
    const beside = (other?: Token): boolean =>
      other !== undefined &&
      /^(?:[12]?\d|3[01])$/.test(other.shown) &&
      /^(?:st|nd|rd|th|\.)? (?:of )?$/.test(
        text.slice(Math.min(token.end, other.end), Math.max(token.start, other.start)),
      );
    const number = [at - 1, at - 2, at - 3, at + 1].map((place) => tokens[place]).find(beside);
    if (!number) return [];
    const range = { start: Math.min(number.start, token.start), end: Math.max(number.end, token.end) };
    return [day(range, month * 100 + Number(number.key))];
  });
  return [...whole, ...yearless];
}

function inDigits(text: string): Figure[] {
  const usual = /\d[.,]\d{3}\b/.test(text) && languageOf(text) !== "English" && !/\d\.\d\d?\b/.test(text) ? "," : ".";
  return [...text.matchAll(QUANTITY)].flatMap(({ 0: all, index: start, groups = {} }) => {
    const { before, digits = "", scale = "", percent, after } = groups;
    const written = readWrittenNumber(digits);
    const isMoney = Boolean(before ?? after);
    // Without a currency, an "m" is metres.
    const factor = isMoney || scale.length > 1 ? SCALES.get(scale.toLowerCase()) : undefined;
    const end = start + (scale && !factor ? digits.length : all.length);
    const [lead, rest] = [text.slice(Math.max(0, start - 12), start), text.slice(end, end + 20)];
    const isBare = !isMoney && !percent && !factor;
    const isName = NUMBERED.test(lead) || /^(?:st|nd|rd|th)\b/.test(rest) || (isYear(digits) && !TIME_UNIT.test(rest));
    const isFootnote = digits.length === 1 && /\p{L}\)? ?\($/u.test(lead) && /^\)(?! ?\p{L})/u.test(rest);
    if (!written || (isBare && (isName || isFootnote))) return [];
    // A comma before three digits parts thousands in any text that has come this far.
    const mark = digits.includes(".") ? usual : ".";
    const isNegative = MINUS.test(lead) || (/(?:^|\|)[\s\p{Sc}]*\($/u.test(lead) && /^\)[\s%]*(?:\||$)/.test(rest));
    return {
      start,
      end,
      shown: text.slice(start, end),
      value: amountOf(written, mark) * (isNegative ? -1 : 1),
      scale: factor,
      decimals: decimalsOf(written, mark),
      unit: percent || /^\) ?%/.test(rest) ? "%" : isMoney ? "money" : TIME_UNIT.exec(rest)?.[1]?.toLowerCase(),
    };
  });
}

function inWords(text: string, tokens: readonly Token[]): Figure[] {
  return tokens.flatMap((token) => {
    const { kind, shown, start, end, key, scale } = token;
    const unit = TIME_UNIT.exec(text.slice(end, end + 20))?.[1]?.toLowerCase();
    const counts = kind === "number" && !/\d|(?:st|nd|rd|th)$/i.test(shown) && (unit || !isLooseNumber(token));
    // "Five (5) years" is one figure.
    return counts && !/^ ?\(\d/.test(text.slice(end, end + 3))
      ? { start, end, shown, value: Number(key), scale, decimals: 0, unit }
      : [];
  });
}

/** In order. A year is no figure: it says when one holds. */
export function figuresIn(text: string, tokens: readonly Token[]): Figure[] {
  if (!tokens.some(({ kind }) => kind === "number")) return [];
  const days = daysIn(text, tokens);
  const quantities = [...inDigits(text), ...inWords(text, tokens)]
    .filter((figure) => !days.some((day) => overlaps(day, figure)))
    .map((figure) => {
      const before = tokens.findLast(({ end }) => end <= figure.start);
      return {
        ...figure,
        isRough: APPROXIMATELY.has(before?.shown.toLowerCase() ?? "") || /[~≈] ?$/.test(text.slice(0, figure.start)),
      };
    });
  return [...days, ...quantities].sort((a, b) => a.start - b.start);
}

export function isDay({ unit }: Figure): boolean {
  return unit === "date";
}

/** Whether two figures could stand in each other's place. A table leaves its units unsaid. */
export function areAlike(a: Figure, b: Figure): boolean {
  const isOpen = ({ unit }: Figure): boolean => unit === undefined || unit === "money";
  const isTime = ({ unit }: Figure): boolean => /^(?:hour|day|week|month|year)$/.test(unit ?? "");
  return a.unit === b.unit || (isOpen(a) && isOpen(b)) || (isTime(a) && isTime(b));
}

const TABLE_UNITS = [1, 1e3, 1e6, 1e9];

/** What a value comes to in a figure's own scale. There are several where the value's scale is unsaid. */
export function inScaleOf(figure: Figure, value: number, scale: number | undefined): number[] {
  if (!figure.scale) return scale ? [value, value * scale] : [value];
  const own = figure.scale;
  return scale ? [(value * scale) / own] : TABLE_UNITS.map((unit) => (value * unit) / own);
}

/** Whether a claimed figure is a stated one, perhaps rounded or in another scale. Signs are left to words. */
export function restates(claimed: Figure, stated: Figure): boolean {
  if (isDay(claimed) || isDay(stated)) {
    const [a, b] = [claimed.value, stated.value];
    const hasYears = Math.min(a, b) > 10_000;
    const isMonth = a % 100 === 0 && Math.floor(a / 100) === Math.floor(b / 100);
    return claimed.unit === stated.unit && (hasYears ? a === b || isMonth : a % 10_000 === b % 10_000);
  }
  const size = Math.abs(claimed.value);
  const isExact = !claimed.isRough && !claimed.scale && claimed.decimals === 0 && claimed.unit !== "%";
  const tolerance = isExact ? 0 : Math.min(toleranceOf(claimed), size * 0.1);
  // A short figure that is rounded from an unsaid scale would match by chance.
  const values =
    stated.scale || Math.abs(stated.value) >= 1000 ? inScaleOf(claimed, stated.value, stated.scale) : [stated.value];
  return values.some((value) => Math.abs(Math.abs(value) - size) <= tolerance);
}

/** As `restates`, for two numbers as words. */
export function restatesNumber(claimed: Token, stated: Token, isRough: boolean): boolean {
  if (claimed.key === stated.key && (claimed.scale === stated.scale || !claimed.scale || !stated.scale)) return true;
  const asFigure = ({ start, end, shown, key, scale }: Token): Figure => ({
    ...{ start, end, shown, scale },
    value: Number(key),
    decimals: key.split(".")[1]?.length ?? 0,
  });
  return !isYear(claimed.shown) && restates({ ...asFigure(claimed), isRough }, asFigure(stated));
}
