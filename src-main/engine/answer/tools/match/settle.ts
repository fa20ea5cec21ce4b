// Shares payments out among bills, the surest links first. All amounts are in cents.
import { groupBy } from "../../../support/lists.ts";
import { mayBeOneCurrency } from "../../../text/facts/currencies.ts";
import { type Day, daysBetween } from "../../../text/facts/days.ts";
import { codeOf, codesIn, nameWords, naming, partsOf } from "../bills/names.ts";

export interface Debt {
  number?: string;
  /** Who is to be paid, or to pay. */
  party?: string;
  day?: Day;
  /** Below zero for a credit note. */
  cents: number;
  currency?: string;
  /** Nothing, where it is not known which way its money goes. */
  isSent?: boolean;
}

export interface Payment {
  day: Day;
  /** Money in is positive. */
  cents: number;
  text: string;
  currency?: string;
}

/** The last two are guesses. */
export type Ground =
  | "reference"
  | "name and amount"
  | "name and the sum of several bills"
  | "name and the sum of several payments"
  | "amount alone"
  | "name alone";

export interface Share<Row> {
  payment: Row;
  cents: number;
  by: Ground;
}

export interface Settled<Bill, Row> {
  debt: Bill;
  shares: Share<Row>[];
  /** What is still open. */
  left: number;
}

interface Purse<Row> {
  payment: Row;
  /** Not yet shared out, without its sign. */
  left: number;
  names: string[];
  codes: Set<string>;
}

/** In days after a bill's date. A deposit may quote its number well before it, and a card is charged a little early. */
const WINDOW = { quoted: [-90, 1100], named: [-5, 400], guessed: [0, 90] } as const;
/** All subsets of so many are tried. */
const MOST_COMBINED = 12;

/** The fewest items, two at least, that come to a total. Of equal choices, the one with the earliest items. */
function adding<Item>(items: readonly Item[], amount: (item: Item) => number, total: number): Item[] {
  const sums = [0];
  for (const item of items) sums.push(...sums.map((each) => each + amount(item)));
  const fits = sums.flatMap((each, mask) => (each === total ? [items.filter((_, at) => mask & (1 << at))] : []));
  return fits.filter(({ length }) => length > 1).sort((a, b) => a.length - b.length)[0] ?? [];
}

interface Link<Bill, Row> {
  bill: Settled<Bill, Row>;
  purse: Purse<Row>;
  named?: "fully" | "partly";
  isQuoted: boolean;
  days: number;
}

function within({ days }: { days: number }, [from, to]: readonly [number, number]): boolean {
  return from <= days && days <= to;
}

/** Each pair that has anything in common, the nearest in time first. */
function linksOf<Bill extends Debt, Row extends Payment>(
  bills: Settled<Bill, Row>[],
  purses: Purse<Row>[],
): Link<Bill, Row>[] {
  const byParty = [...groupBy(bills, ({ debt }) => debt.party ?? "")];
  const links = byParty.flatMap(([party, own]) => {
    const name = nameWords(party);
    const namings = purses.map(({ names }) => naming(name, names));
    return own.flatMap((bill) => {
      const { number = "", day, cents, currency, isSent } = bill.debt;
      const parts = partsOf(number);
      const [code, digits] = [codeOf(parts), codeOf(parts.filter((part) => /\d/.test(part)))];
      // Bare digits may be a card's, or a year.
      const isTelling = /\d/.test(code) && code.length >= (code === digits ? 7 : 5);
      return purses.flatMap((purse, at): Link<Bill, Row> | [] => {
        const [{ payment, codes }, named] = [purse, namings[at]];
        const isExact = purse.left === Math.abs(cents);
        const isQuoted = codes.has(code)
          ? isTelling || ((named || isExact) && code.length > 1)
          : named && digits.length > 2 && codes.has(digits);
        if (!(isQuoted || named || isExact) || !mayBeOneCurrency(currency, payment.currency)) return [];
        if (isSent !== undefined && payment.cents * cents > 0 !== isSent) return [];
        return { bill, purse, named, isQuoted: Boolean(isQuoted), days: day ? daysBetween(day, payment.day) : 0 };
      });
    });
  });
  const distance = ({ days }: { days: number }): number => (days < 0 ? WINDOW.guessed[1] - days : days);
  return links.sort((a, b) => distance(a) - distance(b));
}

