import path from "node:path";
import { count } from "../../../../src-shared/count.ts";
import { applyScales } from "./amounts.ts";
import { markSections } from "./sections.ts";
import { kindsOfRows, type RowKinds } from "./totals.ts";
import type { CellType, RawRow, RawTable } from "./types.ts";
import { fillGroups } from "./written-once.ts";

export interface Records {
  records: RawRow[];
  totals: RawRow[];
  captions: number;
}

/** A row may be hidden since it is void, or only by a filter. The table's own total tells which, if it has one. */
function withHiddenRows(table: RawTable, types: readonly CellType[]): RowKinds {
  const all = kindsOfRows(table.rows, types);
  const hidden = table.isHidden ? 0 : table.rows.filter((row, at) => row.hidden && all.kinds[at] === "record").length;
  if (hidden === 0) return all;
  const rows = table.rows.filter((row) => !row.hidden);
  const shown = all.addsUp ? undefined : kindsOfRows(rows, types);
  const are = `${count(hidden, "hidden row")} of ${path.basename(table.source.path)} ${hidden === 1 ? "is" : "are"}`;
  const why = all.addsUp || shown?.addsUp ? ", as in the sheet's own total" : "";
  table.notes.push({ text: `${are} ${shown?.addsUp ? "left out" : "counted"}${why}.`, isDoubt: !all.addsUp });
  if (!shown?.addsUp) return all;
  table.rows = rows;
  return shown;
}

/** Beside sheets that are shown, a hidden one with the same columns is a draft or a copy. */
export function leaveOutHiddenSheets(tables: readonly RawTable[]): void {
  const withShown = new Set(tables.filter(({ isHidden }) => !isHidden).map(({ source }) => source.path));
  for (const table of tables.filter(({ isHidden }) => isHidden)) {
    const isLeftOut = withShown.has(table.source.path);
    const fate = isLeftOut ? `is left out, with its ${count(table.rows.length, "row")}` : "was used all the same";
    table.notes.push({ text: `The sheet ${table.sheet} is hidden, and ${fate}.`, isDoubt: true });
    if (isLeftOut) table.rows = [];
  }
}

/** One table's records, each with what its layout leaves unwritten. What was done goes into the table's notes. */
export function recordsOf(table: RawTable, names: readonly string[], types: readonly CellType[]): Records {
  // Each row of a grid is a file, however much it looks like a total.
  if (table.source.grid !== undefined) return { records: table.rows, totals: [], captions: 0 };
  const { kinds, notes } = withHiddenRows(table, types);
  table.notes.push(...notes);
  markSections(table, kinds, types);
  const { rows } = table;
  const records = fillGroups(
    rows.filter((_, at) => kinds[at] === "record"),
    names,
    types,
    table.notes,
  );
  applyScales(table, records, names, types);
  const totals = rows.filter((_, at) => kinds[at] === "total" || kinds[at] === "head");
  return { records, totals, captions: rows.length - records.length - totals.length };
}
