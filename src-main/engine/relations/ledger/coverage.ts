// Which days an account's statements cover.
import { sum } from "../../support/lists.ts";
import { addDays, type Day, daysBetween, lastOfMonth, partsOf, wordsOf } from "../../text/facts/days.ts";
import { cents } from "./balance.ts";
import type { Coverage, Days } from "./ledger.ts";
import type { Entry, Statement } from "./types.ts";

/** Between two statements that each give their period: a long weekend. */
const DAYS_BETWEEN_STATED = 3;
/** How long an account may be quiet before a statement is taken to be missing. Its own rows say where in this range. */
const QUIET_DAYS = { least: 6, most: 27 };
/** Rows that come so near to the end of a month are taken to cover it. */
const QUIET_AT_AN_END = 14;

function firstOfMonth(day: Day): Day {
  return day - (day % 100) + 1;
}

function isOneMonth({ from, to }: Days): boolean {
  return firstOfMonth(from) === firstOfMonth(to);
}

export function periodOf({ stated, span }: Statement): Days {
  return { from: Math.min(stated?.from ?? span.from, span.from), to: stated?.to ?? span.to };
}

/** Its period, to the ends of its months where it gives none and they are near enough. */
function rounded(statement: Statement, near: number): Days {
  const { from, to } = periodOf(statement);
  if (statement.stated) return { from, to };
  const [first, last] = [firstOfMonth(from), lastOfMonth(to)];
  return { from: daysBetween(first, from) <= near ? first : from, to: daysBetween(to, last) <= near ? last : to };
}

function longestQuiet({ entries }: Statement): number {
  return entries.reduce((most, { day }, at) => Math.max(most, daysBetween(entries[at - 1]?.day ?? day, day)), 0);
}

function between(to: Day, from: Day): Days | undefined {
  return daysBetween(to, from) > 1 ? { from: addDays(to, 1), to: addDays(from, -1) } : undefined;
}

/** The days that lie between two statements. Monthly ones are taken to cover their months. */
function holeBetween(before: Statement, after: Statement): Days | undefined {
  const [end, start] = [periodOf(before).to, periodOf(after).from];
  if (firstOfMonth(end) >= firstOfMonth(start)) return between(end, start);
  const [a, b] = [before, after].map((each) => rounded(each, isOneMonth(each.span) ? 31 : QUIET_AT_AN_END)) as [
    Days,
    Days,
  ];
  return between(a.to, b.from);
}

function isTooLong({ from, to }: Days, before: Statement, after: Statement): boolean {
  const quiet = 2 * Math.max(longestQuiet(before), longestQuiet(after));
  const most =
    before.stated && after.stated ? DAYS_BETWEEN_STATED : Math.min(QUIET_DAYS.most, Math.max(QUIET_DAYS.least, quiet));
  return daysBetween(from, to) + 1 > most;
}

/** `statements` are by their first days. A balance that carries on shows that nothing is missing, whatever the dates. */
export function coverageOf(
  statements: readonly Statement[],
  repeated: ReadonlySet<Entry>,
): Coverage & { breaks: Statement[] } {
  const [gaps, breaks]: [Days[], Statement[]] = [[], []];
  const [first] = statements as [Statement];
  let latest = first;
  for (const next of statements.slice(1)) {
    const added = next.entries.filter((entry) => !repeated.has(entry));
    const [end, start] = [periodOf(latest).to, periodOf(next).from];
    if (periodOf(next).to < end || (periodOf(next).to === end && added.length === 0)) continue;
    const [before, after] = [latest.proof.closing, next.proof.closing];
    const hole = holeBetween(latest, next);
    if (before === undefined || after === undefined) {
      if (hole && isTooLong(hole, latest, next)) gaps.push(hole);
    } else if (before + sum(added, ({ amount }) => cents(amount)) !== after) {
      const gap = hole ?? between(end, start);
      if (gap) gaps.push(gap);
      else breaks.push(next);
    }
    latest = next;
  }
  const from = Math.min(...statements.map((each) => periodOf(each).from));
  const starts = [from, ...gaps.map(({ to }) => addDays(to, 1))];
  const ends = [...gaps.map((gap) => addDays(gap.from, -1)), periodOf(latest).to];
  return {
    periods: starts.map((start, at) => ({ from: start, to: ends[at] ?? start })),
    gaps,
    reach: { from: Math.min(from, rounded(first, QUIET_AT_AN_END).from), to: rounded(latest, QUIET_AT_AN_END).to },
    breaks,
  };
}

/** "April 2026", "January to March 2026", or "2 January to 20 December 2026". */
export function describeDays({ from, to }: Days): string {
  const isWholeMonths = from % 100 === 1 && to === lastOfMonth(to);
  const [start = "", end = ""] = [from, to].map((day) => wordsOf(isWholeMonths ? day - (day % 100) : day));
  if (start === end) return start;
  return `${partsOf(from)[0] === partsOf(to)[0] ? start.replace(/ \d+$/, "") : start} to ${end}`;
}
