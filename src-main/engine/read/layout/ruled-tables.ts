import { groupBy, sum } from "../../support/lists.ts";
import { isField, isHeader, isValue } from "../base/tables/header.ts";
import { isAmount } from "./find-tables.ts";
import { type Box, enclose, type Fragment, heightOf, middleOf } from "./geometry.ts";
import { type Compartment, compartmentAt, findLattices, type Lattice } from "./lattice.ts";
import { byHeight, type Cell, joinCells, type Line, toLines } from "./lines.ts";
import { type Grid, groupRows, type Row } from "./table-grid.ts";

/** More is a column of a page that is set in frames. */
const LONGEST_CELL = 1500;
const MOST_HEADER_BANDS = 4;

/** A table whose cells are told by its rules. A caption or notes in its frame are left to be read as text. */
export interface RuledTable {
  box: Box;
  fragments: Fragment[];
  grid: Grid;
}

interface Filled extends Compartment {
  lines: Line[];
}

const rowsCovered = (cells: readonly Filled[]): [number, number] => [
  Math.min(...cells.map(({ rows }) => rows[0])),
  Math.max(...cells.map(({ rows }) => rows[1])),
];
const textOf = (cell: readonly Cell[]): string => cell.map(({ text }) => text).join(" ");
const faceOf = (row: Row): string | undefined => row.findLast((cell) => cell.length > 0)?.[0]?.face;

/** Whether the rules part all the columns. Where they only group them, the text says more. */
function partsColumns({ xs }: Lattice, cells: readonly Filled[]): boolean {
  const lines = cells.flatMap(({ lines, columns }) => lines.map((line) => ({ line, columns })));
  const spills = ({ line, columns: [from, to] }: (typeof lines)[number]): boolean =>
    line.left < (xs[from] ?? 0) - line.size || line.right > (xs[to] ?? 0) + line.size;
  const holdsColumns = ({ line }: (typeof lines)[number]): boolean => line.cells.slice(1).some(isAmount);
  return (
    cells.every((cell) => sum(cell.lines, ({ text }) => text.length) < LONGEST_CELL) &&
    lines.filter(spills).length <= 0.1 * lines.length &&
    lines.filter(holdsColumns).length <= 0.1 * lines.length &&
    lines.filter(({ line }) => line.cells.length > 1).length <= 0.3 * lines.length
  );
}

/** The row after those that name the columns: the first, and those that divide its cells. */
function endOfHeader(cells: readonly Filled[], first: number, bandAt: (row: number) => Row): number {
  let end = first + 1;
  for (let row = first; row < Math.min(end, first + MOST_HEADER_BANDS); row++) {
    const own = cells.filter(({ rows }) => rows[0] === row);
    const below = cells.filter(({ rows }) => rows[0] === row + 1);
    const isDivided = ({ columns: [from, to] }: Filled): boolean =>
      below.filter(({ columns }) => columns[0] >= from && columns[1] <= to).length > 1;
    const hasFigures = below.some(({ lines }) => lines.some(isAmount));
    if (own.some(isDivided) && !hasFigures) end = Math.max(end, row + 2);
  }
  const [names, below] = [bandAt(end - 1), bandAt(end)];
  if (cells.every(({ rows }) => rows[0] < end) || isField(names.map(textOf))) return first;
  const standsOut = faceOf(names) !== faceOf(below) && !names.flat().some(isAmount);
  // In two columns, the first row is as often a label and its value.
  const couldBe = isHeader(names.map(textOf), below.map(textOf)) && (names.length > 2 || below.flat().some(isAmount));
  return end > first + 1 || standsOut || couldBe ? end : first;
}

/** Between two rules there is one row, unless only the columns are ruled, as on a statement. */
function rowsOf(band: Row, columns: readonly Box[], isOnly: boolean): Row[] {
  const lines = byHeight(band.flat().flatMap(({ fragments }) => fragments)).map((level) => {
    const cells = band.flat().filter(({ fragments }) => fragments.some((each) => level.includes(each)));
    return { ...joinCells(cells), cells };
  });
  const filled = band.filter((cell) => cell.length > 0);
  const [labels = []] = filled;
  const counted = lines.filter(
    ({ cells }) => cells.slice(1).some(({ text }) => isValue(text)) && labels.includes(cells[0] as Cell),
  );
  const isList = isOnly && lines.filter(({ cells }) => cells.length >= Math.max(2, filled.length)).length > 1;
  if (counted.length < 2 && !isList) return [band];
  return groupRows(lines, columns).map((group) =>
    band.map((cell) => cell.filter((line) => group.some(({ cells }) => cells.includes(line)))),
  );
}

