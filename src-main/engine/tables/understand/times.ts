import type { Test } from "../../../../src-shared/query-terms.ts";
import { allDatesIn } from "../../text/facts/dates.ts";
import { type Day, MONTH_NAMES, partsOf, readDay, wordsOf } from "../../text/facts/days.ts";
import { RELATIVE_PERIOD, readPeriod, relativePeriod } from "../../text/facts/periods.ts";
import { overlaps } from "../../text/ranges.ts";
import { fold, words } from "../../text/words.ts";
import type { Column } from "../dataset/types.ts";
import { either, type Parse, plainName, type Span, spanOf } from "./parse.ts";

const MONTH = `(?:${MONTH_NAMES.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join("|")}|sept)\\b\\.?`;
const YEAR = "(?:19|20)\\d\\d(?![.,]?\\d)";

const ORDINALS = ["first", "second", "third", "fourth"];
/** What only a question calls a time: a month, a quarter, a year, a weekday, or a day as short as "3.4.25". */
const WRITTEN = new RegExp(
  `(?<![\\p{L}\\p{N}\\p{Sc}.,-])(?:${[
    "\\d{4}-\\d\\d",
    "\\d\\d?[./-]\\d\\d?[./-]\\d{2,4}",
    `(?:${MONTH}|[qh][1-4]|(?:${ORDINALS.join("|")}|[1-4](?:st|nd|rd|th)) (?:quarter|half))(?:,? (?:of )?${YEAR})?`,
    YEAR,
    "(?:mon|tues|wednes|thurs|fri|satur|sun|week)days?|weekends?",
  ].join("|")})(?![\\p{L}\\p{N}])`,
  "u",
);
const BOUNDS: [RegExp, Test][] = [
  [/\b(?:since|from|starting|on or after)(?: (?:the )?(?:start|beginning) of)? (?:the )?$/i, "at-least"],
  [/\b(?:until|till|through|up to|on or before|by(?: the end of)?) (?:the )?$/i, "at-most"],
  [/\b(?:after|later than) (?:the )?$/i, "above"],
  [/\b(?:before|earlier than|prior to) (?:the )?$/i, "below"],
];
const AN_AMOUNT = /(?:\b(?:over|above|under|below|than|least|most|exactly|top)|[<>=]) ?$/i;
const LONGER_THAN_EARLIER = /\b(?:later|earlier) than $/i;

/** A period that the question names. A relative one may have two ends. */
interface Time extends Span {
  value: string;
  until?: string;
}

/** As a query writes it: "4 March 2025", "Q1", "Monday". */
function tidy(written: string, dayFirst: boolean): string {
  const whole = readDay(written, dayFirst);
  if (whole) return wordsOf(whole);
  return written
    .replace(
      /^(\w+) (quarter|half)/i,
      (_, nth: string, part: string) =>
        `${part[0]}${Number.parseInt(nth, 10) || ORDINALS.indexOf(nth.toLowerCase()) + 1}`,
    )
    .replace(/,? of\b|[.,]/gi, "")
    .replace(
      /\p{L}+/gu,
      (word) =>
        MONTH_NAMES.find((name) => word.length > 2 && fold(name).startsWith(fold(word))) ??
        word[0]?.toUpperCase() + word.slice(1).toLowerCase(),
    );
}

function timesIn(parse: Parse, today: Day, dayFirst: boolean): Time[] {
  // Beside a number in a question, "may" is the month.
  const dated = parse.text.replace(/(?<=\d(?:st|nd|rd|th)? (?:of )?)may\b|\bmay(?= \d)/g, "May");
  const days = allDatesIn(dated, words(dated)).filter((day) => parse.wordsIn(day).every(({ role }) => !role));
  const written = parse.find(WRITTEN).filter(({ 0: text, index }) => {
    if (days.some((day) => overlaps(day, { start: index, end: index + text.length }))) return false;
    const before = parse.text.slice(0, index);
    if (/^may$/i.test(text)) return index > 0 && !/\b(?:i|we|it|they|you|he|she|that) $/i.test(before);
    if (/^weekday$/i.test(text)) return !/\b(?:by|per|which|each|what) $/i.test(before);
    const isAmount =
      (AN_AMOUNT.test(before) && !LONGER_THAN_EARLIER.test(before)) ||
      /^ ?[%€+]/.test(parse.text.slice(index + text.length));
    if (!/^\d{4}$/.test(text) || !isAmount) return true;
    // "Over 2025" is a year where the table has that year.
    const isYear =
      /\bover $/i.test(before) &&
      parse.columnsOf("date").some(({ cells }) => cells.some((day) => day && partsOf(day)[0] === Number(text)));
    if (!isYear) return false;
    parse.claim({ start: index - "over ".length, end: index });
    parse.assume(`“Over ${text}” was taken for the year, and not for an amount.`);
    return true;
  });
  return [
    ...days.map(({ start, end, day, otherDay }) => ({
      start,
      end,
      value: wordsOf(dayFirst ? day : (otherDay ?? day)),
    })),
    ...written.map((match) => ({ ...spanOf(match), value: tidy(match[0], dayFirst) })),
    ...parse.find(RELATIVE_PERIOD).map((match) => ({ ...spanOf(match), ...relativePeriod(match, today) })),
  ]
    .filter(({ value }) => readPeriod(value, dayFirst))
    .sort((a, b) => a.start - b.start);
}

