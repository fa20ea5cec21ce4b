import path from "node:path";
import type { Block, Document } from "../../../../src-shared/document.ts";
import { blockOffsets } from "../../../../src-shared/document-text.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { loadDocument } from "../../library/store/document-store.ts";
import { monthNamed } from "../../text/facts/days.ts";
import { readWrittenNumber } from "../../text/facts/numbers.ts";
import { words } from "../../text/words.ts";
import { spellingOf } from "./labels.ts";
import { kindsOfRows, totalLabelOf } from "./totals.ts";
import { habitsOf, typeColumn, typeOfCells } from "./type-column.ts";
import type { Column, Dataset, RawCell, SourceRow, TableSource } from "./types.ts";

const SHEET_FORMATS = new Set(["csv", "xlsx", "xls", "ods", "grid"]);
const CURRENCY_NAME = /^(?:currency|ccy|curr?|w[aä]hrung|devise|moneda|divisa)\b/i;
const EMPTY: RawCell = { shown: "" };
/** Of the rows of all sources but the largest. */
const REPEATED_IN_VERSIONS = 0.3;

interface RawRow {
  cells: RawCell[];
  origin: SourceRow;
}

/** Every column gets a name of its own. */
function distinctNames(given: readonly string[]): string[] {
  const names: string[] = [];
  for (const [at, each] of given.entries()) {
    const base = each || `Column ${at + 1}`;
    let name = base;
    for (let number = 2; names.some((other) => spellingOf(other) === spellingOf(name)); number++)
      name = `${base} ${number}`;
    names.push(name);
  }
  return names;
}

/** Tables may repeat their header on each page, and a header of two rows is stored as two. */
function isHeaderRow({ cells = [] }: Block, columns: readonly string[], index: number): boolean {
  const fits = (cell: string, name = ""): boolean => cell === name || (index <= 1 && name.endsWith(cell));
  return index === 0 || (cells.length > 1 && cells.every((cell, at) => fits(cell, columns[at])));
}

/** A table's rows, with their cells in the order of `names`. */
function rowsOf(document: Document, { table }: TableSource, source: number, names: readonly string[]): RawRow[] {
  const columns = document.tables?.[table]?.columns ?? [];
  const own = distinctNames(columns).map(spellingOf);
  const places = names.map((name) => own.indexOf(spellingOf(name)));
  const offsets = blockOffsets(document.blocks);
  let index = 0;
  return document.blocks.flatMap((row, block) => {
    if (row.table !== table || isHeaderRow(row, columns, index++)) return [];
    const { text, page, sheet, slide, message, part } = row;
    const cells = places.map((at) =>
      row.cells?.[at] ? { shown: row.cells[at], stored: row.values?.[at], merged: row.merged?.includes(at) } : EMPTY,
    );
    const place = { page, sheet, row: row.row, slide, message, part };
    return { cells, origin: { source, block, start: offsets[block] ?? 0, text, place } };
  });
}

/** As short as tells them apart: "March.csv", "Sheet 2", or "Budget.xlsx, March". */
export function sourceNames(sources: readonly Pick<TableSource, "path" | "name">[]): string[] {
  const isOneFile = sources.length > 1 && sources.every((each) => each.path === sources[0]?.path);
  const names = sources.map(({ path: file, name }) => {
    const isNamesake = sources.some(
      (other) => other.path !== file && path.basename(other.path) === path.basename(file),
    );
    const base = isNamesake ? `${path.basename(path.dirname(file))}/${path.basename(file)}` : path.basename(file);
    const hasSeveral = sources.filter((other) => other.path === file).length > 1;
    return isOneFile && name ? name : hasSeveral && name ? `${base}, ${name}` : base;
  });
  return distinctNames(names);
}

/** How many rows have a key that an earlier source has too. */
function repeated(keys: readonly unknown[], rows: readonly SourceRow[]): number {
  const firstSource = new Map<unknown, number>();
  return rows.filter(({ source }, row) => {
    if (!firstSource.has(keys[row])) firstSource.set(keys[row], source);
    return firstSource.get(keys[row]) !== source;
  }).length;
}

/** Twelve statements are parts of one table. Last year's staff list and this year's are versions, and must not be added. */
function overlapOf(
  columns: readonly Column[],
  rows: readonly SourceRow[],
  names: readonly string[],
): Pick<Dataset, "duplicates" | "versions"> {
  const cellOf = ({ cells, unreadable }: Column, row: number): unknown => cells[row] ?? unreadable.get(row);
  const isDated = columns.some(({ format }) => format.type === "date");
  const isByMonth = !isDated && names.every((name) => words(name).some(({ text }) => monthNamed(text)));
  if (isByMonth) return { duplicates: 0, versions: false };
  const sizes = names.map((_, at) => rows.filter(({ source }) => source === at).length);
  const limit = (rows.length - Math.max(...sizes)) * REPEATED_IN_VERSIONS;
  const duplicates = repeated(
    rows.map((_, row) => columns.map((column) => cellOf(column, row)).join("\n")),
    rows,
  );
  const [first] = columns;
  const isKey =
    first?.format.type === "text" &&
    new Set(rows.map(({ source }, row) => `${source} ${first.cells[row]}`)).size === rows.length;
  return { duplicates, versions: duplicates > limit || (isKey && repeated(first.cells, rows) > limit) };
}

