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
  indexedOnly: boolean,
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
  if (indexedOnly) query.fastSearch();
  return readRows(await (contents ? query.where(`content IN (${contents.join(",")})`) : query).toArrow());
}

export async function sampleTerms(table: Table, size: number, leftOut: readonly number[]): Promise<TermRow[]> {
  const others = leftOut.length > 0 ? `content NOT IN (${leftOut.join(",")})` : undefined;
  const all = table.query().select(COLUMNS);
  if ((await table.countRows(others)) <= size) return readRows(await (others ? all.where(others) : all).toArrow());
  const count = await table.countRows();
  const offsets = Array.from({ length: size }, (_, at) => Math.floor((at * count) / size));
  return readRows(await table.takeOffsets(offsets).select(COLUMNS).toArrow()).filter(
    ({ content }) => !leftOut.includes(content),
  );
}

/** How many rows the keyword index does not cover. They are the table's last. */
export async function countUnindexed(table: Table): Promise<number> {
  const index = (await table.listIndices()).find(({ columns }) => columns.includes("terms"));
  return index ? (index.numUnindexedRows ?? 0) : table.countRows();
}

export async function* lastRows(table: Table, count: number): AsyncGenerator<{ id: number; terms: string }[]> {
  if (count === 0) return;
  const query = table
    .query()
    .select(COLUMNS)
    .offset(Math.max(0, (await table.countRows()) - count));
  for await (const batch of query) {
    const [ids, terms] = [batch.getChild("id"), batch.getChild("terms")];
    yield Array.from({ length: batch.numRows }, (_, row) => ({
      id: Number(ids?.get(row)),
      terms: String(terms?.get(row)),
    }));
  }
}
