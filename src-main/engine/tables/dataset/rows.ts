import path from "node:path";
import { count } from "../../../../src-shared/count.ts";
import type { Block, Document } from "../../../../src-shared/document.ts";
import { blockOffsets } from "../../../../src-shared/document-text.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { loadDocument } from "../../library/store/document-store.ts";
import { titleAbove } from "../../library/table-outline.ts";
import { isValue } from "../../read/base/tables/header.ts";
import { addTo } from "../../support/lists.ts";
import { spellingOf } from "./labels.ts";
import type { Note, RawCell, RawRow, RawTable, TableSource } from "./types.ts";

export const EMPTY: RawCell = { shown: "" };
const SHEET_FORMATS = new Set(["csv", "xlsx", "xls", "xlsb", "ods", "numbers", "grid"]);
/** At the top of a document, and above a table. */
const BLOCKS_AROUND = 30;
const MOST_CAPTIONS = 3;

interface Indexed extends Document {
  offsets: number[];
  /** By table, the places of its rows among the blocks. */
  rowsOf: Map<number, number[]>;
}

export const cellsAt = (rows: readonly RawRow[], at: number): RawCell[] => rows.map(({ cells }) => cells[at] ?? EMPTY);

/** Filled in, and not by a merge with the cell above. */
export const isOwn = (cell: RawCell | undefined): cell is RawCell => Boolean(cell?.shown) && !cell?.merged;

/** Every column gets a name of its own. */
export function distinctNames(given: readonly string[]): string[] {
  const lastNumber = new Map<string, number>();
  return given.map((each, at) => {
    const base = each || `Column ${at + 1}`;
    let [name, number] = [base, lastNumber.get(spellingOf(base)) ?? 1];
    while (lastNumber.has(spellingOf(name))) name = `${base} ${++number}`;
    lastNumber.set(spellingOf(name), 1).set(spellingOf(base), number);
    return name;
  });
}

/** Tables may repeat their header on each page, and a header of two rows is stored as two. */
function isHeaderRow({ cells = [] }: Block, columns: readonly string[], index: number): boolean {
  const fits = (cell: string, name = ""): boolean => cell === name || (index <= 1 && name.endsWith(cell));
  return index === 0 || (cells.length > 1 && cells.every((cell, at) => fits(cell, columns[at])));
}

function indexed(document: Document): Indexed {
  const rowsOf = new Map<number, number[]>();
  for (const [at, { table }] of document.blocks.entries()) if (table !== undefined) addTo(rowsOf, table, at);
  return { ...document, offsets: blockOffsets(document.blocks), rowsOf };
}

/** Rows of figures that open the next page, and that the reader could not place under this table's columns. */
function strayRows({ blocks, tables, rowsOf }: Indexed, last: number, file: string): Note[] {
  const next = blocks
    .slice(last + 1, last + 2 + MOST_CAPTIONS)
    .find(({ kind }) => kind === "row" || kind === "heading");
  if (next?.table === undefined || next.page !== (blocks[last]?.page ?? 0) + 1 || tables?.[next.table]?.columns.length)
    return [];
  const rows = rowsOf.get(next.table)?.filter((at) => blocks[at]?.cells?.slice(1).some(isValue)) ?? [];
  const text = `Page ${next.page} of ${file} has ${count(rows.length, "row")} that may belong to this table. They don't fit its columns, and are left out.`;
  return rows.length > 0 ? [{ text, isDoubt: true }] : [];
}

function tableOf(document: Indexed, given: TableSource, source: number, names: readonly string[]): RawTable {
  const { blocks, offsets } = document;
  const columns = document.tables?.[given.table]?.columns ?? [];
  const own = distinctNames(columns).map(spellingOf);
  const places = names.map((name) => own.indexOf(spellingOf(name)));
  const ownBlocks = document.rowsOf.get(given.table) ?? [];
  const rows = ownBlocks.flatMap((block, index): RawRow | [] => {
    const row = blocks[block] as Block;
    if (isHeaderRow(row, columns, index)) return [];
    const { text, page, sheet, slide, message, part, hidden } = row;
    const cells = places.map((at) =>
      row.cells?.[at] ? { shown: row.cells[at], stored: row.values?.[at], merged: row.merged?.includes(at) } : EMPTY,
    );
    const place = { page, sheet, row: row.row, slide, message, part };
    return { cells, hidden, origin: { source, block, start: offsets[block] ?? 0, text, place } };
  });
  const [first = 0] = ownBlocks;
  const { sheet, message, part, hidden } = blocks[first] ?? {};
  const isNear = (block: Block): boolean => block.sheet === sheet && block.message === message && block.part === part;
  const above = blocks.slice(Math.max(0, first - BLOCKS_AROUND), first).filter(isNear);
  const opening = blocks.slice(0, Math.min(BLOCKS_AROUND, Math.max(0, first - BLOCKS_AROUND))).filter(isNear);
  const file = path.basename(given.path);
  return {
    source: given,
    rows,
    sheet,
    isHidden: hidden === true,
    title: titleAbove(blocks, first),
    captions: above
      .slice(above.findLastIndex(({ kind }) => kind === "row") + 1)
      .slice(-MOST_CAPTIONS)
      .map(({ text }) => text),
    context: [
      ...[...opening, ...above].map(({ text }) => text).reverse(),
      ...(document.tables?.[given.table]?.datelines ?? []),
      file.replaceAll("_", " "),
      document.title,
    ],
    notes: strayRows(document, ownBlocks.at(-1) ?? 0, file),
  };
}

/** Each source's rows, with their cells in the order of the first one's columns. */
export async function readTables(
  sources: readonly TableSource[],
  onProgress: () => void,
): Promise<{ names: string[]; tables: RawTable[]; isSheet: boolean }> {
  let [names, document]: [string[]?, Indexed?] = [];
  const tables: RawTable[] = [];
  for (const [at, source] of sources.entries()) {
    if (source.document !== sources[at - 1]?.document) {
      const stored = typeof source.document === "string" ? await loadDocument(source.document) : source.document;
      document = stored && indexed(stored);
    }
    if (!document)
      throw new FootnoteError("not-found", `${path.basename(source.path)} is being read again. Try again in a moment.`);
    names ??= distinctNames(document.tables?.[source.table]?.columns ?? []);
    tables.push(tableOf(document, source, at, names));
    onProgress();
  }
  return { names: names ?? [], tables, isSheet: SHEET_FORMATS.has(document?.format ?? "") };
}
