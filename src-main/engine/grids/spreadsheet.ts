import type { Column } from "../../../src-shared/contract/columns.ts";
import type { Cell, Row } from "../../../src-shared/contract/grids.ts";
import type { ColumnType, Value } from "../../../src-shared/contract/tables.ts";
import { describeCell } from "../../../src-shared/describe-cell.ts";
import { describePlace } from "../../../src-shared/describe-place.ts";
import type { Sheet } from "../tables/query/export.ts";

interface SheetColumn {
  name: string;
  type?: ColumnType["type"];
  valueOf(row: Row): Value;
}

function columnsFor({ name, type }: Column, at: number, rows: readonly Row[]): SheetColumn[] {
  const cells = rows.flatMap((row) => row.cells[at] ?? []);
  const part = (suffix: string, of: (cell: Cell) => Value | undefined): SheetColumn => ({
    name: name + suffix,
    valueOf: ({ cells }) => (cells[at] && of(cells[at])) ?? null,
  });
  const isDated = cells.some(({ typed }) => typeof typed === "string");
  const quoted =
    (of: (citation: Cell["citations"][number]) => string) =>
    (cell: Cell): string | undefined =>
      cell.citations.map(of).filter(Boolean).join("\n") || undefined;
  return [
    { ...part("", ({ found, typed, value }) => (found ? (typed ?? value) : null)), type: isDated ? "date" : "text" },
    ...(cells.some(({ unit }) => unit) ? [part(": unit", ({ unit }) => unit)] : []),
    ...(type === "tone" ? [part(": emotion", ({ emotion }) => emotion), part(": reason", ({ reason }) => reason)] : []),
    part(": page", quoted(describePlace)),
    part(
      ": quote",
      quoted(({ quote }) => quote),
    ),
    part(": note", describeCell),
  ];
}

/** Each value beside its page, its quote, and a note that tells a blank from what was not read. */
export function sheetOf(columns: readonly Column[], rows: readonly Row[]): Sheet {
  const all: SheetColumn[] = [
    { name: "File", valueOf: ({ path }) => path },
    ...columns.flatMap((column, at) => columnsFor(column, at, rows)),
  ];
  return {
    columns: all.map(({ name }) => name),
    types: all.map(({ type = "text" }) => ({ type })),
    rows: rows.map((row) => all.map((column) => column.valueOf(row))),
  };
}
