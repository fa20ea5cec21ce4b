import { type Day, monthNamed, readDay, readWrittenDay, WEEKDAY_NAMES } from "../../text/days.ts";

/** From one value to another, both included: of whole days, of `MMDD` in any year, or of weekdays. */
export interface Period {
  scale: "day" | "day-of-year" | "weekday";
  from: number;
  to: number;
}

const WHOLE_MONTH = 99;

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
