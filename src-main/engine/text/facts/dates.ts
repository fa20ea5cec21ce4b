import { looksEnglish, nameLanguage } from "../language.ts";
import { overlaps } from "../ranges.ts";
import { isNumber, type Word, words as wordsOf } from "../words.ts";
import { type Day, foldedMonthName, lastOfMonth, monthName, readWrittenDay } from "./days.ts";
import { ordinalNamed } from "./number-words.ts";

/** A day, or a month of a year, where it stands in a text. */
export interface DateInText {
  start: number;
  end: number;
  /** Without a year, 4 March is `304`. */
  day: Day;
  /** The other reading of `03/04/2025`. */
  otherDay?: Day;
}

const MONTH = String.raw`\p{L}{3,12}\.?`;
const DAY = String.raw`\d\d?(?: ?(?:st|nd|rd|th|er)\b|\.?[°º]|\.)?`;
/** Tried at each place, since what looks like one may hide the start of a real one. */
const DATE = new RegExp(
  String.raw`(?<![\p{L}\p{N}./-])(?=(${DAY}(?:[ \u00a0\u202f-]+|(?<=\.))(?:day[ \u00a0]+)?(?:of[ \u00a0]+|de[ \u00a0]+)?${MONTH}[ \u00a0\u202f,-]+(?:del? )?\d{4}|${MONTH}[ \u00a0]+(?:${DAY}[ \u00a0\u202f,]+|del? )?\d{4}|\d\d?-\p{L}{3}-\d\d|\d{1,4}[-./]\d\d?[-./]\d{1,4})(?![\p{N}/]))`,
  "giu",
);
const DATE_IN_IDEOGRAPHS = /(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]/g;

/** What may stand between a day and its month. */
const BEFORE_MONTH = /^(?:(?:st|nd|rd|th|er|\.?[°º]|\.)?\s(?:day )?(?:of |de )?|\.)$/i;
/** These write the month before the day, after the year. */
const YEAR_FIRST = new Set(["Chinese", "Japanese", "Korean"]);
/** Every day is one of a leap year. */
const LEAP_YEAR = 2000_00_00;

/** The month that a word names beside a number. "5 may" and "5 out of 6" have none. */
function monthOf(written: string, hasFullStop: boolean): number | undefined {
  const { month, form } = (written.length > 2 && written !== "may" && monthName(written)) || {};
  return form === "foreign-short" && !hasFullStop ? undefined : month;
}

/** The day in words that some text ends with: "the twenty-first of ", "am ersten ". */
function speltDayBefore(text: string, end: number): { start: number; day: number } | undefined {
  const lead = text.slice(Math.max(0, end - 40), end);
  const link = /(?: day of| of| de)? $/.exec(lead)?.[0] ?? "";
  const [both = "", last = ""] = /(?:\p{L}+[ -])?(\p{L}+)$/u.exec(lead.slice(0, -link.length)) ?? [];
  for (const spelt of link ? [both, last] : []) {
    const ordinal = ordinalNamed(spelt);
    // "The first March" is a month, and "the first of March" a day.
    if (ordinal && (ordinal.language !== "en" || link.includes("of")))
      return { start: end - link.length - spelt.length, day: ordinal.value };
  }
  return undefined;
}

function isDayOf(month: Day, day: number): boolean {
  return day >= 1 && month + day <= lastOfMonth(month);
}

