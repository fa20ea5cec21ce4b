// Which rows of two statements are the same payment.
import { groupBy } from "../../support/lists.ts";
import { type Day, daysBetween } from "../../text/facts/days.ts";
import { cents } from "./balance.ts";
import { shareAWord } from "./counterparties.ts";
import type { Days } from "./ledger.ts";
import type { Entry, Statement } from "./types.ts";

/** One file may give the day of a purchase, and another the day on which it was booked. */
const DAYS_APART = 4;
/** So many equal amounts on equal days are no chance. */
const SURE_MATCHES = 3;

export interface Overlap {
  /** The entries of the second statement that the first has too. */
  repeated: Entry[];
  /** Whether the two are surely of one account. */
  isSure: boolean;
  /** The entries that lie well inside the other statement's days, and that it lacks. */
  unmatched: Entry[];
}

const NONE: Overlap = { repeated: [], isSure: false, unmatched: [] };

export function meet(a: Days, b: Days): boolean {
  return a.from <= b.to && b.from <= a.to;
}

function depthIn({ from, to }: Days, day: Day): number {
  return Math.min(daysBetween(from, day), daysBetween(day, to));
}

export function carriesOn({ proof: before, span }: Statement, { proof: after, span: next }: Statement): boolean {
  return (
    before.closing !== undefined && before.closing === after.opening && span.from <= next.from && span.to <= next.to
  );
}

/** Each entry is matched once, so two equal payments on one day stay two. */
export function overlapOf(first: Statement, second: Statement): Overlap {
  if (!meet(first.span, second.span)) return NONE;
  const [own = [], other = []] = [
    first.entries.filter(({ day }) => depthIn(second.span, day) >= -DAYS_APART),
    second.entries.filter(({ day }) => depthIn(first.span, day) >= -DAYS_APART),
  ];
  const byAmount = groupBy(own, ({ amount }) => cents(amount));
  const matched = new Set<Entry>();
  const match = (fits: (a: Entry, b: Entry) => boolean): number => {
    const before = matched.size;
    for (const entry of other) {
      const twin =
        !matched.has(entry) &&
        byAmount.get(cents(entry.amount))?.find((each) => !matched.has(each) && fits(each, entry));
      if (twin) matched.add(entry).add(twin);
    }
    return (matched.size - before) / 2;
  };
  const proved = match((a, b) => a.day === b.day && a.balance !== null && a.balance === b.balance);
  if (proved === 0 && (carriesOn(first, second) || carriesOn(second, first))) return NONE;
  const days = daysBetween(Math.max(first.span.from, second.span.from), Math.min(first.span.to, second.span.to));
  // An export may end in the middle of a day. There, another balance shows another payment.
  const mayBeOne = (a: Entry, b: Entry): boolean => days > 0 || a.balance === null || b.balance === null;
  const alike = match((a, b) => a.day === b.day && mayBeOne(a, b) && shareAWord(a.text, b.text));
  if (days > DAYS_APART && first.format !== second.format) {
    match((a, b) => a.day === b.day);
    match((a, b) => Math.abs(daysBetween(a.day, b.day)) <= DAYS_APART && shareAWord(a.text, b.text));
  }
  const repeated = other.filter((entry) => matched.has(entry));
  const lacking = (entries: Entry[], { span, stated }: Statement): Entry[] =>
    entries.filter((entry) => !matched.has(entry) && depthIn(stated ?? span, entry.day) > DAYS_APART);
  const unmatched = [...lacking(own, second), ...lacking(other, first)];
  const isEnough = proved > 0 || repeated.length >= SURE_MATCHES || (alike > 1 && days > 0);
  return { repeated, unmatched, isSure: isEnough && repeated.length > unmatched.length };
}
