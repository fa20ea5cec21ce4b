import type { Block } from "../../../../../src-shared/document.ts";
import type { DocumentBuilder } from "../builder.ts";
import { cleanText } from "../clean.ts";
import { tooLarge } from "../problems.ts";
import { contrasts, filledCells, isField, isHeader, isSecondHeader, isValue, withGroups } from "./header.ts";

const MOST_CELLS = 30_000_000;
const MOST_TITLE_ROWS = 15;
const ROWS_SAMPLED = 10;
const LONGEST_TITLE = 150;
/** Excel's own limit. It also bounds what a cell may claim to span. */
export const MOST_COLUMNS = 16_384;

/** A cell as it is shown, and as it is stored: see `Block.values`. */
export interface SheetCell {
  shown: string;
  value?: number | string;
}

interface Row extends Pick<Block, "values" | "merged"> {
  /** As the spreadsheet numbers it. */
  number: number;
  cells: string[];
}

interface Merge {
  column: number;
  firstRow: number;
  lastRow: number;
}

/** A format may mark a negative by its colour alone. */
const withSign = (text: string, value: SheetCell["value"]): string =>
  typeof value === "number" && value < 0 && /[1-9]/.test(text) && !/[-−–(<▲△]/.test(text) ? `-${text}` : text;

/** The filled cells of one sheet. What it costs follows from them, not from the range that the file declares. */
export class Sheet {
  private readonly rows: Row[] = [];
  /** For each row, the column of each of its cells. */
  private readonly columns: number[][] = [];
  private readonly usedColumns = new Set<number>();
  private readonly merges: Merge[] = [];
  private cellCount = 0;

  /** Cells come row by row, and from left to right. */
  set(row: number, column: number, { shown, value }: SheetCell): void {
    const text = withSign(cleanText(shown), value);
    if (!text) return;
    if (this.rows.at(-1)?.number !== row) {
      this.rows.push({ number: row, cells: [] });
      this.columns.push([]);
    }
    const last = this.rows.at(-1) as Row;
    if (value !== undefined && !(Number.isInteger(value) && String(value) === text)) {
      last.values ??= [];
      last.values[last.cells.length] = value;
    }
    last.cells.push(text);
    this.columns.at(-1)?.push(column);
    this.usedColumns.add(column);
    this.count(1);
  }

  /** A cell that reaches down over further rows. */
  merge(merge: Merge): void {
    if (merge.lastRow > merge.firstRow) this.merges.push(merge);
  }

  /** Adds the rows, as one table or several. A named sheet opens with its name as a heading. */
  addTo(builder: DocumentBuilder, name?: string): void {
    if (this.rows.length === 0) return;
    this.fillMerges(this.align());
    if (name) {
      builder.place = { sheet: name };
      builder.heading(1, name);
    }
    let table: number | undefined;
    for (let at = 0; at < this.rows.length; at++) {
      let header = this.headerFrom(at, table !== undefined);
      if (header !== undefined) {
        const [next, afterNext] = this.rows.slice(header + 1, header + 3);
        if (next?.merged && isSecondHeader(this.rows[header]?.cells ?? [], next.cells, afterNext?.cells)) header++;
        this.addTitles(builder, this.rows.slice(at, header), name ? 2 : 1);
        const names = this.rows[header]?.cells ?? [];
        table = builder.table(withGroups(names, header > at ? this.rows[header - 1]?.cells : undefined) ?? names);
        at = header;
      }
      table ??= builder.table([]);
      const { number, cells, ...details } = this.rows[at] as Row;
      builder.row(table, cells, { row: number, ...details });
    }
  }

  /** Refuses the sheet now, if this many more cells would take it past the limit. */
  expect(cells: number): void {
    if (this.cellCount + cells <= MOST_CELLS) return;
    throw tooLarge(`A sheet has more than ${MOST_CELLS.toLocaleString("en")} cells.`);
  }

  private count(cells: number): void {
    this.expect(cells);
    this.cellCount += cells;
  }

  /** Puts each cell under its column, leaving out the columns that are empty throughout. Returns their places. */
  private align(): Map<number, number> {
    const positions = new Map([...this.usedColumns].sort((a, b) => a - b).map((column, at) => [column, at]));
    for (const [index, row] of this.rows.entries()) {
      const [cells, values]: [string[], Row["values"]] = [[], row.values && []];
      for (const [at, column] of (this.columns[index] ?? []).entries()) {
        while (cells.length < (positions.get(column) ?? 0)) cells.push("");
        if (values) values[cells.length] = row.values?.[at] ?? null;
        cells.push(row.cells[at] ?? "");
      }
      this.count(cells.length - row.cells.length);
      row.cells = cells;
      if (values) row.values = Array.from(values, (value) => value ?? null);
    }
    return positions;
  }

  private fillMerges(positions: ReadonlyMap<number, number>): void {
    if (this.merges.length === 0) return;
    const indexes = new Map(this.rows.map(({ number }, index) => [number, index]));
    for (const { column, firstRow, lastRow } of this.merges) {
      const [at, first] = [positions.get(column) ?? -1, indexes.get(firstRow) ?? -1];
      const text = this.rows[first]?.cells[at];
      // Stopping at a filled cell keeps merges that overlap from costing more than the sheet's size.
      for (let index = first + 1; text; index++) {
        const row = this.rows[index];
        if (!row || row.number > lastRow || row.cells[at]) break;
        this.count(Math.max(0, at + 1 - row.cells.length));
        while (row.cells.length < at) row.cells.push("");
        row.cells[at] = text;
        row.merged = [...(row.merged ?? []), at];
      }
    }
  }

  /** Where the header is, if a table starts at row `start`: at the top, or after an empty row. */
  private headerFrom(start: number, followsTable: boolean): number | undefined {
    const previous = this.rows[start - 1];
    if (previous && previous.number + 1 === this.rows[start]?.number) return undefined;
    const ahead = this.rows.slice(start, start + MOST_TITLE_ROWS + ROWS_SAMPLED).map((row) => row.cells);
    const widths = ahead.map((cells) => filledCells(cells).length);
    for (const [at, cells] of ahead.slice(0, MOST_TITLE_ROWS).entries()) {
      const below = ahead[at + 1];
      if (!below) return undefined;
      const [width = 0, ...widthsBelow] = widths.slice(at, at + 1 + this.rowsSampledAfter(start + at));
      const isTitle = width === 1 || width < 0.6 * Math.max(...widthsBelow) || isField(cells);
      if (isTitle) continue;
      if (!isHeader(cells, below)) return undefined;
      // An empty row inside a table is common, so a second header must stand out from the rows around it.
      const standsOut = contrasts(cells, below) && (at > 0 || !previous || differInKind(cells, previous.cells));
      return !followsTable || standsOut ? start + at : undefined;
    }
    return undefined;
  }

  /** The rows that show how wide a table is stop at an empty row, unless that comes straight after `index`. */
  private rowsSampledAfter(index: number): number {
    let count = 1;
    while (
      count < ROWS_SAMPLED &&
      this.rows[index + count + 1]?.number === (this.rows[index + count]?.number ?? 0) + 1
    ) {
      count++;
    }
    return count;
  }

  private addTitles(builder: DocumentBuilder, titles: readonly Row[], level: number): void {
    const { place } = builder;
    for (const [index, { number, cells }] of titles.entries()) {
      const filled = filledCells(cells);
      const text = filled.join(" ");
      builder.place = { ...place, row: number };
      if (
        index === 0 &&
        filled.length === 1 &&
        text.length <= LONGEST_TITLE &&
        /^[\p{L}\d]/u.test(text) &&
        !isValue(text)
      ) {
        builder.heading(level, text);
      } else builder.add("paragraph", text);
    }
    builder.place = place;
  }
}

function differInKind(cells: readonly string[], other: readonly string[]): boolean {
  return cells.length !== other.length || contrasts(cells, other);
}
