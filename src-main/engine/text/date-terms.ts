import { allDatesIn, hasYear } from "./facts/dates.ts";
import { type Day, MONTH_NAMES, partsOf } from "./facts/days.ts";
import { stem } from "./stems.ts";
import type { Term } from "./terms.ts";
import type { Word } from "./words.ts";

/** "@20250304" for a day, "@202503" for a month, and "@0304" for a day of any year. */
export function dateTerm(day: Day): string {
  return `@${day % 100 === 0 ? day / 100 : String(day).padStart(4, "0")}`;
}

export function monthTerm(month: number): string {
  return stem(MONTH_NAMES[month - 1]?.toLowerCase() ?? "");
}

/** All that a day is found by. */
function termsOfDay(day: Day): string[] {
  const [, month, dayOfMonth] = partsOf(day);
  if (month === 0) return [];
  const ofMonth = [dateTerm(day - dayOfMonth), monthTerm(month)];
  return dayOfMonth === 0 ? ofMonth : [dateTerm(day), dateTerm(day % 10_000), ...ofMonth];
}

/** The same for a date in any spelling. One that can be read two ways has the terms of both. */
export function dateTerms(text: string, words: readonly Word[]): Term[] {
  return allDatesIn(text, words).flatMap(({ start, end, day, otherDay = 0 }) =>
    (hasYear(day) ? [day, otherDay].flatMap(termsOfDay) : [dateTerm(day)]).map((term) => ({ text: term, start, end })),
  );
}
