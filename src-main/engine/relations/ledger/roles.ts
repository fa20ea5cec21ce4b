// What a table's columns are for. The arithmetic decides where it can, and the header's words where it can't.
import { groupBy, sum } from "../../support/lists.ts";
import type { Column, Dataset } from "../../tables/dataset/types.ts";
import { currencyOf, signOf } from "../../text/facts/currencies.ts";
import { cents, oldestFirst, runThrough } from "./balance.ts";
import { nameIn } from "./counterparties.ts";
import type { Flow, Roles } from "./types.ts";
import { FLAGS, HEADERS, plain } from "./words.ts";

const ROWS_TRIED = 400;
const MOST_NUMBERS = 8;
const MOST_FLAGS = 12;
/** Of the places where a balance can be checked. */
const LEAST_AGREEING = 0.6;
const LEAST_CHECKS = 2;
const NAMES_SAMPLED = 200;
/** Beside the column with the most different names, one with this share of them describes the rows too. */
const TELLING_SHARE = 0.3;

/** Each source's first rows, the oldest first. */
type Sample = { row: number; day: number }[][];

function isCalled(role: keyof typeof HEADERS, { name }: Column): boolean {
  // The "in" of "Amount in EUR" says nothing of direction.
  return HEADERS[role].test(plain(name.replace(/\bin (?:[A-Z]{3}\b|\p{Sc}|euros?\b)/u, "")));
}

/** The currency that a header or a cell names by its sign or code. */
export function currencyIn(text: string): string | undefined {
  const [found] = (text.match(/[A-Z]{0,3}\p{Sc}|\b[A-Z]{3}\b|\bkr\b|zł|Kč/gu) ?? []).flatMap(
    (sign) => currencyOf(sign) ?? [],
  );
  return found && signOf(found);
}

function isMoney(column: Column): boolean {
  const { type, prefix = "", suffix = "", decimals = 0, clock } = column.format;
  if (type !== "number" || clock || column.isSerial) return false;
  if (currencyIn(`${prefix} ${suffix} ${column.name}`)) return true;
  // A capital after the figure marks its side.
  return /^(?: [SHCD])?$/.test(suffix) && (decimals > 0 || !/^(?:in|out|value)$/.test(plain(column.name)));
}

export function columnsOf(flow: Flow): Column[] {
  return "amount" in flow ? [flow.amount] : [flow.moneyIn, flow.moneyOut];
}

/** Money in is positive, as far as the columns show. Null where the row has no amount. */
export function amountAt(flow: Flow, row: number): number | null {
  if (!("amount" in flow)) {
    const [got = null, paid = null] = [flow.moneyIn.cells[row], flow.moneyOut.cells[row]];
    return got === null && paid === null ? null : Math.abs(got ?? 0) - Math.abs(paid ?? 0);
  }
  const { amount, fee, flag } = flow;
  const value = amount.cells[row] ?? null;
  if (value === null || !flag) return value === null ? null : value - (fee?.cells[row] ?? 0);
  const sign = flag.signs.get(flag.column.cells[row] ?? -1);
  return sign === undefined ? null : sign * Math.abs(value);
}

function sampleOf({ rows }: Dataset, date: Column): Sample {
  const first = rows.slice(0, ROWS_TRIED).map(({ source }, row) => ({ source, row, day: date.cells[row] ?? 0 }));
  return [...groupBy(first, ({ source }) => source).values()].map((own) => {
    const dated = own.filter(({ day }) => day > 0);
    return oldestFirst(dated)[0] === dated[0] ? own : own.toReversed();
  });
}

