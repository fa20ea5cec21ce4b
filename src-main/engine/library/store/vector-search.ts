import type { Index, Table } from "@lancedb/lancedb";
import type { Lance } from "./lance.ts";
import { columnOf, idsOf } from "./rows.ts";

/** Under so many rows a scan is as quick as an index. */
export const FEWEST_INDEXED_VECTORS = 1000;

export function vectorIndexFor(lance: Lance, rows: number): Index {
  return lance.Index.ivfFlat({ distanceType: "dot", numPartitions: Math.ceil(rows / 4096) });
}

export async function searchVectors(
  table: Table,
  vector: Float32Array,
  limit: number,
  filter?: string,
): Promise<{ id: number; score: number }[]> {
  const query = table.vectorSearch(vector).distanceType("dot").nprobes(20).select(["id", "_distance"]).limit(limit);
  const found = await (filter ? query.where(filter) : query).toArrow();
  const distances = columnOf<number>(found, "_distance");
  return idsOf(found).map((id, row) => ({ id, score: 1 - (distances[row] ?? 1) }));
}
