import type { Block, Document } from "../../../src-shared/document.ts";
import { groupBy } from "../support/lists.ts";

/** Room for a column a day, within SQLite's limit. */
const MOST_COLUMNS = 1000;
const LONGEST_TITLE = 60;

/** What is known of a table without opening its document. */
export interface TableOutline {
  /** Its index in `Document.tables`. */
  table: number;
  /** Its sheet, with its title if it shares the sheet, or else the heading that it stands under. */
  name?: string;
  page?: number;
  columns: string[];
  /** Below its header, totals included. */
  rows: number;
}

/** The title in a sheet above the table that begins at block `first`. The sheet's own title may stand above that. */
export function titleAbove(blocks: readonly Block[], first: number): string | undefined {
  let top = first;
  while (blocks[top - 1]?.row !== undefined && blocks[top - 1]?.kind !== "row" && blocks[top - 1]?.kind !== "note")
    top--;
  const titles = blocks
    .slice(top, first)
    .filter(({ text }) => text.length <= LONGEST_TITLE && /^[\p{L}\d].*[^.)]$/u.test(text));
  return (blocks[top - 1]?.kind === "row" ? titles[0] : titles.at(-1))?.text;
}

/** The tables that can be computed from: those whose columns have names. */
export function outlineTables({ blocks, tables = [] }: Document): TableOutline[] {
  const outlines = new Map<number, TableOutline & { first: number }>();
  let heading: string | undefined;
  for (const [first, { kind, text, table, sheet, page }] of blocks.entries()) {
    if (kind === "heading") heading = text;
    if (table === undefined) continue;
    const outline = outlines.get(table);
    if (outline) outline.rows++;
    else
      outlines.set(table, {
        table,
        name: sheet ?? heading,
        page,
        columns: tables[table]?.columns ?? [],
        rows: 0,
        first,
      });
  }
  const usable = [...outlines.values()]
    .filter(({ table, columns, rows }) => rows > 0 && columns.length > 0 && !tables[table]?.labelled)
    .filter(({ columns }) => columns.length <= MOST_COLUMNS);
  const bySheet = groupBy(usable, ({ first }) => blocks[first]?.sheet);
  return usable.map(({ first, ...outline }) => {
    const sheet = blocks[first]?.sheet;
    const title = bySheet.get(sheet)?.length === 1 ? undefined : titleAbove(blocks, first);
    return title && title !== sheet ? { ...outline, name: sheet ? `${sheet}, ${title}` : title } : outline;
  });
}