/** A cell that reaches down over several rows stands in each, unless it holds a line for each. */
function linesBetween({ lines, rows }: Filled, top = 0, bottom = 0): Cell[] {
  const whole = lines.map((line) => joinCells(line.cells));
  const isOneText =
    whole.length === 1 ||
    (!whole.some(isAmount) && whole.length <= 3 && heightOf(enclose(whole)) < 1.25 * sum(whole, heightOf));
  if (rows[1] - rows[0] === 1 || isOneText) return whole;
  return whole.filter((line) => middleOf(line) > top && middleOf(line) <= bottom);
}

/** The compartments that hold text, without those across the whole frame above and below the table. */
function filledIn(lattice: Lattice, fragments: readonly Fragment[]): Filled[] {
  const all = [...groupBy(fragments, (fragment) => compartmentAt(lattice, fragment))].flatMap(
    ([compartment, held]): Filled[] => (compartment ? [{ ...compartment, lines: toLines(held) }] : []),
  );
  const [first, last] = rowsCovered(all.filter(({ columns: [from, to] }) => to - from < lattice.xs.length - 1));
  return all.filter(({ rows }) => rows[0] >= first && rows[0] < last).sort((a, b) => a.rows[0] - b.rows[0]);
}

/** A chart's grid is mostly empty. */
function isFilledEnough({ xs }: Lattice, cells: readonly Filled[]): boolean {
  const [first, last] = rowsCovered(cells);
  const rows = new Set(cells.map((cell) => cell.rows[0])).size;
  return cells.length >= Math.max(3, 0.25 * rows * (xs.length - 1)) && rows >= Math.max(2, 0.3 * (last - first));
}

function toTable(lattice: Lattice, fragments: readonly Fragment[]): RuledTable | undefined {
  const { xs, ys, box } = lattice;
  const cells = filledIn(lattice, fragments);
  const starts = [...new Set(cells.map(({ columns }) => columns[0]))].sort((a, b) => a - b);
  if (starts.length < 2 || !isFilledEnough(lattice, cells) || !partsColumns(lattice, cells)) return undefined;
  const byColumn = groupBy(cells, ({ columns }) => columns[0]);
  const bandAt = (row: number, from: number): Row =>
    starts.map((at) => {
      const cell = byColumn.get(at)?.find(({ rows }) => from <= rows[0] && rows[0] <= row && row < rows[1]);
      return cell ? linesBetween(cell, ys[row], ys[row + 1]) : [];
    });
  const [first, last] = rowsCovered(cells);
  const firstOfBody = endOfHeader(cells, first, (row) => bandAt(row, first));
  const header = starts.map((at) =>
    cells
      .filter(({ rows, columns }) => rows[0] < firstOfBody && columns[0] <= at && at < columns[1])
      .flatMap(({ lines }) => lines.map((line) => joinCells(line.cells))),
  );
  const bands = Array.from({ length: last - firstOfBody }, (_, at) => bandAt(firstOfBody + at, firstOfBody));
  // A row that only repeats cells from above is none.
  const body = bands.filter((band, at) =>
    band.some(
      (cell, column) => cell.length > 0 && cell[0]?.fragments[0] !== bands[at - 1]?.[column]?.[0]?.fragments[0],
    ),
  );
  const columns = starts.map((at, index) => ({
    ...box,
    left: xs[at] ?? 0,
    right: xs[starts[index + 1] ?? -1] ?? box.right,
  }));
  const rows = body.flatMap((band) => rowsOf(band, columns, body.length === 1));
  const held = cells.flatMap(({ lines }) => lines.flatMap((line) => line.fragments));
  return { box: enclose(held), fragments: held, grid: { header: firstOfBody > first ? header : undefined, rows } };
}

export function findRuledTables(fragments: readonly Fragment[], rules: readonly Box[]): RuledTable[] {
  const free = new Set(fragments);
  return findLattices(rules).flatMap((lattice) => {
    const table = toTable(lattice, [...free]);
    for (const fragment of table?.fragments ?? []) free.delete(fragment);
    return table ?? [];
  });
}
