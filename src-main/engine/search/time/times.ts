import { dateTerm, monthTerm } from "../../text/date-terms.ts";
import { allDatesIn, hasYear } from "../../text/facts/dates.ts";
import { addDays, addMonths, type Day, monthNamed, partsOf } from "../../text/facts/days.ts";
import { type Period, RELATIVE_PERIOD, readPeriod, relativePeriod, WHOLE_MONTH } from "../../text/facts/periods.ts";
import { overlaps, type Range } from "../../text/ranges.ts";
import { words } from "../../text/words.ts";
import { type Query, withTerms } from "../query.ts";

/** A day or a stretch of days that a query names. */
export interface Time extends Range {
  period: Period;
  /** A passage that mentions a day of it has one of these. */
  terms: string[];
}

const MONTH_ALONE = /(?<=\b(?:in|during|last|this|from|for|of|im|en) )\p{L}{3,9}\b(?![ .,]+\d)/giu;
const MOST_DAY_TERMS = 14;
const MOST_MONTH_TERMS = 12;

export function holds({ scale, from, to }: Period, day: Day): boolean {
  const own = scale === "day" ? day : day % 10_000;
  return day % 10_000 > 0 && from <= own && own <= to;
}

function termsBetween(from: Day, to: Day): string[] {
  const days: Day[] = [];
  for (let day = from; from % 100 > 0 && day <= to && days.length <= MOST_DAY_TERMS; day = addDays(day, 1))
    days.push(day);
  if (days.length > 0 && days.length <= MOST_DAY_TERMS) return days.map(dateTerm);
  const months = Array.from({ length: MOST_MONTH_TERMS }, (_, back) => addMonths(to - (to % 100), -back));
  return months.filter((month) => month + WHOLE_MONTH >= from).map(dateTerm);
}

function between(from: Day, to: Day): Pick<Time, "period" | "terms"> {
  return { period: { scale: "day", from, to }, terms: termsBetween(from, to) };
}

export function timesIn(text: string, today: Day): Time[] {
  const dates = allDatesIn(text, words(text));
  const written = dates
    .filter(({ day }) => hasYear(day))
    .flatMap(({ start, end, day, otherDay }) =>
      [day, ...(otherDay ? [otherDay] : [])].map((each): Time => {
        const isMonth = partsOf(each)[2] === 0;
        const { period, terms } = between(each, isMonth ? each + WHOLE_MONTH : each);
        // A text may leave the year out.
        return { start, end, period, terms: isMonth ? terms : [...terms, dateTerm(each % 10_000)] };
      }),
    );
  const yearless = dates
    .filter(({ day }) => !hasYear(day))
    .map(
      ({ start, end, day }): Time => ({
        start,
        end,
        period: { scale: "day-of-year", from: day, to: day },
        terms: [dateTerm(day)],
      }),
    );
  const months = [...text.matchAll(MONTH_ALONE)].flatMap(({ 0: name, index: start }): Time[] => {
    const month = name.length > 3 || /^may$/i.test(name) ? monthNamed(name) : undefined;
    const period = { scale: "day-of-year", from: (month ?? 0) * 100, to: (month ?? 0) * 100 + WHOLE_MONTH } as const;
    return month ? [{ start, end: start + name.length, period, terms: [monthTerm(month)] }] : [];
  });
  const relative = [...text.matchAll(new RegExp(RELATIVE_PERIOD, "gi"))].flatMap((match): Time[] => {
    const { value, until = value } = relativePeriod(match, today);
    const [first, last] = [readPeriod(value, true), readPeriod(until, true)];
    // "The last year of the lease" is no year of ours.
    const isOfSomething =
      /\bthe $/i.test(text.slice(0, match.index)) && /^ of\b/i.test(text.slice(match.index + match[0].length));
    return first && last && !isOfSomething
      ? [{ start: match.index, end: match.index + match[0].length, ...between(first.from, last.to) }]
      : [];
  });
  const isNew = (time: Time): boolean => !written.some((other) => overlaps(other, time));
  return [...written, ...[...yearless, ...months, ...relative].filter(isNew)];
}

/** Adds the terms of a query's dates, in whatever way it writes them. */
export function withTimes(query: Query, today: Day): Query {
  const added = timesIn(query.text, today).flatMap(({ terms }) => terms);
  return { ...withTerms(query, new Map(added.map((term) => [term, 1])), 1), own: new Set([...query.own, ...added]) };
}
