import type { Place } from "../../../src-shared/document.ts";
import type { CellRange, Row } from "../library/passages/table-rows.ts";
import { overlaps, type Range } from "../text/ranges.ts";

/** A text, and which stretches of it are rows. */
export interface WithRows {
  text: string;
  rows?: readonly Row[];
}

/** A cell, or the part of one that lies in some stretch. Its range is in the whole text. */
export interface RowCell extends CellRange {
  text: string;
  /** Its column's name. */
  name?: string;
}

/** Whether a place is a row of a file that is a table, and not of one that is attached in a mailbox. */
export function isInTableFile({ row, message }: Place): boolean {
  return row !== undefined && message === undefined;
}

/** The cells that a stretch holds. Nothing, unless it lies in one row. */
export function cellsIn({ text, rows = [] }: WithRows, stretch: Range): RowCell[] | undefined {
  const row = rows.find((each) => overlaps(each, stretch));
  if (!row || `${text.slice(stretch.start, row.start)}${text.slice(row.end, stretch.end)}`.trim()) return undefined;
  return row.cells.flatMap((cell) => {
    if (!overlaps(cell, stretch)) return [];
    const [start, end] = [Math.max(cell.start, stretch.start), Math.min(cell.end, stretch.end)];
    const name = row.columns[cell.column];
    return { start, end, column: cell.column, text: text.slice(start, end), ...(name && { name }) };
  });
}

/** Whether cells only name their columns. */
export function isHeader(cells: readonly RowCell[] = []): boolean {
  return cells.length > 0 && cells.every(({ text, name }) => text === name);
}

/** "Item: Bolts; Price: 4" for a row, whose cells mean little without their columns. Prose stays as it is. */
export function inWords({ text, cells }: { text: string; cells?: readonly Pick<RowCell, "text" | "name">[] }): string {
  if (!cells?.length) return text;
  return cells
    .map((cell) => (cell.name && cell.name !== cell.text ? `${cell.name}: ${cell.text}` : cell.text))
    .join("; ");
}
