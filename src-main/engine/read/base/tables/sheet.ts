import type { DocumentBuilder } from "../builder.ts";
import { cleanText } from "../clean.ts";
import { tooLarge } from "../problems.ts";
import { addSheetTables, type SheetRow } from "./sheet-tables.ts";
import { sideBySide } from "./side-by-side.ts";

const MOST_CELLS = 30_000_000;

/** Excel's own limit. It also bounds what a cell may claim to span. */
export const MOST_COLUMNS = 16_384;

/** A cell as it is shown, and as it is stored: see `Block.values`. */
export interface SheetCell {
  shown: string;
  value?: number | string;
}

/** What stands for a formula whose result is neither saved nor can be worked out. It must not pass for an empty cell. */
export const UNCALCULATED: SheetCell = { shown: "#UNCALCULATED" };
export const UNCALCULATED_WARNING =
  "Some formulas have no saved result. Open the file in a spreadsheet program and save it again.";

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
  isHidden = false;
  /** By their numbers. */
  readonly hiddenRows: Set<number> = new Set();
  private readonly rows: SheetRow[] = [];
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
    const last = this.rows.at(-1) as SheetRow;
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
    const positions = this.align();
    this.fillMerges(positions);
    for (const row of this.rows) if (this.isHidden || this.hiddenRows.has(row.number)) row.hidden = true;
    if (name) {
      builder.place = { sheet: name };
      builder.heading(1, name);
    }
    const used = [...positions.keys()];
    const gaps = used.flatMap((column, at) => (column > (used[at - 1] ?? column) + 1 ? at : []));
    for (const rows of sideBySide(this.rows, gaps)) addSheetTables(builder, rows, name ? 2 : 1);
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
      const [cells, values]: [string[], SheetRow["values"]] = [[], row.values && []];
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
}
