import { fold } from "../words.ts";
import { tableOf } from "./languages.ts";
import { MONTHS, WEEKDAYS } from "./locale-words.ts";
import type { TimeUnit } from "./units.ts";

/** A day as the number `20250304`. A whole month has `00` for its day, and so sorts before its first. */
export type Day = number;

/** A date as it is written. `03/04/2025` is two days until its column says which comes first. */
export interface WrittenDay {
  dayFirst?: Day;
  monthFirst?: Day;
}

const LONGEST = 50;
const DAY_MS = 86_400_000;
/** A two-digit year below this is in the 2000s. */
const CENTURY_TURNS = 50;
const TIME = /(?:T|,? (?:at )?)\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:Z|UTC|GMT|[+-]\d\d:?\d\d)?$/i;

export const MONTH_NAMES: readonly string[] =
  "January February March April May June July August September October November December".split(" ");
export const WEEKDAY_NAMES: readonly string[] = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** A month's name in some language. A foreign one that is cut short is often a word: "out", "set", "ago". */
export interface MonthName {
  month: number;
  form: "full" | "short" | "foreign-short";
}

const months = tableOf<MonthName>(MONTHS);

export function monthName(word: string): MonthName | undefined {
  return months().get(fold(word).replace(".", ""));
}

/** As `monthName`, for a word that is folded already. */
export function foldedMonthName(word: string): MonthName | undefined {
  return months().get(word);
}

export function monthNamed(word: string): number | undefined {
  return monthName(word)?.month;
}

const weekdays = tableOf<number>(WEEKDAYS);

/** From 0 for Monday. Takes a folded word. */
export function weekdayNamed(word: string): number | undefined {
  return weekdays().get(word);
}

export function partsOf(day: Day): [year: number, month: number, day: number] {
  return [Math.floor(day / 10_000), Math.floor(day / 100) % 100, day % 100];
}

function toDate(day: Day): Date {
  const [year, month, dayOfMonth] = partsOf(day);
  return new Date(Date.UTC(year, month - 1, dayOfMonth || 1));
}

function fromDate(date: Date): Day {
  return date.getUTCFullYear() * 10_000 + (date.getUTCMonth() + 1) * 100 + date.getUTCDate();
}

/** The day of a moment, on the user's own clock. */
export function dayAt(time: number): Day {
  return fromDate(new Date(time - new Date(time).getTimezoneOffset() * 60_000));
}

export function addDays(day: Day, days: number): Day {
  return fromDate(new Date(toDate(day).getTime() + days * DAY_MS));
}

export function daysBetween(from: Day, to: Day): number {
  return Math.round((toDate(to).getTime() - toDate(from).getTime()) / DAY_MS);
}

/** The whole month that lies so many after a day's. */
export function addMonths(day: Day, months: number): Day {
  const [year, month] = partsOf(day);
  return fromDate(new Date(Date.UTC(year, month - 1 + months, 1))) - 1;
}

/** So many units after a day, or before it. A month that lacks the day gives its last. Nothing for hours or fractions. */
export function addTime(day: Day, count: number, unit: TimeUnit): Day | undefined {
  const steps = count * { minute: Number.NaN, hour: 1 / 24, day: 1, week: 7, month: 1, year: 12 }[unit];
  if (!Number.isInteger(steps)) return undefined;
  if (unit !== "month" && unit !== "year") return day % 100 === 0 ? undefined : addDays(day, steps);
  const month = addMonths(day, steps);
  return Math.min(month + (day % 100), lastOfMonth(month));
}

export function lastOfMonth(day: Day): Day {
  return addDays(addMonths(day, 1) + 1, -1);
}

/** Counts Monday to Friday, and knows no holidays. */
export function addWorkdays(day: Day, count: number): Day {
  let reached = day;
  for (let left = Math.abs(count); left > 0; left -= Number(weekdayOf(reached) < 5))
    reached = addDays(reached, Math.sign(count));
  return reached;
}

/** From 0 for Monday. */
export function weekdayOf(day: Day): number {
  return (toDate(day).getUTCDay() + 6) % 7;
}

/** `2025-03-04`, or `2025-03`. */
export function isoOf(day: Day): string {
  const [year, ...rest] = partsOf(day);
  return [year, ...rest.filter(Boolean).map((part) => String(part).padStart(2, "0"))].join("-");
}

/** `4 March 2025`, or `March 2025`. */
export function wordsOf(day: Day): string {
  const [year, month, dayOfMonth] = partsOf(day);
  return [dayOfMonth, MONTH_NAMES[month - 1], year].filter(Boolean).join(" ");
}

/** Nothing for a day that no calendar has. */
function dayFrom(written: string, month: number | undefined, dayOfMonth?: string): Day | undefined {
  const short = Number(written);
  const year = written.length > 2 ? short : short + (short < CENTURY_TURNS ? 2000 : 1900);
  if (!month || month > 12 || year < 1000 || year > 2999) return undefined;
  const day = year * 10_000 + month * 100 + Number(dayOfMonth ?? 0);
  return dayOfMonth === undefined || fromDate(toDate(day)) === day ? day : undefined;
}

function withMonthName(text: string): Day | undefined {
  const parts = text.replace(/(?<=\d)(?:(?:st|nd|rd|th|er)\b|º)|\b(?:of|del?)\b/gi, " ").match(/\p{L}+|\d+/gu) ?? [];
  // A weekday may come first.
  if (parts.length === 4 && !/\d/.test(parts[0] ?? "")) parts.shift();
  const at = parts.findIndex((part) => !/\d/.test(part));
  const month = monthNamed(parts[at] ?? "");
  const [first = "", second, ...more] = parts.toSpliced(at, 1);
  if (more.length > 0 || !/^\d+$/.test(first + (second ?? ""))) return undefined;
  if (second === undefined)
    return first.length === 4 || /^\p{L}+[-']\d\d$/u.test(text) ? dayFrom(first, month) : undefined;
  return first.length === 4 ? dayFrom(first, month, second) : dayFrom(second, month, first);
}

/** `2025-03-04`, `03.04.2024`, `3/4/25`, `4 Mar 2025`, `März 2025`, with or without a time. */
export function readWrittenDay(shown: string): WrittenDay | undefined {
  if (shown.length > LONGEST || shown.length < 6) return undefined;
  const text = shown.replace(TIME, "");
  const [, first = "", , second = "", third = ""] = /^(\d{1,4})([-./]) ?(\d\d?)\2 ?(\d{1,4})\.?$/.exec(text) ?? [];
  if (first && first.length <= 2 && (third.length === 2 || third.length === 4)) {
    const [dayFirst, monthFirst] = [dayFrom(third, Number(second), first), dayFrom(third, Number(first), second)];
    return dayFirst || monthFirst ? { dayFirst, monthFirst } : undefined;
  }
  const { year, month } =
    (/^(?<year>\d{4})[-/](?<month>\d\d)$/.exec(text) ?? /^(?<month>\d\d?)\/(?<year>\d{4})$/.exec(text))?.groups ?? {};
  const day =
    first.length === 4
      ? dayFrom(first, Number(second), third)
      : year
        ? dayFrom(year, Number(month))
        : withMonthName(text);
  return day ? { dayFirst: day, monthFirst: day } : undefined;
}

/** A date that stands alone. `dayFirst` settles one that can be read both ways. */
export function readDay(text: string, dayFirst: boolean): Day | undefined {
  const day = readWrittenDay(text);
  return dayFirst ? (day?.dayFirst ?? day?.monthFirst) : (day?.monthFirst ?? day?.dayFirst);
}
