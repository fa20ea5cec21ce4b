import type { Block } from "../../../../../src-shared/document.ts";
import type { DocumentBuilder } from "../builder.ts";
import {
  contrasts,
  filledCells,
  isField,
  isHeader,
  isSecondHeader,
  isValue,
  joinHeaders,
  withGroups,
} from "./header.ts";

const MOST_TITLE_ROWS = 15;
const ROWS_SAMPLED = 10;
const LONGEST_TITLE = 150;

export interface SheetRow extends Pick<Block, "values" | "merged" | "hidden"> {
  /** As the spreadsheet numbers it. */
  number: number;
  cells: string[];
}

function differInKind(cells: readonly string[], other: readonly string[]): boolean {
  return cells.length !== other.length || contrasts(cells, other);
}

/** The rows that show how wide a table is stop at an empty row, unless that comes straight after `index`. */
function rowsSampledAfter(rows: readonly SheetRow[], index: number): number {
  let count = 1;
  while (count < ROWS_SAMPLED && rows[index + count + 1]?.number === (rows[index + count]?.number ?? 0) + 1) count++;
  return count;
}

/** Where the header is, if a table starts at row `start`. `current` is the header of the table above, if there is one. */
function headerFrom(rows: readonly SheetRow[], start: number, current?: readonly string[]): number | undefined {
  const [previous, first, second] = [rows[start - 1], rows[start], rows[start + 1]];
  const repeatsHeader = current?.length && current.every((name, at) => name === second?.cells[at]);
  if (repeatsHeader && filledCells(first?.cells ?? []).length === 1) return start + 1;
  if (previous && previous.number + 1 === first?.number) return undefined;
  const ahead = rows.slice(start, start + MOST_TITLE_ROWS + ROWS_SAMPLED).map((row) => row.cells);
  const widths = ahead.map((cells) => filledCells(cells).length);
  for (const [at, cells] of ahead.slice(0, MOST_TITLE_ROWS).entries()) {
    const below = ahead[at + 1];
    if (!below) return undefined;
    const [width = 0, ...widthsBelow] = widths.slice(at, at + 1 + rowsSampledAfter(rows, start + at));
    const isTitle = width === 1 || width < 0.6 * Math.max(...widthsBelow) || isField(cells);
    if (isTitle) continue;
    if (!isHeader(cells, below)) return undefined;
    // An empty row inside a table is common, so a second header must stand out from the rows around it.
    const standsOut = contrasts(cells, below) && (at > 0 || !previous || differInKind(cells, previous.cells));
    return !current || standsOut ? start + at : undefined;
  }
  return undefined;
}

/** A first record may be all words too. A header's second row is merged with the first, or names a column that it left open. */
function hasSecondRow(rows: readonly SheetRow[], header: number): boolean {
  const [top, next, below] = rows.slice(header, header + 3);
  if (!top || !next || !isSecondHeader(top.cells, next.cells, below?.cells)) return false;
  return (
    next.merged !== undefined ||
    next.cells.some((cell, at) => at > 0 && cell && !top.cells[at] && isValue(below?.cells[at] ?? ""))
  );
}

function addTitles(builder: DocumentBuilder, titles: readonly SheetRow[], level: number): void {
  const { place } = builder;
  for (const [index, { number, cells }] of titles.entries()) {
    const filled = filledCells(cells);
    const text = filled.join(" ");
    builder.place = { ...place, row: number };
    const isName = filled.length === 1 && text.length <= LONGEST_TITLE && /^[\p{L}\d]/u.test(text) && !isValue(text);
    if (index === 0 && isName) builder.heading(level, text);
    else builder.add("paragraph", text);
  }
  builder.place = place;
}

/** Adds rows as one table, or as several that stand one under the other. Their titles are headings of this `level`. */
export function addSheetTables(builder: DocumentBuilder, rows: readonly SheetRow[], level: number): void {
  let [table, current]: [number?, string[]?] = [];
  for (let at = 0; at < rows.length; at++) {
    const top = headerFrom(rows, at, current);
    if (top !== undefined) {
      const header = hasSecondRow(rows, top) ? top + 1 : top;
      const above = header > at ? rows[header - 1]?.cells : undefined;
      addTitles(builder, rows.slice(at, header), level);
      current = rows[header]?.cells ?? [];
      // An upper row with few names passes for a title, but it names the labels' column.
      const namesLabels = above?.[0] && !current[0] && rows[header + 1]?.cells[0];
      const isLower = above && (header > top || (namesLabels && filledCells(above).length > 1 && !isField(above)));
      table = builder.table(isLower ? joinHeaders(current, above) : (withGroups(current, above) ?? current));
      at = header;
    }
    table ??= builder.table([]);
    current ??= [];
    const { number, cells, ...details } = rows[at] as SheetRow;
    builder.row(table, cells, { row: number, ...details });
  }
}
