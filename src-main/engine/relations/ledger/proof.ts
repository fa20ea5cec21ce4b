// Holds a statement's rows against its running balance, and against the figures that it prints.
import { sum } from "../../support/lists.ts";
import { cents, type Movement, type Run, runInAnyOrder, runThrough } from "./balance.ts";
import type { Proof } from "./ledger.ts";

const MOST_FIGURES = 200;

export interface Placed extends Movement {
  block: number;
}

/** A line that is no movement, and has amounts in it. */
export interface PrintedLine {
  block: number;
  figures: number[];
  /** Whether it is a row of the statement's table. */
  isRow: boolean;
  /** A `balance` is any line that speaks of one. Any other row is a `total`. */
  kind: "total" | "balance" | "text";
}

function sumsOf(movements: readonly Movement[]): [moneyIn: number, moneyOut: number, net: number] {
  const [got = 0, paid = 0] = [1, -1].map((sign) => sum(movements, ({ amount }) => Math.max(0, sign * cents(amount))));
  return [got, paid, got - paid];
}

/** Some banks print a day's last balance on each of its rows. */
function atEndsOfDays(movements: readonly Movement[]): Movement[] {
  return movements.map((each, at) => {
    const next = movements[at + 1];
    return next?.day === each.day && next.balance === each.balance ? { ...each, balance: null } : each;
  });
}

/** The best reading of a running balance. `usualSign` is tried first. Rows of one day may stand in any order. */
export function bestRun(movements: readonly Movement[], usualSign: number): Run & { sign: number } {
  const runs = [usualSign, -usualSign].map((sign) => ({ ...runThrough(movements, sign), sign }));
  const best = runs.reduce((a, b) => (b.fails.length < a.fails.length ? b : a));
  if (best.fails.length === 0) return best;
  for (const { sign } of runs) {
    const isOneDay = movements[0]?.day === movements.at(-1)?.day;
    const byDay = runThrough(isOneDay ? movements.toReversed() : atEndsOfDays(movements), sign);
    const other = runInAnyOrder(movements, sign) ?? byDay;
    if (other.fails.length === 0) return { ...other, sign };
  }
  return best;
}

/** A payment that was refused or called back has no balance, and the others add up without it. */
export function bookedOf<Item extends Movement>(movements: Item[], usualSign: number): { booked: Item[]; run: Run } {
  const run = bestRun(movements, usualSign);
  const booked = run.fails.length > 0 ? movements.filter(({ balance }) => balance !== null) : movements;
  const without = booked.length < movements.length ? bestRun(booked, usualSign) : run;
  return without.fails.length === 0 ? { booked, run: without } : { booked: movements, run };
}

/** Two printed figures, of which the rows lead from the first to the second. */
function endsAmong(figures: readonly number[], net: number): Pick<Proof, "opening" | "closing"> | undefined {
  for (const [at, figure] of figures.entries())
    for (const opening of [figure, -figure])
      if (figures.includes(Math.abs(opening + net), at + 1)) return { opening, closing: opening + net };
  return undefined;
}

/** Whether each row of totals is the sum of the rows before it, of those of its section, or of all. */
function totalsHold(
  movements: readonly Placed[],
  totals: readonly PrintedLine[],
  balances: readonly number[],
): boolean {
  const between = (from = -1, to = Number.POSITIVE_INFINITY): number[] =>
    sumsOf(movements.filter(({ block }) => block > from && block < to));
  const always = new Set([0, ...balances, ...between()].map(Math.abs));
  return totals.every(({ block, figures }, at) => {
    const open = figures.filter((figure) => !always.has(figure));
    if (open.length === 0) return true;
    const own = [between(-1, block), between(totals[at - 1]?.block, block), between(block, totals[at + 1]?.block)];
    return open.every((figure) => own.flat().some((each) => Math.abs(each) === figure));
  });
}

export function prove(movements: readonly Placed[], run: Run, lines: readonly PrintedLine[]): Proof {
  if (run.fails.length > 0) return { verdict: "disagrees", by: "balance", failsOn: run.fails[0] };
  const [got, paid, net] = sumsOf(movements);
  const printed = lines.flatMap(({ figures }) => figures).slice(-MOST_FIGURES);
  const others = printed.filter((figure) => figure !== got && figure !== paid);
  const hasRun = run.closing !== undefined;
  const { opening, closing } = (hasRun ? run : net === 0 ? undefined : endsAmong(others, net)) ?? {};
  const totals = lines.filter(({ kind }) => kind === "total");
  const balances = [opening ?? 0, closing ?? 0, ...movements.map(({ balance }) => cents(balance ?? 0))];
  if (!totalsHold(movements, totals, balances)) return { verdict: "disagrees", by: "totals" };

  const said = lines.flatMap(({ kind, figures }) => (kind === "balance" ? figures : []));
  // A balance that adds up on every row does not show that rows are missing before the first or after the last.
  const endsHold = hasRun
    ? [opening, closing].every((end) => printed.includes(Math.abs(end ?? 0)))
    : closing !== undefined || endsAmong(said, net) !== undefined;
  // Without its opening balance, a statement's other balances may be of today, or what is available.
  const saysBothEnds = new Set(said).size > 1 && (!hasRun || said.includes(Math.abs(opening ?? 0)));
  if (!endsHold && saysBothEnds) return { verdict: "disagrees", by: "balance" };
  if (run.checks > 0 || endsHold) return { verdict: "agrees", by: "balance", opening, closing };
  const hasTotals = totals.length > 0 || [got, paid].every((total) => total === 0 || printed.includes(total));
  return { ...(hasTotals ? { verdict: "agrees", by: "totals" } : { verdict: "unchecked" }), opening, closing };
}
