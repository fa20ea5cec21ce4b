import { showValue } from "../../../../src-shared/show-value.ts";
import { wordsOf } from "../../text/facts/days.ts";
import type { Column, Dataset } from "../dataset/types.ts";

const ROWS_TRIED = 200;
const FEWEST_STEPS = 2;
/** Of the steps. The rest may lie between two statements. */
const AGREEING = 0.7;
const HALF_A_CENT = 0.005;

/** 1 or -1, for a column that moves by another's amount from each row to the next, down or up the table. */
function directionOf(column: Column, { columns, ledger }: Dataset): number | undefined {
  if (ledger) return column === ledger.balance ? 1 : undefined;
  if (column.format.type !== "number" || column.isSerial) return undefined;
  const amounts = columns.filter((other) => other !== column && other.format.type === "number");
  const steps = column.cells.slice(1, ROWS_TRIED).flatMap((cell, above) => {
    const before = column.cells[above] ?? null;
    return cell === null || before === null || cell === before ? [] : { above, size: Math.abs(cell - before) };
  });
  const [down = 0, up = 0] = [1, 0].map(
    (offset) =>
      steps.filter(({ above, size }) =>
        amounts.some(({ cells }) => Math.abs(Math.abs(cells[above + offset] ?? 0) - size) < HALF_A_CENT),
      ).length,
  );
  if (Math.max(down, up) < Math.max(FEWEST_STEPS, steps.length * AGREEING)) return undefined;
  return down >= up ? 1 : -1;
}

/** Known by its figures, whatever it is called. Its sum means nothing. */
export function isRunningBalance(column: Column, dataset: Dataset): boolean {
  return directionOf(column, dataset) !== undefined;
}

/** Where a running balance stands after the last of some rows: "£120.00 on 4 March 2025". */
export function closingOf(
  column: Column,
  dataset: Dataset,
  rows: readonly number[],
): { row: number; words: string } | undefined {
  // The last row is that of one account only.
  if ((dataset.ledger?.accounts.length ?? 0) > 1) return undefined;
  const days = dataset.columns.find(({ format }) => format.type === "date")?.cells;
  const direction = directionOf(column, dataset) ?? 1;
  const row = rows
    .filter((each) => column.cells[each] !== null)
    .sort((a, b) => (days?.[a] ?? 0) - (days?.[b] ?? 0) || direction * (a - b))
    .at(-1);
  if (row === undefined) return undefined;
  const day = days?.[row];
  const figure = showValue(column.cells[row], { ...column.format, grouped: true });
  return { row, words: day ? `${figure} on ${wordsOf(day)}` : figure };
}
