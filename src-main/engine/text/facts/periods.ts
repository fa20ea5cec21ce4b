import {
  addDays,
  addMonths,
  type Day,
  monthNamed,
  partsOf,
  readDay,
  readWrittenDay,
  WEEKDAY_NAMES,
  weekdayOf,
  wordsOf,
} from "./days.ts";

/** From one value to another, both included: of whole days, of `MMDD` in any year, or of weekdays. */
export interface Period {
  scale: "day" | "day-of-year" | "weekday";
  from: number;
  to: number;
}

export const WHOLE_MONTH = 99;

function months(first: number, last: number, year: string | undefined): Period {
  const start = Number(year ?? 0) * 10_000;
  return { scale: year ? "day" : "day-of-year", from: start + first * 100, to: start + last * 100 + WHOLE_MONTH };
}

function ofDay(day: Day): Period {
  return { scale: "day", from: day, to: day % 100 === 0 ? day + WHOLE_MONTH : day };
}

/** `2025`, `March`, `Q1 2025`, `H2`, `4 March`, `Monday`, `weekend`, or any date. */
export function readPeriod(given: string, dayFirst: boolean): Period | undefined {
  const text = given.trim().toLowerCase();
  if (/^\d{4}$/.test(text)) return months(1, 12, text);
  const part = /^(?:(\d{4})[ -]?)?(q[1-4]|h[12])(?:[ -]?(\d{4}))?$/.exec(text);
  if (part) {
    const length = part[2]?.[0] === "q" ? 3 : 6;
    const last = Number(part[2]?.[1]) * length;
    return months(last - length + 1, last, part[1] ?? part[3]);
  }
  if (/^week(?:end|day)s?$/.test(text))
    return { scale: "weekday", ...(text[4] === "e" ? { from: 5, to: 6 } : { from: 0, to: 4 }) };
  const weekday = WEEKDAY_NAMES.findIndex((name) => name.toLowerCase() === text.replace(/s$/, ""));
  if (weekday >= 0) return { scale: "weekday", from: weekday, to: weekday };
  const month = monthNamed(text);
  if (month) return months(month, month, undefined);
  const day = readDay(text, dayFirst);
  if (day) return ofDay(day);
  // A leap year has every day that any year has.
  const inAnyYear = /\p{L}/u.test(text) && readWrittenDay(`${text} 2000`)?.dayFirst;
  return inAnyYear ? { scale: "day-of-year", from: inAnyYear % 10_000, to: inAnyYear % 10_000 } : undefined;
}

export const RELATIVE_PERIOD: RegExp =
  /\b(?:today|yesterday|(?:(this)|last|past|previous) (?:(\d{1,3}) )?(day|week|month|quarter|year)s?|year to date)\b/;

/** A match of `RELATIVE_PERIOD`, in words that `readPeriod` takes. It may have two ends. */
export function relativePeriod(
  [all, isThis, amount, unit = "day"]: RegExpExecArray,
  today: Day,
): { value: string; until?: string } {
  const [year, month] = partsOf(today);
  const back = isThis || /to ?da/i.test(all) ? 0 : 1;
  const kind = /^year to/i.test(all) ? "year" : unit.toLowerCase();
  if (amount || /^past/i.test(all)) {
    const times = Number(amount ?? 1);
    const months = { month: 1, quarter: 3, year: 12 }[kind];
    const start = months
      ? addMonths(today, -months * times) + Math.min(28, today % 100)
      : addDays(today, -times * (kind === "week" ? 7 : 1));
    return { value: wordsOf(addDays(start, 1)), until: wordsOf(today) };
  }
  if (kind === "year") return { value: String(year - back) };
  if (kind === "month") return { value: wordsOf(addMonths(today, -back)) };
  if (kind === "day") return { value: wordsOf(addDays(today, -back)) };
  if (kind === "quarter")
    return { value: month > 3 || !back ? `Q${Math.ceil(month / 3) - back} ${year}` : `Q4 ${year - 1}` };
  const monday = addDays(today, -weekdayOf(today) - 7 * back);
  return { value: wordsOf(monday), until: wordsOf(addDays(monday, 6)) };
}
