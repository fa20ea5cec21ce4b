import { cutWhere, median } from "../../support/lists.ts";
import { hasAmounts, isAmount } from "./find-tables.ts";
import { type Box, enclose, widthOf } from "./geometry.ts";
import type { Cell, Line } from "./lines.ts";
import { STARTS_LOWER_CASE } from "./scripts.ts";
import { columnOf, findColumns, withEmptyColumns, withSectionNames } from "./table-columns.ts";
import { headerLength, isForm, toHeader } from "./table-header.ts";

/** For each column, the lines of its cell. */
export type Row = Cell[][];

export interface Grid {
  header?: Row;
  rows: Row[];
}

/** Joins the lines of a row whose cells wrap. */
export function groupRows(lines: readonly Line[], columns: readonly Box[]): Line[][] {
  const pitches = lines.slice(1).map((line, index) => line.top - (lines[index]?.top ?? 0));
  const rowPitch = median(pitches);
  const labelWidth = widthOf(columns[0] ?? enclose(lines));
  return cutWhere(lines, (line, above, row) => {
    const pitch = line.top - above.top;
    if (pitch > 1.6 * Math.max(line.size, above.size)) return true;
    if (line.cells.some(isAmount) && row.some(hasAmounts)) return true;
    const [first] = line.cells;
    if (first && isForm(line) && columnOf(first, columns) === 0 && row.some(isForm)) return true;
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

export function toGrid(lines: readonly Line[], rules: readonly Box[]): Grid {
  const length = headerLength(lines, rules);
  const body = lines.slice(length);
  const filled = findColumns(body.some((line) => line.cells.length > 1) ? body : lines);
  const columns = length > 0 ? withEmptyColumns(filled, lines.slice(0, length)) : withSectionNames(filled, body);
  const rows = groupRows(body, columns).map((group) => {
    const row: Row = columns.map(() => []);
    for (const cell of group.flatMap((line) => line.cells)) row[columnOf(cell, columns)]?.push(cell);
    return row;
  });
  return { header: length > 0 ? toHeader(lines.slice(0, length), columns, rules) : undefined, rows };
}
