import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { RequestOf } from "../../../../src-shared/contract/index.ts";
import type { Computation, Value } from "../../../../src-shared/contract/tables.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { calculate, toComputation } from "./compute.ts";
import { type Sheet, writeSheet } from "./export.ts";
import type { OpenDataset } from "./results.ts";

export type ExportRequest = Pick<RequestOf<"tables.export">, "query" | "format" | "shown">;

/** The row for a figure that is worked out from the result's rows, and so is in none of them. */
function lastRows({ query: { versus, meanOfGroups }, columns, value, figure }: Computation): Value[][] {
  if (value === undefined || !(versus || meanOfGroups)) return [];
  // A share is not in its column's unit.
  const [label, cell] = versus?.as === "share" ? ["Share", figure] : [versus ? "Difference" : "Mean", value];
  return [[label, ...columns.slice(2).map(() => null), cell ?? null]];
}

/** A CSV file has no formats and no second sheet, so units and the working get columns of their own. */
function withWorking({ columns, types, rows }: Sheet, working: string): Sheet {
  const units = types.flatMap(({ prefix = "", suffix = "" }, at) =>
    prefix || suffix ? { at, unit: (prefix + suffix).trim() } : [],
  );
  return {
    columns: [...columns, ...units.map(({ at }) => `${columns[at]}: unit`), "Working"],
    types,
    rows: rows.map((row, index) => [
      ...row,
      ...units.map(({ at, unit }) => (typeof row[at] === "number" ? unit : null)),
      index === 0 ? working : null,
    ]),
  };
}

/** A query's whole result, with its working. */
export async function exportResult(open: OpenDataset, { query, format, shown }: ExportRequest): Promise<Uint8Array> {
  const calculated = calculate(open, query);
  const now = toComputation(open, calculated);
  const paths = [...new Set(open.dataset.sources.map((source) => source.path))];
  if (shown && !(["value", "rows", "rowCount"] as const).every((key) => isDeepStrictEqual(shown[key], now[key]))) {
    const changed = paths.length === 1 ? path.basename(paths[0] ?? "") : "One of the files";
    const cause = `${changed} has changed since this answer, and now gives ${now.figure ?? "another result"}.`;
    throw new FootnoteError("conflict", `${cause} Ask again, and export the new answer.`);
  }
  const { columns, types, rowCount, rowAt } = calculated.result;
  const rows = [...Array.from({ length: rowCount }, (_, index) => rowAt(index)), ...lastRows(now)];
  const notes = [`${now.description}.`, ...now.remarks, ...new Set([...(shown?.caveats ?? []), ...now.caveats])];
  const sheet = { columns, types, rows };
  return writeSheet(format === "csv" ? withWorking(sheet, notes.join(" ")) : sheet, format, [...notes, ...paths]);
}
