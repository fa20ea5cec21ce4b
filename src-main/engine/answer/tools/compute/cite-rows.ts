import type { Citation } from "../../../../../src-shared/contract/answer.ts";
import type { SourceRow } from "../../../tables/dataset/types.ts";
import type { AnyTable } from "../../../tables/types.ts";

export const MOST_CITED = 24;

/** Cites the first of some rows of tables that were asked as one. */
export function citeRows(rows: readonly SourceRow[], tables: readonly AnyTable[]): Citation[] {
  return rows.slice(0, MOST_CITED).map(({ source, start, text, place }) => {
    const { path, title, version } = (tables[source] as AnyTable).file;
    const known = Object.entries(place).filter(([, value]) => value !== undefined);
    return { ...Object.fromEntries(known), path, title, version, start, end: start + text.length, quote: text };
  });
}
