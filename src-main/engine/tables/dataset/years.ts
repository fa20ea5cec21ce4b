import { sum } from "../../support/lists.ts";
import { datesIn } from "../../text/facts/dates.ts";
import {
  addDays,
  type Day,
  daysBetween,
  isoOf,
  lastOfMonth,
  partsOf,
  readWrittenDay,
  type WrittenDay,
  wordsOf,
} from "../../text/facts/days.ts";
import { cellsAt } from "./rows.ts";
import { DATE_NAME, mostly, turnsBack } from "./type-column.ts";
import type { RawCell, RawTable } from "./types.ts";

/** A day without its year: 4 March is `304`, and March is `300`. */
type DayOfYear = number;
type Period = [from: Day, to: Day];

interface Dated {
  days: Day[];
  isSure: boolean;
}

const NAMED_MONTH =
  /^(?:\p{L}{2,9}\.?,? )?(?:\d\d?(?:\.|st|nd|rd|th|er)?[ -]?(?:de )?\p{L}{3,10}\.?|\p{L}{3,10}\.? \d\d?(?:st|nd|rd|th)?)$/u;
const IN_FIGURES = /^(?:\d\d([/-])\d\d|\d\d?\.\d\d?\.)$/;
const YEAR = /(?<![\d.,])(?:19|20)\d\d(?![.,]?\d)/g;
/** How far a statement's rows may lie from a date that it prints. */
const DAYS_AWAY = { sure: 45, likely: 100 };
const MOST_PERIODS = 20;
const HALF_A_YEAR = 600;
/** A spreadsheet's count of days, from 1982 to 2064. */
const SERIALS = { least: 30_000, most: 60_000, zero: 1899_12_30 };

/** In a leap year, so that any day is one. */
function readYearless(text: string, allowsFigures: boolean): WrittenDay | undefined {
  if (NAMED_MONTH.test(text)) return readWrittenDay(`${text} 2000`);
  const figures = allowsFigures ? IN_FIGURES.exec(text) : null;
  return figures ? readWrittenDay(`${text}${figures[1] ?? ""}2000`) : undefined;
}

/** Each date in these texts, and each two in one text that are at most a year apart. */
function periodsIn(texts: readonly string[]): Period[] {
  return texts
    .flatMap((text) => {
      const dates = datesIn(text);
      const readings = [dates.map(({ day }) => day), dates.map(({ day, otherDay }) => otherDay ?? day)];
      return readings.slice(0, dates.some(({ otherDay }) => otherDay) ? 2 : 1).flatMap((days) =>
        days.flatMap((day, at): Period[] => {
          const [end, from] = [day % 100 ? day : lastOfMonth(day), days[at - 1] ?? day];
          return [[from <= day && daysBetween(from, day) < 366 ? from : day, end]];
        }),
      );
    })
    .slice(0, MOST_PERIODS);
}

/** Puts each day into the year that brings it nearest to a period. */
function nearestTo([from, to]: Period, days: readonly DayOfYear[]): { byDay: Map<DayOfYear, Day>; away: number } {
  const distance = (day: Day): number => Math.max(daysBetween(day, from), daysBetween(to, day), 0);
  const byDay = new Map<DayOfYear, Day>();
  for (const day of new Set(days)) {
    const choices = [0, 1, -1].map((more) => (partsOf(from)[0] + more) * 10_000 + day);
    byDay.set(day, choices.sort((a, b) => distance(a) - distance(b))[0] ?? day);
  }
  return { byDay, away: Math.max(...[...byDay.values()].map(distance)) };
}

function byPeriod(days: readonly DayOfYear[], periods: readonly Period[]): Dated | undefined {
  const fits = periods.map((period) => nearestTo(period, days)).sort((a, b) => a.away - b.away);
  const [best] = fits;
  if (!best || best.away > DAYS_AWAY.likely) return undefined;
  const agrees = ({ byDay }: typeof best): boolean => [...byDay].every(([day, dated]) => best.byDay.get(day) === dated);
  const isSure =
    best.away <= DAYS_AWAY.sure && fits.every((fit) => fit.away > best.away + DAYS_AWAY.sure || agrees(fit));
  return { days: days.map((day) => best.byDay.get(day) ?? day), isSure };
}

/** Days that are in order but for a leap from December to January go on into the next year. Most of them get `year`. */
export function inYear(days: readonly DayOfYear[], year: number): Dated {
  const steps = days.map((day, at) => day - (days[at - 1] ?? day));
  const direction = sum(steps, (step) => Math.sign(Math.abs(step) > HALF_A_YEAR ? -step : step)) < 0 ? -1 : 1;
  const isInOrder = steps.every((step) => step * direction >= 0 || step * direction < -HALF_A_YEAR);
  let turns = 0;
  const offsets = steps.map((step) => (isInOrder && step * direction < 0 ? ++turns : turns) * direction);
  const usual = offsets[offsets.length >> 1] ?? 0;
  return { days: days.map((day, at) => (year + (offsets[at] ?? 0) - usual) * 10_000 + day), isSure: turns === 0 };
}