/** No cent of a payment goes to two bills, and no bill gets more than it asks for. */
export function settle<Bill extends Debt, Row extends Payment>(
  debts: readonly Bill[],
  payments: readonly Row[],
): Settled<Bill, Row>[] {
  const bills = debts.map((debt): Settled<Bill, Row> => ({ debt, shares: [], left: debt.cents }));
  const purses = payments.map((payment) => ({
    payment,
    left: Math.abs(payment.cents),
    names: nameWords(payment.text),
    codes: codesIn(payment.text),
  }));
  type Own = Link<Bill, Row>;
  const links = linksOf(bills, purses);
  const isOpen = ({ bill, purse }: Own): boolean => bill.left !== 0 && purse.left > 0;
  const isExact = ({ bill, purse }: Own): boolean => Math.abs(bill.left) === purse.left;
  const byBill = (some: Own[]): Own[][] => [...groupBy(some, ({ bill }) => bill).values()];
  const byPurse = (some: Own[]): Own[][] => [...groupBy(some, ({ purse }) => purse).values()];
  const oldestFirst = (some: Own[]): Own[] => some.toSorted((a, b) => b.days - a.days);
  function pay({ bill, purse }: Own, by: Ground): void {
    const size = Math.min(Math.abs(bill.left), purse.left);
    if (size === 0) return;
    bill.shares.push({ payment: purse.payment, cents: size * Math.sign(bill.left), by });
    bill.left -= size * Math.sign(bill.left);
    purse.left -= size;
  }

  const quoted = links.filter((link) => link.isQuoted && within(link, WINDOW.quoted));
  for (const link of quoted) if (isExact(link)) pay(link, "reference");
  for (const own of byPurse(quoted)) for (const link of oldestFirst(own)) pay(link, "reference");

  const named = links.filter((link) => link.named && within(link, WINDOW.named));
  for (const how of ["fully", "partly"])
    for (const link of named) if (link.named === how && isExact(link)) pay(link, "name and amount");
  for (const own of byPurse(named).sort(([a], [b]) => (a?.purse.payment.day ?? 0) - (b?.purse.payment.day ?? 0))) {
    const [
      {
        purse,
        bill: {
          debt: { party },
        },
      },
    ] = own as [Own];
    const open = own.filter((link) => isOpen(link) && link.bill.left > 0 && link.bill.debt.party === party);
    // A credit note is often taken off the next payment.
    const credits = bills
      .filter(({ left, debt }) => left < 0 && debt.party === party && (debt.day ?? 0) <= purse.payment.day)
      .map((bill) => ({ ...(own[0] as Own), bill }));
    const latest = oldestFirst([...credits, ...open].slice(0, MOST_COMBINED));
    for (const { bill } of purse.left > 0 ? adding(latest, (link) => link.bill.left, purse.left) : []) {
      bill.shares.push({ payment: purse.payment, cents: bill.left, by: "name and the sum of several bills" });
      purse.left -= bill.left;
      bill.left = 0;
    }
  }
  for (const own of byBill(named)) {
    const open = own.filter(isOpen).slice(0, MOST_COMBINED);
    for (const link of adding(open, ({ purse }) => purse.left, open[0]?.bill.left ?? 0))
      pay(link, "name and the sum of several payments");
  }

  const isSomeonesElse = new Set(
    links.filter((link) => link.named === "fully" || link.isQuoted).map(({ purse }) => purse),
  );
  const alike = links.filter(
    (link) => isOpen(link) && isExact(link) && within(link, WINDOW.guessed) && !isSomeonesElse.has(link.purse),
  );
  for (const [link, another] of byBill(alike)) if (link && !another && isExact(link)) pay(link, "amount alone");
  for (const link of named) {
    const isPart = link.purse.left < link.bill.left && link.purse.left === Math.abs(link.purse.payment.cents);
    if (link.named === "fully" && isPart && within(link, WINDOW.guessed)) pay(link, "name alone");
  }
  return bills;
}
