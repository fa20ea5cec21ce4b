// Says which bills are paid, going by the statements, and where those can't tell.
import { clip } from "../../../../../src-shared/clip.ts";
import { count } from "../../../../../src-shared/count.ts";
import { describeDays } from "../../../relations/ledger/coverage.ts";
import type { Days, LedgerAccount } from "../../../relations/ledger/ledger.ts";
import { byFrequency, sum } from "../../../support/lists.ts";
import { mayBeOneCurrency } from "../../../text/facts/currencies.ts";
import { addDays, wordsOf } from "../../../text/facts/days.ts";
import type { Line, Report } from "../../evidence.ts";
import { confidenceIn, describePaper, section, showDoubts, showMoney, showSums } from "../bills/show.ts";
import type { ChosenBills, Paper } from "../bills/types.ts";
import type { Debt, Settled, Share } from "./settle.ts";
import type { Row, Statements } from "./statements.ts";

export type Balance = Settled<Paper & Debt, Row>;
type Standing = "unpaid" | "part-paid" | "unknown" | "credit" | "paid";

interface Verdict extends Balance {
  standing: Standing;
  /** Why the statements can't show a payment. */
  blind?: string;
  doubts: string[];
}

const TITLES: Record<Standing, string> = {
  unpaid: "No payment found:",
  "part-paid": "Part-paid:",
  credit: "Credit notes that are not used up:",
  unknown: "The statements can't tell:",
  paid: "Paid:",
};
/** Most bills are paid within so many days, or within a fortnight of falling due. */
const USUAL_DAYS = { afterDate: 45, afterDue: 14 };
const LONGEST_ROW = 60;
const GUESSES: Partial<Record<Share<Row>["by"], string>> = {
  "amount alone": "Only the amount and the date link this payment to it.",
  "name alone": "Only the name and the date link this payment to it.",
};

/** The account that this party's other bills were paid from, or else most bills. */
function usualAccount({ debt }: Balance, all: readonly Balance[], { rows }: Statements): LedgerAccount | undefined {
  const paidBy = (some: readonly Balance[]): Row[] =>
    some.flatMap(({ shares }) => shares.map(({ payment }) => payment));
  const known = [paidBy(all.filter((each) => each.debt.party === debt.party)), paidBy(all), rows];
  const fitting = known.map((some) => some.filter(({ currency }) => mayBeOneCurrency(currency, debt.currency)));
  return byFrequency(fitting.find(({ length }) => length > 0) ?? [], ({ account }) => account)[0]?.[0]?.account;
}

function blindSpot({ day, due, currency }: Paper, account: LedgerAccount | undefined): string | undefined {
  if (!account) return `No statement is in ${currency ?? "its currency"}.`;
  const { reach, gaps } = account;
  if (!day) return "Its date could not be read.";
  if (day > reach.to) return `The statements end on ${wordsOf(reach.to)}.`;
  if (day < reach.from) return `The statements begin on ${wordsOf(reach.from)}.`;
  const until = Math.max(addDays(day, USUAL_DAYS.afterDate), due ? addDays(due, USUAL_DAYS.afterDue) : 0);
  const gap = gaps.find(({ from, to }) => from <= until && to >= day);
  return gap && `No statement covers ${describeDays(gap)}.`;
}

function judge(own: Balance, all: readonly Balance[], statements: Statements): Verdict {
  const { debt, shares, left } = own;
  const blind = left > 0 ? blindSpot(debt, usualAccount(own, all, statements)) : undefined;
  const standing =
    left === 0 ? "paid" : left < 0 ? "credit" : shares.length > 0 ? "part-paid" : blind ? "unknown" : "unpaid";
  const isTwin = (other: Balance): boolean =>
    other.debt.party === debt.party &&
    other.debt.total === debt.total &&
    other.shares.some(({ by, payment }) => by !== "reference" && payment.day >= (debt.day ?? 0));
  const doubts = [
    ...debt.doubts,
    ...(left > (debt.balance ?? left)
      ? [`It says itself that ${showMoney(debt.balance ?? 0, debt.currency)} is left to pay.`]
      : []),
    ...new Set(shares.flatMap(({ by }) => GUESSES[by] ?? [])),
    ...(standing === "unpaid" && all.some(isTwin)
      ? ["A later payment of this amount was taken to be for another bill."]
      : []),
    ...(standing === "part-paid" && blind ? [blind] : []),
  ];
  return { ...own, standing, blind, doubts };
}

function describeShare({ payment, cents, by }: Share<Row>, currency: string | undefined): string {
  const whole = Math.abs(payment.cents);
  const amount = Math.abs(cents) === whole ? "" : ` as part of ${showMoney(whole, currency)}`;
  return `${showMoney(Math.abs(cents), currency)} on ${wordsOf(payment.day)}${amount} (“${clip(payment.text, LONGEST_ROW)}”, by ${by})`;
}

