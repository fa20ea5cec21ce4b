import type { Document } from "../../../src-shared/document.ts";

const MOST_COLUMNS = 200;
const MOST_TABLES = 500;

/** What is known of a table without opening its document. */
export interface TableOutline {
  /** Its index in `Document.tables`. */
  table: number;
  /** Its sheet, or the heading that it stands under. */
  name?: string;
  page?: number;
  columns: string[];
  /** Below its header, totals included. */
  rows: number;
}

/** The tables that can be computed from: those whose columns have names. */
export function outlineTables({ blocks, tables = [] }: Document): TableOutline[] {
  const outlines = new Map<number, TableOutline>();
  let heading: string | undefined;
  for (const { kind, text, table, sheet, page } of blocks) {
    if (kind === "heading") heading = text;
    if (table === undefined) continue;
    const outline = outlines.get(table);
    if (outline) outline.rows++;
    else outlines.set(table, { table, name: sheet ?? heading, page, columns: tables[table]?.columns ?? [], rows: 0 });
  }
  return [...outlines.values()]
    .filter(({ table, columns, rows }) => rows > 0 && columns.length > 0 && !tables[table]?.labelled)
    .filter(({ columns }) => columns.length <= MOST_COLUMNS)
    .slice(0, MOST_TABLES);
}
