import { datesIn } from "./facts/dates.ts";
import { type Day, MONTH_NAMES, monthNamed, partsOf } from "./facts/days.ts";
import { stem } from "./stems.ts";
import type { Term } from "./terms.ts";
import { isNumber, type Word } from "./words.ts";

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

/** "4 March", "March 4th" and "4. März", as `304`. */
export function daysWithoutYear(text: string, words: readonly Word[]): (Omit<Term, "text"> & { day: Day })[] {
  return words.flatMap((word, at) => {
    const number = word.text.length <= 2 && isNumber(word.text) ? Number(word.text) : 0;
    if (number < 1 || number > 31) return [];
    let next = at + 1;
    while (next < at + 3 && /^(?:st|nd|rd|th|er|of|de)$/.test(words[next]?.text ?? "")) next++;
    const [before, last, after] = [words[at - 1], words[next - 1] ?? word, words[next]];
    const monthOf = (name: Word | undefined, from: number, to: number): number | undefined =>
      name && name.text.length > 2 && /^\.? $/.test(text.slice(from, to)) && text.slice(name.start, name.end) !== "may"
        ? monthNamed(name.text)
        : undefined;
    const following = monthOf(after, last.end, after?.start ?? 0);
    if (following && after) return { start: word.start, end: after.end, day: following * 100 + number };
    const leading = monthOf(before, before?.end ?? 0, word.start);
    return leading && before ? { start: before.start, end: last.end, day: leading * 100 + number } : [];
  });
}

/** The same for a date in any spelling. One that can be read two ways has the terms of both. */
export function dateTerms(text: string, words: readonly Word[]): Term[] {
  const dates = datesIn(text);
  const whole = dates.flatMap(({ start, end, day, otherDay }) =>
    [day, otherDay ?? 0].flatMap(termsOfDay).map((term) => ({ text: term, start, end })),
  );
  const starts = new Set(dates.map(({ start }) => start));
  const yearless = daysWithoutYear(text, words).filter(({ start }) => !starts.has(start));
  return [...whole, ...yearless.map(({ start, end, day }) => ({ text: dateTerm(day), start, end }))];
}
