// A bill's total, net and tax: by their labels, and by what adds up to what.
import { byFrequency, distinctBy, sum } from "../../support/lists.ts";
import { signOf } from "../../text/facts/currencies.ts";
import { factsIn } from "../../text/facts/facts.ts";
import { sizeOf } from "../../text/facts/quantities.ts";
import { meaningsOf } from "./bill-labels.ts";
import { type Box, GUESS, headOf, type Line, leadOf, quoteOf, SEVERAL_VALUES, type Stated } from "./form.ts";

type Role = "payable" | "total" | "net" | "tax" | "paid" | "change" | "carried" | "other";

interface Amount {
  cents: number;
  text: string;
  end: number;
  currency?: string;
  role?: Role;
  box: Box;
  head?: Box;
}

export type Sums = Partial<Record<"net" | "tax" | "total" | "balance", Stated<number>> & { currency: Stated<string> }>;

/** Cash is rounded to five or ten cents. */
const ROUNDING = 5;
const LONGEST_RUN = 200;
const WEIGHTS = { payable: 3, total: 2.5, addsUp: 2, settled: 2.5, repeated: 0.5, last: 1, carriedOn: -3, rival: 1 };

function roleOf(label: string): Role | undefined {
  const all = meaningsOf(label);
  const first = (...roles: Role[]): Role | undefined => roles.find((role) => all.includes(role));
  const [including, tax] = [all.indexOf("including"), all.indexOf("tax")];
  if (all.includes("excluding") && tax >= 0) return "net";
  // "Total including VAT" is a total. "VAT included in total" and "Total includes VAT of" are not.
  if (including >= 0 && tax > including && !/includes/i.test(label))
    return first("payable", "net", "total") ?? (/^\P{L}*incl/iu.test(label) ? "tax" : undefined);
  if (including >= 0 && all[0] === "total" && !/includes/i.test(label) && !/included/i.test(label)) return "total";
  // "Total at 5%" is one rate's share.
  if (tax < 0 && all[0] === "total" && label.includes("%")) return "net";
  return first("carried", "change", "payable", "tax", "net", "other", "paid", "total");
}

function amountsOn(line: Line): Amount[] {
  const amounts: Amount[] = [];
  for (const box of line.boxes.filter(({ text }) => /\d/.test(text)))
    for (const quantity of factsIn(box.text).quantities) {
      const { start, end, unit, currency, decimals, speltIn } = quantity;
      const last = amounts.at(-1);
      const own = roleOf(leadOf(box, box.start + start, last?.end));
      const isAlone = end - start === box.text.length && box === line.boxes.at(-1);
      const isSum = decimals === 2 || (isAlone && !last && (own === "total" || own === "payable" || own === "net"));
      if (speltIn || (unit ? unit !== "money" : !isSum)) continue;
      const head = own || /\p{L}{4}/u.test(line.text) ? undefined : headOf(box);
      const role = own ?? (head && roleOf(head.text));
      const cents = Math.round(sizeOf(quantity) * 100);
      amounts.push({ cents, text: box.text.slice(start, end), end: box.start + end, currency, role, box, head });
    }
  // "VAT 20% on 100.00: 20.00" and "Total 100.00 20.00 120.00" end in what their label names.
  const [first, last] = [amounts[0], amounts.at(-1)];
  const isSentence =
    last !== undefined &&
    last.box === first?.box &&
    first.role !== "tax" &&
    /\p{Ll}{3}/u.test(last.box.text.slice(first.end - last.box.start));
  if (first && last && !last.role && first.role && !first.head && !isSentence)
    [last.role, first.role] = [first.role, undefined];
  return amounts;
}

function isTotal({ role }: Amount): boolean {
  return role === "total" || role === "payable";
}

/** The amounts, from the last back, that come to a sum. A subtotal is passed over, and a discount may lack its sign. */
function runTo(cents: number, before: readonly Amount[], least: number): Amount[] | undefined {
  for (const passesSums of [false, true]) {
    const run: Amount[] = [];
    let sums = [0];
    for (const amount of before.slice(-LONGEST_RUN).reverse()) {
      if (amount.cents === 0 || (passesSums && (isTotal(amount) || amount.role === "net"))) continue;
      run.push(amount);
      // Tax may be in the prices already.
      const signs = amount.role === "other" ? [1, -1] : amount.role === "tax" ? [1, 0] : [1];
      sums = [...new Set(sums.flatMap((each) => signs.map((sign) => each + sign * amount.cents)))].slice(0, 16);
      if (run.length >= least && sums.includes(cents)) return run;
    }
  }
  return undefined;
}

function stated({ cents, text, box, head }: Amount, doubt?: string): Stated<number> {
  return { value: cents / 100, text, ...quoteOf(box, head), doubt };
}

function currencyIn(total: Amount, amounts: readonly Amount[], lines: readonly Line[]): Stated<string> | undefined {
  const priced = amounts.filter(({ currency }) => currency);
  const [[usual] = [], another] = byFrequency(priced, ({ currency = "" }) => signOf(currency));
  const own = total.currency ? total : usual;
  if (own?.currency) {
    const doubt = own !== total && another ? SEVERAL_VALUES : undefined;
    return { value: signOf(own.currency), text: own.text, ...quoteOf(own.box), doubt };
  }
  // It may be said once, at the head of a column.
  for (const { text, start, end } of [total.box.line, ...lines]) {
    const [sign] = /\p{Sc}|\b(?:EUR|GBP|USD|CHF|[SND][EOK]K|PLN|CZK|HUF|RON|CAD|AUD|NZD)\b/u.exec(text) ?? [];
    if (sign) return { value: signOf(sign), text: sign, start, end };
  }
  return undefined;
}

