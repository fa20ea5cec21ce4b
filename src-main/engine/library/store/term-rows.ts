import type { Table } from "@lancedb/lancedb";
import type { Table as ArrowTable } from "apache-arrow";
import { contentOf } from "../passage-id.ts";
import type { TermRow, TermSearch } from "../types.ts";
import { loadLance } from "./lance.ts";
import { columnOf, idsOf } from "./rows.ts";

const COLUMNS = ["id", "terms"];

function readRows(rows: ArrowTable): TermRow[] {
  const terms = columnOf<string>(rows, "terms");
  return idsOf(rows).map((id, row) => ({ id, content: contentOf(id), terms: (terms[row] ?? "").split(" ") }));
}

/** LanceDB's best by BM25. Terms reach it as a match query, in which no text is syntax. */
export async function searchTerms(
  table: Table,
  { terms, limit, contents, all, slips }: TermSearch,
): Promise<TermRow[]> {
  const { MatchQuery, Operator } = (await loadLance()).lance;
  const match = new MatchQuery([...new Set(terms)].join(" "), "terms", {
    operator: all ? Operator.And : Operator.Or,
    ...(slips && { fuzziness: slips, prefixLength: 1 }),
  });
  const query = table
    .query()
    .fullTextSearch(match)
    .select([...COLUMNS, "_score"])
    .limit(limit);
  return readRows(await (contents ? query.where(`content IN (${contents.join(",")})`) : query).toArrow());
}

export async function sampleTerms(table: Table, size: number): Promise<TermRow[]> {
  const count = await table.countRows();
  if (count <= size) return readRows(await table.query().select(COLUMNS).toArrow());
  const offsets = Array.from({ length: size }, (_, at) => Math.floor((at * count) / size));
  return readRows(await table.takeOffsets(offsets).select(COLUMNS).toArrow());
}
