import { filledCells, isValue } from "./header.ts";
import type { SheetRow } from "./sheet-tables.ts";

const ROWS_SAMPLED = 30;
const MOST_TABLES = 50;

/** The rows that have anything in these columns, with those cells alone. */
function within(rows: readonly SheetRow[], from: number, to = Number.POSITIVE_INFINITY): SheetRow[] {
  return rows.flatMap(({ values, merged, ...row }) => {
    const cells = row.cells.slice(from, to);
    while (cells.at(-1) === "") cells.pop();
    const ownValues = values?.slice(from, to);
    const ownMerged = merged?.filter((at) => at >= from && at < to).map((at) => at - from);
    if (cells.length === 0) return [];
    return {
      ...row,
      cells,
      ...(ownValues?.length && { values: ownValues }),
      ...(ownMerged?.length && { merged: ownMerged }),
    };
  });
}

const isWide = ({ cells }: SheetRow): boolean => filledCells(cells).length > 1;
const hasFigures = (rows: readonly SheetRow[]): boolean => rows.some(({ cells }) => cells.slice(1).some(isValue));

/** An empty column may also be mere spacing in one table. Then what follows it shares that table's rows, or has no labels. */
function areApart(left: readonly SheetRow[], right: readonly SheetRow[]): boolean {
  const [leftTop, rightTop] = [left.find(isWide), right.find(isWide)];
  if (!leftTop || !rightTop || !hasFigures(right)) return false;
  const body = right.filter(({ number }) => number > rightTop.number);
  const labels = body.slice(0, ROWS_SAMPLED).map(({ cells }) => cells[0] ?? "");
  const hasLabels = labels.filter((label) => label && !isValue(label)).length * 2 > labels.length;
  const hasDays = labels.filter((label) => /^\d{1,4}([-./])\d\d?\1\d{2,4}$/.test(label)).length * 2 > labels.length;
  if (!hasLabels && !hasDays) return false;
  if (leftTop.cells[0] === rightTop.cells[0]) return true;
  if (!hasFigures(left)) return false;
  const sharesAName = rightTop.cells.some((name) => name && leftTop.cells.includes(name));
  const haveTitles = left[0] !== leftTop && right[0] !== rightTop;
  const [leftEnd = 0, rightEnd = 0] = [left.at(-1)?.number, right.at(-1)?.number];
  const isUnbroken = rightEnd - rightTop.number <= body.length + 1;
  const hasOwnRows =
    leftTop.number !== rightTop.number || rightEnd > leftEnd || (rightEnd < leftEnd && isUnbroken && hasLabels);
  return sharesAName || haveTitles || hasOwnRows;
}

/** Where a header begins anew, with its first two names. */
function restartsIn(rows: readonly SheetRow[]): number[] {
  const names = rows.slice(0, ROWS_SAMPLED).find(({ cells }) => cells[0] && cells[1])?.cells ?? [];
  const restarts = (name: string, at: number): boolean => at > 1 && name === names[0] && names[at + 1] === names[1];
  return names.some(isValue) ? [] : names.flatMap((name, at) => (restarts(name, at) ? at : []));
}

/** Parts the tables that stand side by side. `afterEmpty` are the places of the columns that follow an empty one. */
export function sideBySide(rows: SheetRow[], afterEmpty: readonly number[]): SheetRow[][] {
  const gaps = [...new Set([...afterEmpty, ...restartsIn(rows)])].sort((a, b) => a - b).slice(0, MOST_TABLES);
  const cuts = [0];
  for (const [index, gap] of gaps.entries())
    if (areApart(within(rows, gaps[index - 1] ?? 0, gap), within(rows, gap, gaps[index + 1]))) cuts.push(gap);
  return cuts.length === 1 ? [rows] : cuts.map((from, index) => within(rows, from, cuts[index + 1]));
}