/** A column of few values, each of which goes with a rise of the balance or with a fall. */
function flagByBalance(column: Column, amount: Column, balance: Column, sample: Sample): Flow[] {
  const signs = new Map<number, number>();
  for (const own of sample)
    for (const [at, { row }] of own.entries()) {
      const change = cents((balance.cells[row] ?? Number.NaN) - (balance.cells[own[at - 1]?.row ?? -1] ?? Number.NaN));
      if (change && Math.abs(change) === cents(amount.cells[row] ?? 0))
        signs.set(column.cells[row] ?? -1, Math.sign(change));
    }
  // The first row has no balance before it.
  const [only] = signs;
  const isGuess = only?.[1] === -1 && signs.size === 1 && column.distinct === 2;
  if (isGuess) signs.set(1 - only[0], 1);
  const guess = isGuess ? `“${column.labels.texts[1 - only[0]]}” in ${column.name} was taken for money in.` : undefined;
  return new Set(signs.values()).size > 1 ? [{ amount, flag: { column, signs, guess } }] : [];
}

function flagByWords(texts: readonly Column[], amount: Column): Flow | undefined {
  const signOfFlag = (text: string): number =>
    text === "+" || FLAGS.in.test(plain(text)) ? 1 : -Number(text === "-" || FLAGS.out.test(plain(text)));
  const column = texts.find(
    ({ labels, distinct }) =>
      distinct <= MOST_FLAGS &&
      labels.texts.every(signOfFlag) &&
      labels.texts.some((text) => signOfFlag(text) < 0) &&
      // One letter alone may be a size or a grade.
      (distinct > 1 || (labels.texts[0]?.length ?? 0) > 1),
  );
  return column && { amount, flag: { column, signs: new Map(column.labels.texts.map(signOfFlag).entries()) } };
}

function flowByWords(numbers: readonly Column[], texts: readonly Column[], empty: readonly Column[]): Flow | undefined {
  const open = numbers.filter((column) => !isCalled("balance", column));
  const [moneyIn, moneyOut] = (["in", "out"] as const).map((way) =>
    [...open, ...empty].find((column) => isCalled(way, column) && !isCalled(way === "in" ? "out" : "in", column)),
  );
  if (moneyIn && moneyOut) {
    const both = moneyIn.cells.filter((cell, row) => cell && moneyOut.cells[row]).length;
    return both <= Math.max(1, moneyIn.cells.length / 10) ? { moneyIn, moneyOut } : undefined;
  }
  const named = open.filter((column) => isCalled("amount", column)).sort((a, b) => a.blanks - b.blanks);
  const [only, another] = open;
  const isMostlyOut = only && !another && only.format.decimals === 2 && only.negatives > only.cells.length / 2;
  const amount = named[0] ?? (isMostlyOut ? only : undefined);
  return amount && ((amount.negatives === 0 && flagByWords(texts, amount)) || { amount });
}

/** The columns that make a balance add up best. Of equals, the one that the header suggests. */
function flowByBalance(
  numbers: readonly Column[],
  texts: readonly Column[],
  sample: Sample,
  named: Flow | undefined,
): { flow: Flow; balance: Column } | undefined {
  const flags = texts
    .filter(({ distinct }) => texts.length > 1 && distinct > 1 && distinct <= MOST_FLAGS)
    .sort((a, b) => a.distinct - b.distinct);
  let best: { flow: Flow; balance: Column; score: number } | undefined;
  for (const balance of numbers) {
    if (named && columnsOf(named).includes(balance)) continue;
    const others = numbers.filter((column) => column !== balance);
    const pairs = others.flatMap((a) => others.flatMap((b) => (a === b ? [] : [[a, b] as const])));
    const flows: Flow[] = [
      ...(named ? [named] : []),
      ...others.flatMap((amount) =>
        amount.negatives > 0 ? [] : flags.flatMap((flag) => flagByBalance(flag, amount, balance, sample)),
      ),
      ...others.map((amount) => ({ amount })),
      ...pairs.map(([moneyIn, moneyOut]) => ({ moneyIn, moneyOut })),
      ...pairs.map(([amount, fee]) => ({ amount, fee })),
    ];
    for (const flow of flows) {
      const signs = flow === named || ("amount" in flow && !flow.flag) ? [1, -1] : [1];
      const runs = sample.map((own) => {
        const movements = own.map(({ row, day }) => ({
          day,
          amount: amountAt(flow, row) ?? 0,
          balance: balance.cells[row] ?? null,
        }));
        return signs
          .map((sign) => runThrough(movements, sign))
          .reduce((a, b) => (b.fails.length < a.fails.length ? b : a));
      });
      const agreeing = sum(runs, ({ checks, fails }) => checks - fails.length);
      const least = Math.max(LEAST_CHECKS, sum(runs, ({ checks }) => checks) * LEAST_AGREEING);
      if (balance.distinct < 2 || agreeing < least) continue;
      // Nothing checks a first row, so a column that is filled in there alone shows only by that.
      const score = agreeing * ROWS_TRIED + sample.flat().filter(({ row }) => amountAt(flow, row) !== null).length;
      if (score > (best?.score ?? 0)) best = { flow, balance, score };
    }
  }
  return best;
}