/** The nearest first. */
export function yearsAround({ context }: RawTable): number[] {
  return [...new Set(context.flatMap((text) => text.match(YEAR) ?? []))].map(Number);
}

function datedBy(table: RawTable, days: readonly DayOfYear[], own: readonly string[]): Dated | undefined {
  const dated = byPeriod(days, periodsIn([...own, ...table.context]));
  const [year, another] = yearsAround({ ...table, context: [...own, ...table.context] });
  if (dated || year === undefined) return dated;
  const guessed = inYear(days, year);
  return { ...guessed, isSure: guessed.isSure && another === undefined };
}

function addYears(table: RawTable, at: number, column: string): void {
  const cells = cellsAt(table.rows, at);
  const allowsFigures = at === 0 || DATE_NAME.test(column);
  const read = ({ shown, stored }: RawCell): WrittenDay | undefined =>
    stored ? undefined : readYearless(shown, allowsFigures);
  const filled = cells.filter(({ shown }) => /\d/.test(shown));
  if (!mostly(filled, (cell) => read(cell) ?? readWrittenDay(cell.shown))) return;
  const yearless = filled.flatMap((cell) => {
    const day = read(cell);
    return day ? { cell, day } : [];
  });
  const [dayFirst = [], monthFirst = []] = (["dayFirst", "monthFirst"] as const).map((order) =>
    yearless.map(({ day }) => day[order]),
  );
  // "Jan 25" and "Feb 25" are months of one year.
  const areMonths = yearless.every(
    ({ cell }, index) =>
      /^\p{L}+\.? \d\d$/u.test(cell.shown) &&
      (index === 0 || [100, 1099, 1100].includes(Math.abs((dayFirst[index] ?? 0) - (dayFirst[index - 1] ?? 0)))),
  );
  if (yearless.length === 0 || (areMonths && yearless.length > 1)) return;
  const [byDay, byMonth] = [dayFirst.filter(Boolean).length, monthFirst.filter(Boolean).length];
  const isOpen =
    byDay === byMonth && yearless.some(({ cell, day }) => day.dayFirst !== day.monthFirst && !cell.shown.includes("."));
  const spread = (days: readonly (Day | undefined)[]): number =>
    new Set(days.map((day = 0) => partsOf(day)[1])).size + turnsBack(days);
  const written = (isOpen ? spread(monthFirst) < spread(dayFirst) : byMonth > byDay) ? monthFirst : dayFirst;
  const known = yearless.flatMap(({ cell }, index) => (written[index] ? { cell, day: written[index] % 10_000 } : []));
  const whole = filled.filter((cell) => readWrittenDay(cell.shown)).slice(0, MOST_PERIODS / 2);
  const dated = datedBy(
    table,
    known.map(({ day }) => day),
    whole.map(({ shown }) => shown),
  );
  if (!dated) return;
  for (const [index, { cell }] of known.entries()) cell.stored = isoOf(dated.days[index] ?? 0);
  const isDoubt = isOpen || !dated.isSure;
  const how = isDoubt
    ? `${known[0]?.cell.shown} was taken for ${wordsOf(dated.days[0] ?? 0)}`
    : "It was taken from the text around the table";
  table.notes.push({ text: `${column} shows no year. ${how}.`, isDoubt, column });
}

/** A date that has lost its format is a number like any other, and only its column's name tells. */
function readSerials({ rows, notes }: RawTable, at: number, column: string): void {
  if (!DATE_NAME.test(column)) return;
  const cells = cellsAt(rows, at).filter(({ shown }) => /\d/.test(shown));
  const dayOf = ({ shown }: RawCell): number => (/^\d{5}(?:[.,]\d+)?$/.test(shown) ? Number.parseInt(shown, 10) : 0);
  const serials = new Set(cells.filter((cell) => dayOf(cell) >= SERIALS.least && dayOf(cell) <= SERIALS.most));
  const [example] = serials;
  if (
    !example ||
    !cells.every((cell) => serials.has(cell) || typeof cell.stored === "string" || readWrittenDay(cell.shown))
  )
    return;
  for (const cell of serials) cell.stored = isoOf(addDays(SERIALS.zero, dayOf(cell)));
  const day = wordsOf(addDays(SERIALS.zero, dayOf(example)));
  notes.push({
    text: `${column} holds a spreadsheet's numbers for days. ${example.shown} was taken for ${day}.`,
    isDoubt: true,
    column,
  });
}

/** Gives a stored day to the dates that don't show a whole one. */
export function completeDates(table: RawTable, names: readonly string[]): void {
  for (const [at, name] of names.entries()) {
    readSerials(table, at, name);
    addYears(table, at, name);
  }
}
