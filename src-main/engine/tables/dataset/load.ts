import path from "node:path";
import { groupBy, sum } from "../../support/lists.ts";
import { monthNamed } from "../../text/facts/days.ts";
import { readWrittenNumber } from "../../text/facts/numbers.ts";
import { words } from "../../text/words.ts";
import { signDebits } from "./amounts.ts";
import { turn } from "./long-form.ts";
import { leaveOutHiddenSheets, recordsOf } from "./records.ts";
import { cellsAt, distinctNames, readTables } from "./rows.ts";
import { totalLabelOf } from "./totals.ts";
import { habitsOf, typeColumn, typeOfCells } from "./type-column.ts";
import type { Column, Dataset, Note, RawRow, RawTable, SourceRow, TableSource } from "./types.ts";
import { completeDates } from "./years.ts";

const CURRENCY_NAME = /^(?:currency|ccy|curr?|w[aä]hrung|devise|moneda|divisa)\b/i;
/** Of the rows of all sources but the largest. */
const REPEATED_IN_VERSIONS = 0.3;
const MOST_NAMED = 4;

/** What the forms of one table share. */
type Shared = Pick<Dataset, "sources" | "totals" | "captions" | "totalLabels" | "isSheet" | "notes">;

const areMonths = (names: readonly string[]): boolean =>
  names.every((name) => words(name).some(({ text }) => monthNamed(text)));

/** As short as tells them apart: "March.csv", "Sheet 2", or "Budget.xlsx, March". */
export function sourceNames(sources: readonly Pick<TableSource, "path" | "name">[]): string[] {
  const byFile = groupBy(sources, (each) => each.path);
  const byName = groupBy([...byFile.keys()], (file) => path.basename(file));
  const isOneFile = sources.length > 1 && byFile.size === 1;
  const names = sources.map(({ path: file, name }) => {
    const isNamesake = byName.get(path.basename(file))?.length !== 1;
    const base = isNamesake ? `${path.basename(path.dirname(file))}/${path.basename(file)}` : path.basename(file);
    const hasSeveral = byFile.get(file)?.length !== 1;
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
  if (!isDated && areMonths(names)) return { duplicates: 0, versions: false };
  const sizes = [...groupBy(rows, ({ source }) => source).values()].map(({ length }) => length);
  const limit = (rows.length - Math.max(0, ...sizes)) * REPEATED_IN_VERSIONS;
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

/**
 * Where a sheet has several tables with these columns, each one's title is its rows' section. Returns what to say when
 * they are added together. Months, and dated tables without titles, are meant to be.
 */
function markTitles(tables: readonly RawTable[], isDated: boolean): Note | undefined {
  const sheets = [...groupBy(tables, ({ source, sheet }) => `${source.path}\n${sheet}`).values()];
  if (sheets.length === tables.length) return undefined;
  const titled = sheets.filter((own) => new Set(own.flatMap(({ title }) => title ?? [])).size > 1).flat();
  for (const { rows, title } of titled) for (const row of rows) row.section ??= title;
  const titles = [...new Set(titled.flatMap(({ title }) => title ?? []))];
  const listed = `${titles.slice(0, MOST_NAMED).join(", ")}${titles.length > MOST_NAMED ? " and more" : ""}`;
  const text = `Several tables of one sheet are taken together${listed && `: ${listed}`}.`;
  return { text, isDoubt: listed ? !areMonths(titles) : !isDated };
}

/** Rows with the same dates are the same rows. Without dates, two months may really be alike. */
function notesOnCopies(sources: readonly TableSource[], isDated: boolean): Note[] {
  return sources.flatMap(({ path: file, copies = [] }) =>
    copies.map((copy) => {
      const [own, other] = sourceNames([{ path: file }, { path: copy }]);
      return { text: `${other} has the same content as ${own}, and is not counted again.`, isDoubt: !isDated };
    }),
  );
}

function typed(
  names: readonly string[],
  records: readonly RawRow[],
  together: Note | undefined,
  shared: Shared,
  onProgress: () => void,
): Dataset {
  const { sources, isSheet } = shared;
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
  const hasSections = records.some(({ section }) => section !== undefined);
  const section = hasSections
    ? addColumn(
        "Section",
        records.map((row) => row.section ?? ""),
      )
    : undefined;
  const originName = new Set(sources.map((each) => each.path)).size > 1 ? "File" : isSheet ? "Sheet" : "Table";
  const origin =
    sources.length > 1
      ? addColumn(
          originName,
          sourceOf.map((source) => origins[source] ?? ""),
        )
      : undefined;
  const unless = [section, origin].flatMap((column) => column?.name ?? []);
  const notes = together ? [...shared.notes, { ...together, unless }] : shared.notes;
  return { ...shared, notes, columns, rows, origin, currency, ...overlap };
}

export async function loadDataset(sources: TableSource[], onProgress: () => void): Promise<Dataset> {
  const { names, tables, isSheet } = await readTables(sources, onProgress);
  leaveOutHiddenSheets(tables);
  for (const table of tables) if (table.source.grid === undefined) completeDates(table, names);
  const all = tables.flatMap(({ rows }) => rows);
  const types = names.map((name, at) => typeOfCells(name, cellsAt(all, at)));
  const found = tables.map((table) => {
    onProgress();
    return recordsOf(table, names, types);
  });
  const bySource = found.map((each) => each.records);
  const [records, totals] = [bySource.flat(), found.flatMap((each) => each.totals)];
  const together = isSheet ? markTitles(tables, types.includes("date")) : undefined;
  const shared: Shared = {
    sources,
    totals: totals.length,
    captions: sum(found, ({ captions }) => captions),
    totalLabels: [...new Set(totals.flatMap(({ cells }) => totalLabelOf(cells) ?? []))],
    isSheet,
    notes: [
      ...tables.flatMap(({ notes }, source) => notes.map((note) => ({ ...note, source }))),
      ...signDebits(bySource, names, types),
      ...notesOnCopies(sources, types.includes("date")),
    ],
  };
  const dataset = typed(names, records, together, shared, onProgress);
  const turned = sources[0]?.grid === undefined ? turn(names, types, records, tables, isSheet) : undefined;
  if (!turned) return dataset;
  const { added, spread, mustNameKey } = turned;
  const long = typed(
    turned.names,
    turned.records,
    together,
    { ...shared, notes: [...shared.notes, ...turned.notes] },
    onProgress,
  );
  return { ...dataset, long: { dataset: long, added, spread, mustNameKey } };
}
