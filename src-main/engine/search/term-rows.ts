import type { Table } from "@lancedb/lancedb";
import { contentOf } from "../library/passage-id.ts";
import type { PassageIndex } from "../library/types.ts";

/** A passage as the keyword index has it. */
export interface TermRow {
  id: number;
  content: number;
  terms: string[];
}

export interface TermSearch {
  terms: readonly string[];
  limit: number;
  contents?: readonly number[];
  /** Only passages that have every term. */
  all?: boolean;
}

type Rows = Awaited<ReturnType<ReturnType<Table["query"]>["toArrow"]>>;

const COLUMNS = ["id", "terms"];

function readRows(rows: Rows): TermRow[] {
  const terms = rows.getChild("terms");
  return Array.from(rows.getChild("id") ?? [], (value, index) => {
    const id = Number(value);
    return { id, content: contentOf(id), terms: String(terms?.get(index)).split(" ") };
  });
}

function read(index: PassageIndex, work: (table: Table) => Promise<Rows>): Promise<TermRow[]> {
  return index.withPassageTable(async (table) => (table ? readRows(await work(table)) : []));
}

/** LanceDB's best by BM25. Terms reach it as a match query, in which no text is syntax. */
export async function searchTerms(
  index: PassageIndex,
  { terms, limit, contents, all }: TermSearch,
): Promise<TermRow[]> {
  if (terms.length === 0 || contents?.length === 0) return [];
  const { MatchQuery, Operator } = await import("@lancedb/lancedb");
  const match = new MatchQuery([...new Set(terms)].join(" "), "terms", { operator: all ? Operator.And : Operator.Or });
  return read(index, (table) => {
    const query = table
      .query()
      .fullTextSearch(match)
      .select([...COLUMNS, "_score"])
      .limit(limit);
    return (contents ? query.where(`content IN (${contents.join(",")})`) : query).toArrow();
  });
}

/** Passages from all over the table, evenly spaced. */
export function sampleTerms(index: PassageIndex, size: number): Promise<TermRow[]> {
  return read(index, async (table) => {
    const count = await table.countRows();
    if (count <= size) return table.query().select(COLUMNS).toArrow();
    const offsets = Array.from({ length: size }, (_, at) => Math.floor((at * count) / size));
    return table.takeOffsets(offsets).select(COLUMNS).toArrow();
  });
}
