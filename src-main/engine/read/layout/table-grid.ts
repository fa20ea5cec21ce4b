import { cutWhere, median } from "../../support/lists.ts";
import { hasAmounts, isAmount } from "./find-tables.ts";
import { type Box, centreOf, enclose, overlapAcross, widthOf } from "./geometry.ts";
import type { Cell, Line } from "./lines.ts";
import { STARTS_LOWER_CASE } from "./scripts.ts";

const MAX_HEADER_LINES = 8;

/** For each column, the lines of its cell. */
export type Row = Cell[][];

export interface Grid {
  header?: Row;
  rows: Row[];
}

/** The fullest rows set the columns. Others widen them or add one, but a cell across two of them does neither. */
function findColumns(lines: readonly Line[]): Box[] {
  const columns: Box[] = [];
  const rows = lines.filter((line) => line.cells.length > 1).sort((a, b) => b.cells.length - a.cells.length);
  for (const cell of rows.flatMap((row) => row.cells)) {
    const [column, another] = columns.filter((each) => overlapAcross(each, cell) > 0);
    if (!column) columns.push(enclose([cell]));
    else if (!another) Object.assign(column, enclose([column, cell]));
  }
  return columns.sort((a, b) => a.left - b.left);
}

function columnOf(cell: Cell, columns: readonly Box[]): number {
  const overlaps = columns.map((column) => overlapAcross(column, cell));
  return overlaps.indexOf(Math.max(...overlaps));
}

function headerLength(lines: readonly Line[]): number {
  const [first] = lines;
  const firstFigures = lines.findIndex(hasAmounts);
  if (!first || firstFigures === 0) return 0;
  if (firstFigures > 0 && firstFigures <= MAX_HEADER_LINES) {
    // Labels such as "Current assets:" stand between the header and the first figures.
    const labelsEnd = lines[firstFigures]?.cells[1]?.left ?? 0;
    return lines.slice(0, firstFigures).findLastIndex((line) => line.right > labelsEnd) + 1;
  }
  const face = first.cells.at(-1)?.face;
  const standsOut = lines.findIndex((line) => line.cells.at(-1)?.face !== face);
  if (first.cells.some(({ text }) => text.length > 40 || text.endsWith(":"))) return 0;
  if (standsOut > 0 && standsOut <= 3) return standsOut;
  return first.cells.length > 2 && lines.length > 2 && !/\d/.test(first.text) ? 1 : 0;
}

/** The columns that a header's cell stands over: the widest group on which it is centred, short of its neighbours. */
function columnsUnder(cell: Cell, line: Line, columns: readonly Box[]): number[] {
  const own = columnOf(cell, columns);
  const nearest = (column: Box): Cell =>
    line.cells.reduce((a, b) => (overlapAcross(b, column) > overlapAcross(a, column) ? b : a));
  const free = [...columns.entries()].filter(([index, column]) => index > 0 && nearest(column) === cell);
  for (let count = own > 0 ? free.length : 0; count > 1; count--) {
    for (let from = 0; from + count <= free.length; from++) {
      const group = free.slice(from, from + count);
      const box = enclose(group.map(([, column]) => column));
      const offCentre = Math.abs(centreOf(box) - centreOf(cell));
      const onOne =
        group.length === 2 && group.some(([, column]) => Math.abs(centreOf(column) - centreOf(cell)) < offCentre);
      if (offCentre < Math.max(1.5 * cell.size, 0.12 * widthOf(box)) && !onOne) return group.map(([index]) => index);
    }
  }
  return [own];
}

function toHeader(lines: readonly Line[], columns: readonly Box[]): Row {
  const header: Row = columns.map(() => []);
  for (const [index, line] of lines.entries()) {
    // Only a line with fewer cells than one below it can stand over several columns.
    const spans = lines.slice(index + 1).some((below) => below.cells.length > line.cells.length);
    for (const cell of line.cells) {
      for (const column of spans ? columnsUnder(cell, line, columns) : [columnOf(cell, columns)])
        header[column]?.push(cell);
    }
  }
  return header;
}

/** Joins the lines of a row whose cells wrap. */
function groupRows(lines: readonly Line[], columns: readonly Box[]): Line[][] {
  const pitches = lines.slice(1).map((line, index) => line.top - (lines[index]?.top ?? 0));
  const rowPitch = median(pitches);
  const labelWidth = widthOf(columns[0] ?? enclose(lines));
  return cutWhere(lines, (line, above, row) => {
    const pitch = line.top - above.top;
    if (pitch > 1.6 * line.size) return true;
    if (line.cells.some(isAmount) && row.some(hasAmounts)) return true;
    const [first] = line.cells;
    if (!first || pitch < 0.8 * line.size) return false;
    if (columnOf(first, columns) > 0) return false;
    if (
      line.cells.length > 1 &&
      row.some((each) => each.cells.length > 1) &&
      hasAmounts(line) === row.some(hasAmounts)
    ) {
      const wraps = STARTS_LOWER_CASE.test(first.text) && /^\p{Lu}.* /u.test(row[0]?.cells[0]?.text ?? "");
      return !wraps && pitch > 0.85 * rowPitch;
    }
    const labelGoesOn = above.cells.length === 1 && !/:.?$/.test(above.text) && above.face === first.face;
    const wasFull = widthOf(above) > Math.max(0.85 * labelWidth, 15 * above.size) && row.length === 1;
    return !(STARTS_LOWER_CASE.test(first.text) || (labelGoesOn && wasFull));
  });
}

export function toGrid(lines: readonly Line[]): Grid {
  const length = headerLength(lines);
  const body = lines.slice(length);
  const columns = findColumns(body.some((line) => line.cells.length > 1) ? body : lines);
  const rows = groupRows(body, columns).map((group) => {
    const row: Row = columns.map(() => []);
    for (const cell of group.flatMap((line) => line.cells)) row[columnOf(cell, columns)]?.push(cell);
    return row;
  });
  return { header: length > 0 ? toHeader(lines.slice(0, length), columns) : undefined, rows };
}