function currenciesOf(rows: readonly RawRow[], columns: readonly Column[]): string[] | undefined {
  const plain = columns.filter(
    ({ format }) => format.type === "number" && format.grouped && !format.prefix && !format.suffix,
  );
  for (const { at } of plain) {
    const currencies = rows.map(({ cells }) =>
      /^[-\d.,]*$/.test(cells[at]?.shown ?? "") ? "" : (readWrittenNumber(cells[at]?.shown ?? "")?.currency ?? ""),
    );
    if (new Set(currencies.filter(Boolean)).size > 1) return currencies;
  }
  return undefined;
}

async function readRows(
  sources: readonly TableSource[],
  onProgress: () => void,
): Promise<{ names: string[]; bySource: RawRow[][]; isSheet: boolean }> {
  let [names, document]: [string[]?, Document?] = [];
  const bySource: RawRow[][] = [];
  for (const [at, source] of sources.entries()) {
    if (typeof source.document !== "string") document = source.document;
    else if (source.document !== sources[at - 1]?.document) document = await loadDocument(source.document);
    if (!document)
      throw new FootnoteError("not-found", `${path.basename(source.path)} is being read again. Try again in a moment.`);
    names ??= distinctNames(document.tables?.[source.table]?.columns ?? []);
    bySource.push(rowsOf(document, source, at, names));
    onProgress();
  }
  return { names: names ?? [], bySource, isSheet: SHEET_FORMATS.has(document?.format ?? "") };
}

export async function loadDataset(sources: TableSource[], onProgress: () => void): Promise<Dataset> {
  const { names, bySource, isSheet } = await readRows(sources, onProgress);
  const all = bySource.flat();
  const cellsAt = (rows: readonly RawRow[], at: number): RawCell[] => rows.map(({ cells }) => cells[at] ?? EMPTY);
  const roughTypes = names.map((name, at) => typeOfCells(name, cellsAt(all, at)));
  // Each row of a grid is a file, however much it looks like a total.
  const kinds = bySource.flatMap((own, at) =>
    sources[at]?.grid !== undefined
      ? own.map(() => "record")
      : kindsOfRows(
          own.map(({ cells }) => cells),
          roughTypes,
        ),
  );
  const [records = [], totals = []] = ["record", "total"].map((kind) => all.filter((_, row) => kinds[row] === kind));
  const rows = records.map(({ origin }) => origin);
  const [habits, sourceOf] = [habitsOf(records.map(({ cells }) => cells)), rows.map(({ source }) => source)];
  const columns = names.map((name, at) => {
    onProgress();
    const cells = cellsAt(records, at);
    return typeColumn({ at, name, cells, sourceOf }, typeOfCells(name, cells), habits);
  });

  function addColumn(wanted: string, texts: readonly string[]): Column {
    const name = distinctNames([...columns.map((each) => each.name), wanted]).at(-1) ?? wanted;
    const column = typeColumn(
      { at: columns.length, name, cells: texts.map((shown) => ({ shown })), sourceOf },
      "text",
      habits,
    );
    columns.push(column);
    return column;
  }

  const origins = sourceNames(sources);
  const overlap = sources.length > 1 ? overlapOf(columns, rows, origins) : { duplicates: 0, versions: false };
  const named = columns.find(
    ({ name, format, distinct }) => format.type === "text" && distinct > 1 && CURRENCY_NAME.test(name),
  );
  const currencies = named ? undefined : currenciesOf(records, columns);
  const currency = named ?? (currencies && addColumn("Currency", currencies));
  const originName = new Set(sources.map((each) => each.path)).size > 1 ? "File" : isSheet ? "Sheet" : "Table";
  const origin =
    sources.length > 1
      ? addColumn(
          originName,
          sourceOf.map((source) => origins[source] ?? ""),
        )
      : undefined;
  const totalLabels = [...new Set(totals.flatMap(({ cells }) => totalLabelOf(cells) ?? []))];
  const captions = all.length - records.length - totals.length;
  return {
    sources,
    columns,
    rows,
    totals: totals.length,
    captions,
    totalLabels,
    origin,
    currency,
    isSheet,
    ...overlap,
  };
}
