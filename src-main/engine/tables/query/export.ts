import type { ColumnType, Value } from "../../../../src-shared/contract/tables.ts";
import { toCsv } from "../../support/csv.ts";

export interface Sheet {
  columns: string[];
  types: ColumnType[];
  rows: Value[][];
}

const LONGEST_CELL = 32_767;
const EXCEL_EPOCH = Date.UTC(1899, 11, 30);
const DAY_MS = 86_400_000;

/** Shows a number with its currency or unit. */
function numberFormat({ prefix = "", suffix = "", decimals = 0 }: Partial<ColumnType> = {}): string | undefined {
  const quoted = (text: string): string => text && `"${text.replaceAll('"', "")}"`;
  const digits = decimals > 0 ? `#,##0.${"0".repeat(decimals)}` : "General";
  return prefix || suffix ? `${quoted(prefix)}${digits}${quoted(suffix)}` : undefined;
}

/** Each cell is given its type, so no text can become a formula. */
async function toXlsx({ columns, types, rows }: Sheet, notes: readonly string[]): Promise<Uint8Array> {
  const { utils, write } = await import("@e965/xlsx");
  const cellOf = (value: Value, at = -1): object | null => {
    if (value === null) return null;
    if (typeof value === "number") return { t: "n", v: value, z: numberFormat(types[at]) };
    const day = types[at]?.type === "date" && /^(?:19|2\d)\d\d-\d\d-\d\d$/.test(value) ? Date.parse(value) : Number.NaN;
    if (!Number.isNaN(day)) return { t: "n", v: (day - EXCEL_EPOCH) / DAY_MS, z: "yyyy-mm-dd" };
    return { t: "s", v: value.slice(0, LONGEST_CELL) };
  };
  const book = utils.book_new();
  const result = [columns.map((name) => cellOf(name)), ...rows.map((row) => row.map(cellOf))];
  utils.book_append_sheet(book, utils.aoa_to_sheet(result, { dense: true }), "Result");
  utils.book_append_sheet(book, utils.aoa_to_sheet(notes.map((note) => [cellOf(note)])), "Working");
  return write(book, { type: "buffer", bookType: "xlsx", compression: true, bookSST: true });
}

/** A workbook also has `notes`, on a second sheet. */
export async function writeSheet(sheet: Sheet, format: "csv" | "xlsx", notes: readonly string[]): Promise<Uint8Array> {
  return format === "csv" ? Buffer.from(toCsv([sheet.columns, ...sheet.rows])) : toXlsx(sheet, notes);
}