function describing(texts: readonly Column[]): Column[] {
  const scored = texts
    .map((column) => ({
      column,
      names: new Set(column.labels.texts.slice(0, NAMES_SAMPLED).map(nameIn).filter(Boolean)).size,
    }))
    .filter(({ names }) => names > 0)
    .sort((a, b) => b.names - a.names);
  const rank = (column: Column): number =>
    isCalled("party", column) && column.blanks < column.cells.length / 2 ? 2 : Number(isCalled("details", column));
  const most = scored[0]?.names ?? 0;
  return scored
    .filter(({ column, names }) => rank(column) > 0 || names === most || names >= Math.max(3, most * TELLING_SHARE))
    .map(({ column }) => column)
    .sort((a, b) => rank(b) - rank(a));
}

function isConstantInEachSource({ cells }: Column, { rows }: Dataset): boolean {
  return cells.every(
    (cell, row) => cell !== null && (cell === cells[row - 1] || rows[row]?.source !== rows[row - 1]?.source),
  );
}

/** Nothing for a table that has no days, no amounts or no descriptions. Whether it is a statement is still open. */
export function findRoles(dataset: Dataset): Roles | undefined {
  const columns = dataset.columns.filter((column) => column !== dataset.origin);
  const [date] = columns
    .filter(({ format, cells }) => format.type === "date" && cells.some((day) => day && day % 100 > 0))
    .sort((a, b) => a.blanks - b.blanks);
  const numbers = columns.filter(isMoney).slice(0, MOST_NUMBERS);
  if (!date || numbers.length === 0) return undefined;
  const texts = columns.filter(({ format, distinct }) => format.type === "text" && distinct > 0);
  const empty = columns.filter(({ distinct, unreadable }) => distinct === 0 && unreadable.size === 0);
  const named = flowByWords(numbers, texts, empty);
  const proved = flowByBalance(numbers, texts, sampleOf(dataset, date), named);
  const flow = proved?.flow ?? named;
  if (!flow) return undefined;
  const balance = proved?.balance ?? numbers.find((column) => isCalled("balance", column));
  // Stock and days of leave have a running balance too.
  const isOfMoney = columnsOf(flow).some(
    ({ name, format }) => format.decimals || currencyIn(`${name} ${format.prefix} ${format.suffix}`),
  );
  if (!isOfMoney && !named) return undefined;

  const category = [...texts, ...empty].find((column) => isCalled("category", column));
  const [currency] = texts
    .filter(({ labels, blanks }) => blanks <= dataset.rows.length / 10 && labels.texts.every(currencyOf))
    .sort((a, b) => a.distinct - b.distinct);
  const accounts = columns.filter(
    (column) => column.format.type !== "date" && column.blanks === 0 && isCalled("account", column),
  );
  const account =
    accounts.find(
      (column) => isCalled("accountName", column) && column.distinct <= Math.min(MOST_FLAGS, dataset.rows.length / 2),
    ) ?? accounts.find((column) => isConstantInEachSource(column, dataset));
  const taken = [category, currency, account, "amount" in flow ? flow.flag?.column : undefined];
  const [main = category, ...more] = describing(texts.filter((column) => !taken.includes(column)));
  return (
    main && { date, flow, balance, addsUp: proved !== undefined, texts: [main, ...more], category, account, currency }
  );
}
