import type { Block } from "../../../../src-shared/document.ts";
import { encodeRow } from "../../read/base/tables/row-text.ts";
import type { Range } from "../../text/ranges.ts";

export interface CellRange extends Range {
  /** From 0. */
  column: number;
}

/** A table's row in a text, or as much of it as the text holds. */
export interface Row extends Range {
  /** Empty where its table has no header. */
  columns: readonly string[];
  /** Those that are not empty. */
  cells: CellRange[];
}

/** Only its length, where a cell lies just where the one before it leads one to expect. */
type PackedCell = number | [column: number, start: number, length: number];
/** Rows as they are stored. A table's column names stand before its rows, unless they are those of its passage. */
export type PackedRows = (PackedCell[] | { columns: readonly string[] })[];

const BETWEEN = { cells: " | ".length, rows: "\n".length };

/** A block's cells within `[0, length)` of a text in which the block starts at `offset`. */
export function cellRanges(block: Block, columns: readonly string[], offset: number, length: number): CellRange[] {
  const { cells = [] } = block;
  // A line that fills only the first column is a title or a paragraph, set in a table.
  if (cells.findLastIndex(Boolean) < 1) return [];
  const { text, starts } = encodeRow(cells, columns);
  // An earlier reader may have written the row in another way.
  if (text !== block.text) return [];
  const ranges: CellRange[] = [];
  cells.forEach((cell, column) => {
    const from = offset + (starts[column] ?? 0);
    const [start, end] = [Math.max(0, from), Math.min(length, from + cell.length)];
    if (start < end) ranges.push({ start, end, column });
  });
  return ranges;
}

export function packRows(rows: readonly Pick<Row, "columns" | "cells">[], columns: readonly string[] = []): PackedRows {
  const packed: PackedRows = [];
  let [names, lineStart] = [columns, 0];
  for (const row of rows) {
    if (row.columns !== names && row.columns.length + names.length > 0) packed.push({ columns: row.columns });
    names = row.columns;
    packed.push(
      row.cells.map(({ start, end, column }, at): PackedCell => {
        const before = row.cells[at - 1];
        const isNext = before
          ? column === before.column + 1 && start === before.end + BETWEEN.cells
          : column === 0 && start === lineStart;
        return isNext ? end - start : [column, start, end - start];
      }),
    );
    lineStart = (row.cells.at(-1)?.end ?? 0) + BETWEEN.rows;
  }
  return packed;
}

export function unpackRows(packed: PackedRows, text: string, columns: readonly string[] = []): Row[] {
  const rows: Row[] = [];
  let [names, lineStart] = [columns, 0];
  for (const entry of packed) {
    if (!Array.isArray(entry)) {
      names = entry.columns;
      continue;
    }
    let next = { column: 0, start: lineStart };
    const cells = entry.map((cell): CellRange => {
      const [column, start, length] = typeof cell === "number" ? [next.column, next.start, cell] : cell;
      next = { column: column + 1, start: start + length + BETWEEN.cells };
      return { start, end: start + length, column };
    });
    const [first, last] = [cells[0]?.start ?? 0, cells.at(-1)?.end ?? 0];
    const lineEnd = text.indexOf("\n", last);
    const start = text.lastIndexOf("\n", first) + 1;
    rows.push({ start, end: lineEnd < 0 ? text.length : lineEnd, columns: names, cells });
    lineStart = last + BETWEEN.rows;
  }
  return rows;
}

/** The same rows, with the halves of one that was cut between passages put together. */
export function mendRows(rows: readonly Row[]): Row[] {
  const mended: Row[] = [];
  for (const row of rows) {
    const half = mended.at(-1);
    if (!half || half.end < row.start) {
      mended.push(row);
      continue;
    }
    const [last, first] = [half.cells.at(-1), row.cells[0]];
    const cells =
      last && first?.column === last.column
        ? [...half.cells.slice(0, -1), { ...last, end: first.end }, ...row.cells.slice(1)]
        : [...half.cells, ...row.cells];
    mended[mended.length - 1] = { ...half, end: row.end, cells };
  }
  return mended;
}