/** The dates that have a year, in any spelling. */
export function datesIn(text: string): DateInText[] {
  const dates: DateInText[] = [];
  if (!/\d{4}|\d[-./](?:\d\d?|\p{L}{3})[-./]\d/u.test(text)) return dates;
  for (const { 1: written = "", index } of text.matchAll(DATE)) {
    if (index < (dates.at(-1)?.end ?? 0)) continue;
    const plain = written.replace(/ day\b/i, "").replace(/(?<=\d) (?=(?:st|nd|rd|th)\b)/i, "");
    const { dayFirst, monthFirst } = readWrittenDay(plain.replace(/\s+/g, " ")) ?? {};
    const day = dayFirst ?? monthFirst;
    // Where full stops part its numbers, the day comes first everywhere.
    const otherDay = monthFirst === day || written.includes(".") ? undefined : monthFirst;
    // "3.1.12" numbers a clause more often than it names a day.
    const isClause = /^\d\d?\.\d\d?\.\d\d$/.test(written) && !/^\d\d\.\d\d/.test(written);
    const name = /^\p{L}+(\.?)/u.exec(written);
    if (!day || isClause || (name && day % 100 === 0 && !monthOf(name[0].replace(".", ""), name[1] === "."))) continue;
    const spelt = name && day % 100 === 0 ? speltDayBefore(text, index) : undefined;
    const end = index + written.length;
    dates.push(
      spelt && isDayOf(day, spelt.day)
        ? { start: spelt.start, end, day: day + spelt.day }
        : { start: index, end, day, otherDay },
    );
  }
  for (const { 0: written, 1: year, 2: month, 3: dayOfMonth, index } of text.matchAll(DATE_IN_IDEOGRAPHS)) {
    const day = readWrittenDay(`${year}-${month}-${dayOfMonth}`)?.dayFirst;
    if (day) dates.push({ start: index, end: index + written.length, day });
  }
  return dates;
}

/** Whether a text shows that its `03/04/2025` is in April: by its language, or by a date that can only be read so. */
export function putsDayFirst(text: string): boolean {
  const plain = datesIn(text).flatMap(({ start, end, day, otherDay }) => {
    const [, first, second] = /^(\d\d?)[-/](\d\d?)[-/]/.exec(text.slice(start, end)) ?? [];
    return first && !otherDay && Number(first) !== Number(second) ? [Number(first) === day % 100] : [];
  });
  if (plain.length > 0) return plain.every(Boolean);
  const own = wordsOf(text);
  const language = looksEnglish(own) ? undefined : nameLanguage(own.map((word) => word.text));
  return language !== undefined && !YEAR_FIRST.has(language);
}

function dayOfMonthIn(word: Word | undefined): number {
  return word && word.text.length <= 2 && isNumber(word.text) ? Number(word.text) : 0;
}

/** "4 March", "March 4th", "4. März" and "the first of May". */
function daysWithoutYear(text: string, words: readonly Word[]): DateInText[] {
  const places = [...words.keys()].filter((at) => foldedMonthName(words[at]?.text ?? ""));
  return places.flatMap((at) => {
    const { start = 0, end = 0 } = words[at] ?? {};
    const month = monthOf(text.slice(start, end), text[end] === ".");
    if (!month) return [];
    const dated = (day: number, from: number, to: number): DateInText[] =>
      isDayOf(LEAP_YEAR + month * 100, day) ? [{ start: from, end: to, day: month * 100 + day }] : [];
    const before = words.slice(Math.max(0, at - 4), at).findLast(dayOfMonthIn);
    // In "£5 March" and "10:15 May", the number is no day.
    const isOwn = before && !/[\p{Sc}:]$|\d[.,]$/u.test(text.slice(Math.max(0, before.start - 2), before.start));
    if (isOwn && BEFORE_MONTH.test(text.slice(before.end, start)))
      return dated(dayOfMonthIn(before), before.start, end);
    const after = /^\.?\s(\d\d?)(?:st|nd|rd|th)?(?![\p{L}\p{N}]|[.,:]\d|\s?[%\p{Sc}](?!\s?\d))/iu.exec(
      text.slice(end, end + 12),
    );
    if (after) return dated(Number(after[1]), start, end + after[0].length);
    const spelt = speltDayBefore(text, start);
    return spelt ? dated(spelt.day, spelt.start, end) : [];
  });
}

/** With a year or without, in order. */
export function allDatesIn(text: string, words: readonly Word[]): DateInText[] {
  const whole = datesIn(text);
  const yearless = daysWithoutYear(text, words).filter((day) => !whole.some((date) => overlaps(date, day)));
  return [...whole, ...yearless].sort((a, b) => a.start - b.start);
}

export function hasYear(day: Day): boolean {
  return day > 10_000;
}
