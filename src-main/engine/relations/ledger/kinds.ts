// Tells payments and income from money that only moves about.
import { groupBy } from "../../support/lists.ts";
import { mayBeOneCurrency } from "../../text/facts/currencies.ts";
import { daysBetween } from "../../text/facts/days.ts";
import { cents } from "./balance.ts";
import { counterpartyKey } from "./counterparties.ts";
import { textAt } from "./entries.ts";
import type { Kind } from "./ledger.ts";
import type { Account, Entry, Statement } from "./types.ts";
import { CARD, INTEREST, OWN_ACCOUNT, plain, REFUND, REPAYMENT, TRANSFER } from "./words.ts";

const DAYS_IN_TRANSIT = 4;
const DAYS_TO_REFUND = 120;

interface Held {
  entry: Entry;
  statement: Statement;
  account: Account;
}

function heldIn(account: Account): Held[] {
  return account.statements.flatMap((statement) => statement.entries.map((entry) => ({ entry, statement, account })));
}

/** Reads each different text once. */
function remembering<Result>(read: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    if (!known.has(text)) known.set(text, read(text));
    return known.get(text) as Result;
  };
}

/** `accounts` are all that the library has. An amount that leaves one and reaches another has not been spent. */
export function findKinds(account: Account, accounts: readonly Account[]): Map<Entry, Kind> {
  const [wordsOf, keyOf] = [remembering(plain), remembering(counterpartyKey)];
  const says = (words: RegExp, { entry }: Held): boolean => words.test(wordsOf(entry.text));
  const cards = new Set(accounts.filter(({ statements }) => statements.some(({ isCard }) => isCard)));
  const elsewhere = groupBy(accounts.filter((other) => other !== account).flatMap(heldIn), ({ entry }) =>
    cents(entry.amount),
  );
  const names = ({ entry }: Held, { statement }: Held): boolean =>
    statement.ids.some((id) =>
      new RegExp(`${/^\d/.test(id) ? id.slice(-4) : `\\b${id}`}\\b`).test(wordsOf(entry.text)),
    );

  function otherEnd(own: Held): Held | undefined {
    return elsewhere.get(cents(-own.entry.amount))?.find((other) => {
      if (Math.abs(daysBetween(own.entry.day, other.entry.day)) > DAYS_IN_TRANSIT) return false;
      if (!mayBeOneCurrency(own.statement.currency, other.statement.currency)) return false;
      const receiving = own.entry.amount > 0 ? own : other;
      if (says(REFUND, receiving)) return false;
      // Equal amounts alone may be chance.
      const isSaid =
        [own, other].some((end) => says(OWN_ACCOUNT, end)) || [own, other].every((end) => says(TRANSFER, end));
      const isAlike = keyOf(own.entry.text) === keyOf(other.entry.text);
      return cards.has(receiving.account) || isSaid || isAlike || names(own, other) || names(other, own);
    });
  }

  const all = heldIn(account);
  const partyOf = ({ entry, statement }: Held): string => keyOf(textAt(statement.format.roles.texts[0], entry.row));
  const [paidTo, paidBy] = [-1, 1].map((sign) =>
    groupBy(
      all.filter(({ entry }) => entry.amount * sign > 0),
      partyOf,
    ),
  );

  /** Money back from someone who is mostly paid, and was paid as much not long before. */
  function isMoneyBack(own: Held): boolean {
    const { day, amount } = own.entry;
    const [paid = [], got = []] = [paidTo, paidBy].map((byParty) => byParty?.get(partyOf(own)));
    if (!partyOf(own) || paid.length < got.length || says(TRANSFER, own)) return false;
    return paid.some(
      ({ entry: each }) => -each.amount >= amount && each.day <= day && daysBetween(each.day, day) <= DAYS_TO_REFUND,
    );
  }

  function kindOf(own: Held): Kind {
    const { entry, statement } = own;
    const [isIn, other] = [entry.amount > 0, otherEnd(own)];
    if (other) return cards.has(isIn ? account : other.account) ? "card repayment" : "transfer";
    if (says(INTEREST, own)) return isIn ? "income" : "payment";
    if (isIn && says(REFUND, own)) return "refund";
    if (isIn && cards.has(account)) return !says(REPAYMENT, own) && isMoneyBack(own) ? "refund" : "card repayment";
    const { category } = statement.format.roles;
    const isFiledSo = category && /^(?:internal )?transfers?$/i.test(textAt(category, entry.row));
    if (isFiledSo || says(OWN_ACCOUNT, own)) return "transfer";
    if (isIn) return isMoneyBack(own) ? "refund" : "income";
    // "Credit card payment" may also head a purchase, which then names its shop.
    const isForCard = !cards.has(account) && says(CARD, own) && keyOf(entry.text).split(" ").length <= 4;
    return isForCard ? "card repayment" : "payment";
  }

  return new Map(all.map((own) => [own.entry, kindOf(own)]));
}
