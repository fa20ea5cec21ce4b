import type { Condition } from "../../../../src-shared/contract/tables.ts";
import { type Day, wordsOf } from "../../text/facts/days.ts";
import type { Column, Dataset } from "../dataset/types.ts";
import { Compiler } from "../query/compile.ts";
import type { OpenDataset } from "../query/results.ts";
import { ORDINARY_KINDS } from "./vocabulary.ts";

export function rowsWhere({ dataset, store }: OpenDataset, where: readonly Condition[], unsigned?: string): number[] {
  return store.rowsWhere(new Compiler(dataset, { unsigned }).where(where));
}

/** A ledger's spending and income, which leave out transfers, card repayments and refunds. None for another table. */
export function flowsOf({ ledger }: Dataset): { name: string; column: Column; kind: Condition }[] {
  if (!ledger) return [];
  const kind = (flow: "out" | "in"): Condition => ({
    column: ledger.kind.name,
    test: "is",
    values: [ORDINARY_KINDS[flow]],
  });
  return [
    { name: "spending", column: ledger.moneyOut, kind: kind("out") },
    { name: "income", column: ledger.moneyIn, kind: kind("in") },
  ];
}

/** The first and the last of some rows' days, and the rows that have them. */
export function spanOfRows(
  { cells }: Column,
  rows: readonly number[],
): { from: Day; to: Day; ends: number[]; words: string } | undefined {
  const dated = rows.filter((row) => cells[row]).sort((a, b) => (cells[a] ?? 0) - (cells[b] ?? 0));
  const ends = [...new Set([dated[0], dated.at(-1)])].flatMap((row) => row ?? []);
  const [from, to = from] = ends.map((row) => cells[row]);
  if (!from || !to) return undefined;
  return { from, to, ends, words: from === to ? `of ${wordsOf(from)}` : `from ${wordsOf(from)} to ${wordsOf(to)}` };
}
