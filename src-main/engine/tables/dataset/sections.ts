import { EMPTY, isOwn } from "./rows.ts";
import type { RowKind } from "./totals.ts";
import type { CellType, RawRow, RawTable } from "./types.ts";

/** The column of a row's one cell, if that is all it has and could be a name. */
function loneColumn({ cells }: RawRow, types: readonly CellType[]): number | undefined {
  const at = cells.findIndex(isOwn);
  const isName = types[at] === "text" || (!cells[at]?.stored && /^\p{L}\D*$/u.test(cells[at]?.shown ?? ""));
  return isName && cells.findLastIndex(isOwn) === at ? at : undefined;
}

/**
 * The rows that only name those below them. One such row may as well be a record that lacks its figures, so there must
 * be a pattern: the table opens with one, or each follows a total or an empty row.
 */
function headingsIn(
  { rows }: RawTable,
  kinds: readonly RowKind[],
  types: readonly CellType[],
): { headings: number[]; isSure: boolean } {
  const columns = rows.map((row, at) =>
    kinds[at] === "record" || kinds[at] === "caption" ? loneColumn(row, types) : undefined,
  );
  const isRecord = (at: number): boolean => kinds[at] === "record" && columns[at] === undefined;
  const column = columns.find((each) => each !== undefined);
  if (column === undefined) return { headings: [], isSure: true };
  const lone = [...rows.keys()].filter((at) => columns[at] === column);
  const heading = lone.filter((at) => isRecord(at + 1) || (columns[at + 1] === column && isRecord(at + 2)));
  const numberOf = (at: number): number => rows[at]?.origin.place.row ?? at;
  const firstRecord = rows.findIndex((_, at) => isRecord(at));
  const areSetOff = heading.every(
    (at) => at < firstRecord || kinds[at - 1] === "total" || numberOf(at) > numberOf(at - 1) + 1,
  );
  const opens = (heading[0] ?? firstRecord) < firstRecord;
  const hasPattern = opens ? heading.length > 1 : areSetOff;
  if (!hasPattern || (types.length < 3 && !types.includes("number"))) return { headings: [], isSure: true };
  const areRecordsFull = rows.every(({ cells }, at) => !isRecord(at) || cells.filter(({ shown }) => shown).length > 2);
  return {
    headings: heading,
    isSure: areSetOff || areRecordsFull || rows.every(({ cells }, at) => !isRecord(at) || !cells[column]?.shown),
  };
}

/** Gives each record the name of the section that it stands in, and makes captions of the rows that only name one. */
export function markSections(table: RawTable, kinds: RowKind[], types: readonly CellType[]): void {
  const { rows, notes } = table;
  const { headings, isSure } = headingsIn(table, kinds, types);
  for (const at of headings) kinds[at] = "caption";
  const heads = new Set([...headings, ...[...kinds.keys()].filter((at) => kinds[at] === "head")]);
  const [first] = heads;
  if (first === undefined) return;
  const column = rows[first]?.cells.findIndex(isOwn) ?? 0;
  // Where the names have a column to themselves, they are its values.
  const hasOwnColumn = rows.every(({ cells }, at) => kinds[at] !== "record" || !cells[column]?.shown);
  const firstRecords = headings.map((at) => rows[at + 1]?.cells ?? []);
  // Other groups have their names beside their first rows, so these are written once too.
  if (!hasOwnColumn && headings.length === heads.size && firstRecords.every((cells) => !cells[column]?.shown)) {
    for (const [index, cells] of firstRecords.entries())
      cells[column] = rows[headings[index] ?? 0]?.cells[column] ?? EMPTY;
    return;
  }
  let section = hasOwnColumn ? undefined : table.title;
  for (const [at, row] of rows.entries()) {
    if (heads.has(at)) section = row.cells.find(isOwn)?.shown;
    else if (hasOwnColumn && kinds[at] === "record") row.cells[column] = { shown: section ?? "" };
    else row.section = section;
  }
  const example = rows[first]?.cells[column]?.shown;
  if (!isSure)
    notes.push({ text: `Rows with a name alone, such as “${example}”, were taken for headings.`, isDoubt: true });
}
