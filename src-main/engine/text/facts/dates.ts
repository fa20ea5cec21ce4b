import { type Day, monthNamed, readWrittenDay } from "./days.ts";

/** A day, or a month of a year, where it stands in a text. */
export interface DateInText {
  start: number;
  end: number;
  day: Day;
  /** The other reading of `03/04/2025`. */
  otherDay?: Day;
}

const MONTH = String.raw`\p{L}{3,12}\.?`;
const DAY = String.raw`\d\d?(?: ?(?:st|nd|rd|th|er)\b|\.)?`;
/** Tried at each place, since what looks like one may hide the start of a real one. */
const DATE = new RegExp(
  String.raw`(?<![\p{L}\p{N}./-])(?=(${DAY}[ -]+(?:day +)?(?:of +|de +)?${MONTH}[ ,-]+(?:de )?\d{4}|${MONTH} +(?:${DAY}[ ,]+)?\d{4}|\d{1,4}[-./]\d\d?[-./]\d{1,4})(?![\p{N}/]))`,
  "giu",
);
const DATE_IN_IDEOGRAPHS = /(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]/g;

/** The dates that have a year, in any spelling. */
export function datesIn(text: string): DateInText[] {
  const dates: DateInText[] = [];
  if (!/\d{4}|\d[-./]\d\d?[-./]\d/.test(text)) return dates;
  for (const { 1: written = "", index } of text.matchAll(DATE)) {
    if (index < (dates.at(-1)?.end ?? 0)) continue;
    const plain = written.replace(/ day\b/i, "").replace(/(?<=\d) (?=(?:st|nd|rd|th)\b)/i, "");
    const { dayFirst, monthFirst } = readWrittenDay(plain.replace(/ +/g, " ")) ?? {};
    const day = dayFirst ?? monthFirst;
    // Where full stops part its numbers, the day comes first everywhere.
    const otherDay = monthFirst === day || written.includes(".") ? undefined : monthFirst;
    // "3.1.12" numbers a clause more often than it names a day.
    const isClause = /^\d\d?\.\d\d?\.\d\d$/.test(written) && !/^\d\d\.\d\d/.test(written);
    const isVerb = /^\p{Ll}+ \d{4}$/u.test(written) && (monthNamed(written.split(" ")[0] ?? "") ?? 0) === 5;
    if (day && !isClause && !isVerb) dates.push({ start: index, end: index + written.length, day, otherDay });
  }
  for (const { 0: written, 1: year, 2: month, 3: dayOfMonth, index } of text.matchAll(DATE_IN_IDEOGRAPHS)) {
    const day = readWrittenDay(`${year}-${month}-${dayOfMonth}`)?.dayFirst;
    if (day) dates.push({ start: index, end: index + written.length, day });
  }
  return dates;
}
