import type { Condition } from "../../../../src-shared/contract/tables.ts";
import { type Day, wordsOf } from "../../text/facts/days.ts";
import type { Column } from "../dataset/types.ts";
import { Compiler } from "../query/compile.ts";
import type { OpenDataset } from "../query/results.ts";

export function rowsWhere({ dataset, store }: OpenDataset, where: readonly Condition[], unsigned?: string): number[] {
  return store.rowsWhere(new Compiler(dataset, { unsigned }).where(where));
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
