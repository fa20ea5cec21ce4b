// Turns a statement's rows into movements of money.
import type { Block } from "../../../../src-shared/document.ts";
import { sum } from "../../support/lists.ts";
import type { Column } from "../../tables/dataset/types.ts";
import { readNumber } from "../../text/facts/numbers.ts";
import { cents, oldestFirst } from "./balance.ts";
import { amountAt, columnsOf } from "./roles.ts";
import type { Entry, Flow, Format } from "./types.ts";
import { HEADERS, plain, TRANSFER } from "./words.ts";

const MARKED = /^(.*\d.*?) ?(?:(CR|Cr|C|H)|DR|Dr|D|S)$/;
const WORDS_IN_A_LABEL = 7;

export interface PlacedEntry extends Entry {
  block: number;
}

export interface Entries {
  /** The oldest first. */
  entries: PlacedEntry[];
  /** How many rows have an amount or a day that can't be read. */
  unread: number;
  /** How many have neither an amount nor a balance. */
  empty: number;
  /** Whether the file says of each row which way the money went. Signs alone may go either way. */
  isMarked: boolean;
}

export function textAt({ format, labels, cells }: Column, row: number): string {
  return format.type === "text" ? (labels.texts[cells[row] ?? -1] ?? "") : String(cells[row] ?? "");
}

/** The amount of a cell such as `450.00 CR` or `12,50 S`. */
function markedAmount(column: Column, row: number, block: Block | undefined): number | undefined {
  const unread = column.unreadable.get(row);
  const [own, ...others] = [block?.cells?.[column.at], ...(block?.cells ?? [])];
  for (const cell of unread ? [unread] : own && readNumber(own) !== undefined ? [own] : others) {
    const [, figure = "", credit] = MARKED.exec(cell ?? "") ?? [];
    const size = figure && Math.abs(readNumber(figure, column.mark) ?? 0);
    if (size && (unread || size === Math.abs(column.cells[row] ?? 0))) return credit ? size : -size;
  }
  return undefined;
}

function amountsOf(
  flow: Flow,
  rows: readonly number[],
  blockOf: (row: number) => Block | undefined,
): [(number | null)[], boolean] {
  if (!("amount" in flow)) {
    // Some banks print money out with a minus. The odd sign in a column is a reversal.
    const [inSign = 1, outSign = 1] = [flow.moneyIn, flow.moneyOut].map(({ cells }) =>
      sum(rows, (row) => Math.sign(cells[row] ?? 0)) < 0 ? -1 : 1,
    );
    const amountOf = (row: number): number =>
      inSign * (flow.moneyIn.cells[row] ?? 0) - outSign * (flow.moneyOut.cells[row] ?? 0);
    return [rows.map((row) => (amountAt(flow, row) === null ? null : amountOf(row))), true];
  }
  const amounts = rows.map((row) => amountAt(flow, row));
  const marked = flow.flag ? [] : rows.map((row) => markedAmount(flow.amount, row, blockOf(row)));
  if (!marked.some(Boolean)) return [amounts, flow.flag !== undefined];
  // Where only one side is marked, the rest is the other.
  const unmarked = marked.some((amount) => amount && amount > 0) ? -1 : 1;
  return [amounts.map((amount, at) => marked[at] ?? (amount === null ? null : unmarked * Math.abs(amount))), true];
}

function speaksOfABalance({ text }: Entry): boolean {
  const label = plain(text);
  return HEADERS.balance.test(label) && !TRANSFER.test(label) && label.split(" ").length <= WORDS_IN_A_LABEL;
}

/** A balance or a total may stand among the rows, in any language, with its figure in a column of amounts. */
function isSummary(entry: PlacedEntry, all: readonly PlacedEntry[], { roles: { flow, date } }: Format): boolean {
  if (entry.amount === 0 && entry.balance !== null) return true;
  if (speaksOfABalance(entry)) {
    // A shop may have the word in its name, but is then paid, and seldom at both ends.
    const isPair = all.some((other) => other !== entry && speaksOfABalance(other) && other.text !== entry.text);
    if (entry.balance === null ? entry.amount > 0 || isPair : Math.abs(entry.balance) === Math.abs(entry.amount))
      return true;
  }
  const hasBothSides = !("amount" in flow) && columnsOf(flow).every(({ cells }) => cells[entry.row]);
  const isBare = hasBothSides || date.cells[entry.row] === null;
  return isBare && all.length > 2 && cents(sum(all, ({ amount }) => amount)) === 2 * cents(entry.amount);
}

export function entriesOf(format: Format, rows: readonly number[], blocks: readonly Block[]): Entries {
  const { date, flow, balance, texts } = format.roles;
  const blockAt = (row: number): number => format.dataset.rows[row]?.block ?? -1;
  const [amounts, isMarked] = amountsOf(flow, rows, (row) => blocks[blockAt(row)]);
  let [day, unread, empty] = [0, 0, 0];
  const all = rows.flatMap((row, at): PlacedEntry[] => {
    // A day may be printed on its first row alone.
    day = date.cells[row] ?? day;
    const amount = amounts[at] ?? null;
    const isWritten = columnsOf(flow).some(({ cells, unreadable }) => cells[row] || unreadable.has(row));
    if (amount === null || date.unreadable.has(row)) {
      if (isWritten) unread++;
      else if ((balance?.cells[row] ?? null) === null) empty++;
      return [];
    }
    const text = texts
      .map((column) => textAt(column, row))
      .filter(Boolean)
      .join(" ");
    return [{ row, block: blockAt(row), day, amount, balance: balance?.cells[row] ?? null, text }];
  });
  const movements = all.filter((entry, at) => (at > 0 && at < all.length - 2) || !isSummary(entry, all, format));
  const dated = movements.filter((entry) => entry.day > 0);
  return { entries: oldestFirst(dated), unread: unread + movements.length - dated.length, empty, isMarked };
}
