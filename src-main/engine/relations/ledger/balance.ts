import type { Day } from "../../text/facts/days.ts";

export interface Movement {
  day: Day;
  amount: number;
  balance: number | null;
}

/** How a running balance was borne out. */
export interface Run {
  checks: number;
  /** The days on which it does not add up. */
  fails: Day[];
  /** In cents, with the sign by which money in raises it. */
  opening?: number;
  closing?: number;
}

export function cents(amount: number): number {
  return Math.round(amount * 100) + 0;
}

export function oldestFirst<Item extends { day: Day }>(items: readonly Item[]): Item[] {
  return (items[0]?.day ?? 0) > (items.at(-1)?.day ?? 0) ? items.toReversed() : [...items];
}

/** A balance may stand on a day's last row alone. `sign` is -1 where it shows a debt, as a card's does. */
export function runThrough(movements: readonly Movement[], sign: number): Run {
  const run: Run = { checks: 0, fails: [] };
  let since = 0;
  for (const { day, amount, balance } of movements) {
    since += cents(amount);
    if (balance === null) continue;
    const now = cents(balance * sign);
    if (run.closing === undefined) run.opening = now - since;
    else {
      run.checks++;
      if (run.closing + since !== now) run.fails.push(day);
    }
    [run.closing, since] = [now, 0];
  }
  return { ...run, closing: run.closing === undefined ? undefined : run.closing + since };
}

/** For rows in any order: each starts from the balance that another ends on, but for the first and the last. */
export function runInAnyOrder(movements: readonly Movement[], sign: number): Run | undefined {
  const surplus = new Map<number, number>();
  for (const { amount, balance } of movements) {
    if (balance === null) return undefined;
    const after = cents(balance * sign);
    surplus.set(after, (surplus.get(after) ?? 0) + 1);
    surplus.set(after - cents(amount), (surplus.get(after - cents(amount)) ?? 0) - 1);
  }
  const [first, last, ...more] = [...surplus].filter(([, times]) => times !== 0).sort((a, b) => a[1] - b[1]);
  return first && last?.[1] === 1 && more.length === 0
    ? { checks: movements.length - 1, fails: [], opening: first[0], closing: last[0] }
    : undefined;
}