/** The column that a question's dates are about. */
export function dateColumnOf(parse: Parse): Column | undefined {
  const dates = parse.columnsOf("date");
  const named = parse.mentions.find(({ column }) => dates.includes(column));
  if (named) named.used = true;
  const column = named?.column ?? dates.find((each) => /^(?:date|datum|fecha|data)$/.test(plainName(each))) ?? dates[0];
  const others = dates.filter((each) => each !== column).map(({ name }) => name);
  if (!named && others.length > 0) parse.assume(`Dates are those of ${column?.name}, and not of ${either(others)}.`);
  return column;
}

/** A month without a year is the latest one that the table has. */
function withYear(parse: Parse, column: Column, value: string, known: string | undefined): string {
  const period = readPeriod(value, column.dayFirst);
  if (period?.scale !== "day-of-year") return value;
  if (known) return `${value} ${known}`;
  const years = new Set<number>();
  for (const day of column.cells)
    if (day !== null && day % 10_000 >= period.from && day % 10_000 <= period.to) years.add(partsOf(day)[0]);
  if (years.size < 2) return value;
  const latest = Math.max(...years);
  parse.assume(`The table has ${value} in ${years.size} different years, and the latest was taken.`);
  return `${value} ${latest}`;
}

/** The periods that a question names. Their words are claimed now, and their column is chosen once all names are known. */
export function findTimes(parse: Parse, today: Day, lastYear?: string): () => void {
  const [firstDates] = parse.columnsOf("date");
  const years = parse.columnsOf("number").find((column) => /\b(?:year|yr|fy|jahr|season)\b/.test(plainName(column)));
  let times = timesIn(parse, today, firstDates?.dayFirst ?? true).filter(
    ({ value }) => firstDates || (years && /^\d{4}$/.test(value)),
  );
  for (const time of times) parse.claim(time, "value");
  const isYear = ({ value }: Time): boolean => /^\d{4}$/.test(value);
  const lacksYear = ({ value }: Time): boolean => readPeriod(value, true)?.scale === "day-of-year";
  const named = times.flatMap(({ value }) => /\d{4}$/.exec(value)?.[0] ?? []);
  const year = named.length > 0 ? (new Set(named).size === 1 ? named[0] : undefined) : lastYear;
  if (year && times.some(lacksYear)) times = times.filter((time) => !isYear(time));
  const tests = times.map((time, at): Test => {
    const [before, previous, next] = [parse.text.slice(0, time.start), times[at - 1], times[at + 1]];
    const spans = (from: Time, to: Time): boolean => {
      const gap = parse.text.slice(from.end, to.start);
      return (
        (/^ ?(?:to|through|until|till|[-–]) ?(?:the )?$/i.test(gap) && !/compar/i.test(parse.text)) ||
        (/^ and (?:the )?$/i.test(gap) &&
          /(?<!difference.*)\bbetween (?:the )?$/i.test(parse.text.slice(0, from.start)))
      );
    };
    const isStart = next && spans(time, next);
    if (isStart) parse.claim({ start: /between (?:the )?$/i.exec(before)?.index ?? time.start, end: next.start });
    if (isStart || (previous && spans(previous, time))) return isStart ? "at-least" : "at-most";
    const bound = BOUNDS.find(([words]) => words.test(before));
    // "Orders from March" are those of March.
    if (!bound || (/from (?:the )?$/i.test(before) && !/^ on/i.test(parse.text.slice(time.end)))) return "is";
    parse.claim({ start: bound[0].exec(before)?.index ?? time.start, end: time.start });
    return bound[1];
  });
  parse.take(/\bonwards?\b/);

  return () => {
    const column = times.length > 0 ? (dateColumnOf(parse) ?? years) : undefined;
    for (const [at, { start, end, value, until }] of times.entries()) {
      if (!column) return;
      const test = tests[at] ?? "is";
      const add = (own: Test, text: string): void =>
        parse.add({ column, test: own, values: [withYear(parse, column, text, year)], start, end }, 0);
      if (until && test === "is") add("at-least", value);
      add(until && test === "is" ? "at-most" : test, until && test !== "below" && test !== "at-least" ? until : value);
    }
  };
}