function lineOf({ debt, shares, left, standing, blind, doubts }: Verdict): Line {
  const { total, currency } = debt;
  const parts = [
    `${describePaper(debt)}: ${showMoney(total, currency)}.`,
    shares.length > 0 &&
      `${total < 0 ? "Settled" : "Paid"} ${shares.map((share) => describeShare(share, currency)).join(", and ")}.`,
    standing === "part-paid" && `That leaves ${showMoney(left, currency)}.`,
    standing === "unknown" && blind,
  ];
  return {
    text: parts.filter(Boolean).join(" ") + showDoubts(doubts),
    citations: [...debt.citations, ...shares.flatMap(({ payment }) => payment.citations)],
  };
}

function showLeft(verdicts: readonly Verdict[]): string {
  return showSums(verdicts.map(({ debt, left }) => ({ currency: debt.currency, total: left })));
}

function resultOfOne({ debt, shares, left, standing, doubts }: Verdict): string {
  const days = new Intl.ListFormat("en-GB").format(new Set(shares.map(({ payment }) => wordsOf(payment.day))));
  const paid = `${showMoney(Math.abs(sum(shares, ({ cents }) => cents)), debt.currency)} on ${days}`;
  const open = showMoney(left, debt.currency);
  if (standing === "paid") return `${doubts.length > 0 ? "Probably paid" : "Paid"}: ${paid}`;
  if (standing === "part-paid") return `Part-paid: ${paid}, which leaves ${open}`;
  return standing === "unknown" ? "The statements can't tell whether it was paid" : `No payment found for ${open}`;
}

function resultOf(verdicts: readonly Verdict[]): string {
  const having = (...standings: Standing[]): Verdict[] =>
    verdicts.filter(({ standing }) => standings.includes(standing));
  const [open, unknown, credits] = [having("unpaid", "part-paid"), having("unknown"), having("credit")];
  const owed = [true, false].flatMap((isSent) => {
    const own = open.filter(({ debt }) => (debt.isSent === true) === isSent);
    const offset = credits.filter(({ debt }) => own.some((each) => each.debt.party === debt.party));
    const who = isSent ? "Still owed to you" : "Still to pay";
    return own.length > 0
      ? `${who}: ${showLeft([...own, ...offset])} on ${count(own.length, "document")}${offset.length > 0 ? ", after credit notes" : ""}`
      : [];
  });
  const untold =
    unknown.length > 0
      ? [`The statements can't tell for ${count(unknown.length, "document")}, of ${showLeft(unknown)}`]
      : [];
  return [...owed, ...untold].join(". ") || `All ${count(having("paid").length, "document")} are paid`;
}

function describeCover({ accounts }: Statements): string {
  const list = (days: readonly Days[]): string => new Intl.ListFormat("en-GB").format(days.map(describeDays));
  const covers = accounts.map(({ name, periods }) => `${list(periods)}${accounts.length > 1 ? ` (${name})` : ""}`);
  return `The bank statements cover ${covers.join("; ")}. A payment on another day, in cash or from another account is not seen.`;
}

/** `all` holds every bill in reach, since one that was not asked about may still be what a payment was for. */
export function reportOn(
  chosen: ChosenBills,
  all: readonly Balance[],
  statements: Statements,
  isPaidFirst: boolean,
): Report {
  const verdicts = all
    .filter(({ debt }) => chosen.papers.some(({ file }) => file.path === debt.file.path))
    .map((own) => judge(own, all, statements));
  const [only, another] = verdicts;
  const standings = Object.keys(TITLES) as Standing[];
  const order = isPaidFirst ? [...new Set<Standing>(["paid", ...standings])] : standings;
  const isMisread = statements.accounts.some((account) =>
    account.statements.some(({ proof }) => proof.verdict === "disagrees"),
  );
  const misread = isMisread
    ? ["The rows that were read do not add up to what a statement prints, so one may be missing."]
    : [];
  const hasDoubts = isMisread || verdicts.some(({ doubts }) => doubts.length > 0);
  const doubts = [...chosen.doubts, ...misread];
  return {
    result: only && !another ? resultOfOne(only) : resultOf(verdicts),
    sections: [
      ...order.flatMap((each) =>
        section(TITLES[each], verdicts.filter(({ standing }) => standing === each).map(lineOf)),
      ),
      { lead: { text: [describeCover(statements), ...doubts].join(" ") } },
      ...section("Left out:", chosen.leftOut),
    ],
    confidence: confidenceIn(chosen, hasDoubts, "Each document was held against every row of the statements"),
    paths: [...chosen.paths, ...statements.paths],
  };
}
