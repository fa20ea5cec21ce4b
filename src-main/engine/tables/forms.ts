// Chooses between a table as it stands and its long form, which has a row for each month, year or group.
import type { TableQuery } from "../../../src-shared/contract/tables.ts";
import { spellingOf } from "./dataset/labels.ts";
import type { Column, Dataset } from "./dataset/types.ts";
import type { OpenDataset } from "./query/results.ts";
import { RowStore } from "./query/row-store.ts";
import type { Understanding } from "./understand/understand.ts";

export interface Forms extends OpenDataset {
  long?: OpenDataset;
}

export function openForms(dataset: Dataset): Forms {
  const long = dataset.long?.dataset;
  return { dataset, store: new RowStore(dataset), long: long && { dataset: long, store: new RowStore(long) } };
}

function usesAny({ where, versus, measure, groupBy, sort }: TableQuery, columns: readonly string[] = []): boolean {
  const parts = [measure, sort, { column: measure?.times }, ...where, ...(versus?.where ?? []), ...groupBy];
  const used = new Set(parts.flatMap((part) => (part?.column === undefined ? [] : spellingOf(part.column))));
  return columns.some((name) => used.has(spellingOf(name)));
}

/** All that a query may name. */
export function columnsOfForms({ columns, long }: Dataset): Column[] {
  return [...columns, ...(long?.dataset.columns.filter(({ name }) => long.added.includes(name)) ?? [])];
}

/** The one that has the columns which a query names. */
export function formFor(table: Forms, query: TableQuery): OpenDataset {
  return table.long && usesAny(query, table.dataset.long?.added) ? table.long : table;
}

const isWhole = (reading?: Understanding): reading is Understanding =>
  reading?.unknown.length === 0 && reading.problem === undefined;

/** The long form is only for questions about the columns that run across: a count of its rows is no count of records. */
export function inEitherForm(
  table: Forms,
  last: TableQuery | undefined,
  read: (form: OpenDataset) => Understanding | undefined,
): Understanding | undefined {
  const { added, spread, mustNameKey } = table.dataset.long ?? {};
  if (!table.long || (last && usesAny(last, spread))) return read(table);
  if (last && usesAny(last, added)) return read(table.long);
  const wide = read(table);
  if (isWhole(wide) && (mustNameKey || !usesAny(wide.query, spread))) return wide;
  const long = read(table.long);
  // Budget and Actual are never added together unasked, as months are.
  const needed = mustNameKey ? added?.slice(0, 1) : added;
  return long && usesAny(long.query, needed) && (isWhole(long) || !isWhole(wide)) ? long : wide;
}