/** With whether the total is borne out by other figures. */
export function sumsIn(lines: readonly Line[]): Sums & { addsUp?: boolean } {
  const byLine = lines.map(amountsOn);
  const amounts = byLine.flat();
  const ends = byLine.flatMap((own) => own.at(-1) ?? []);
  const having = (role: Role): Amount[] => amounts.filter((amount) => amount.role === role);
  const above = ({ box }: Amount): Amount[] => ends.filter((each) => each.box.line.index < box.line.index);
  const [nets, taxes, payments, changes] = [having("net"), having("tax"), having("paid"), having("change")];
  const isNetAndTax = (cents: number): boolean =>
    nets.some((net) => taxes.some((tax) => tax.cents !== 0 && net.cents + tax.cents === cents));
  const isSettled = (cents: number): boolean =>
    payments.some((paid) =>
      (changes.length > 0 ? changes : [{ cents: 0 }]).some((change) => paid.cents - Math.abs(change.cents) === cents),
    );

  const candidates = amounts
    .filter((amount) => amount.cents !== 0 && (isTotal(amount) || (!amount.role && ends.includes(amount))))
    .map((amount) => ({ amount, run: runTo(amount.cents, above(amount), 2) }));
  /** What is left after a payment, or has an older debt in it, is not what this bill charges. */
  const isBalance = (amount: Amount): boolean =>
    amount.role === "payable" &&
    amounts.some(
      (total) =>
        isTotal(total) &&
        total.cents !== amount.cents &&
        (payments.some(({ cents }) => total.cents - Math.abs(cents) === amount.cents) ||
          having("carried").some(({ cents }) => total.cents + cents === amount.cents)),
    );
  const charges = candidates.filter(({ amount }) => !isBalance(amount));
  const ranked = charges
    .map(({ amount, run }) => {
      const { cents, role, end } = amount;
      const addsUp = run !== undefined || isNetAndTax(cents);
      const isCarriedOn = charges.some(
        (later) =>
          later.amount.end > end &&
          later.amount.cents !== cents &&
          (isTotal(later.amount) || isSettled(later.amount.cents)) &&
          (later.run?.includes(amount) || Math.abs(later.amount.cents - cents) <= ROUNDING),
      );
      const score =
        (role === "payable" || role === "total" ? WEIGHTS[role] : 0) +
        WEIGHTS.addsUp * Number(addsUp) +
        WEIGHTS.settled * Number(isSettled(cents) && (changes.length > 0 || role !== undefined)) +
        WEIGHTS.repeated * Number(amounts.some((other) => other !== amount && other.cents === cents)) +
        WEIGHTS.last * Number(amount === charges.findLast((each) => isTotal(each.amount))?.amount) +
        WEIGHTS.carriedOn * Number(isCarriedOn);
      return { amount, addsUp: addsUp || isSettled(cents), score };
    })
    .sort((a, b) => b.score - a.score || Math.abs(b.amount.cents) - Math.abs(a.amount.cents));
  const [best, next] = distinctBy(ranked, ({ amount }) => amount.cents);
  if (!best) return {};

  const { amount: total, addsUp } = best;
  const net = nets.find(({ cents }) => taxes.some((tax) => cents + tax.cents === total.cents)) ?? nets.at(-1);
  const tax = taxes.find(({ cents }) => cents + (net?.cents ?? 0) === total.cents) ?? taxes.at(-1);
  const items = above(net ?? total).filter(({ role }) => role !== "carried");
  const isNear = (cents: number): boolean => Math.abs(cents - total.cents) <= ROUNDING;
  const isBorneOut =
    addsUp || above(total).some(({ cents }) => isNear(cents)) || (net && tax && isNear(net.cents + tax.cents));
  // A table may end its rows in their net, or in their gross.
  const linesAgree = [net?.cents, total.cents].some((cents) => cents !== undefined && runTo(cents, items, 1));
  const isItemised = items.length > 1 && items.every(({ box }) => box.line.boxes.length > 1);
  const doubts = [
    !isTotal(total) && !addsUp && GUESS,
    !isBorneOut &&
      items.length + Number(net !== undefined && tax !== undefined) * 2 > 1 &&
      "The lines and the tax do not add up to this total.",
    net && isItemised && !linesAgree && "The lines do not add up to the net amount.",
    next && next.score > 0 && best.score - next.score < WEIGHTS.rival && SEVERAL_VALUES,
  ];
  const balance = amounts.findLast((amount) => isBalance(amount));
  const isOneRate =
    taxes.every(({ cents }) => cents === tax?.cents) || sum([net, tax], (each) => each?.cents ?? 0) === total.cents;
  return {
    total: stated(
      total,
      doubts.find((doubt) => typeof doubt === "string"),
    ),
    net: net && stated(net, isBorneOut ? undefined : SEVERAL_VALUES),
    tax: tax && stated(tax, isOneRate ? undefined : SEVERAL_VALUES),
    balance: balance && stated(balance),
    currency: currencyIn(total, amounts, lines),
    addsUp,
  };
}
