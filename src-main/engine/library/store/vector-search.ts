import type { IndexConfig, Table } from "@lancedb/lancedb";
import type { Lance } from "./lance.ts";
import { columnOf, idsOf } from "./rows.ts";

/** Up to so many rows, reading them is as quick as any index, and exact. */
const MOST_SCANNED_ROWS = 1000;
/** Up to so many, the index is the vectors themselves, held in memory. Beyond, it holds 4 bits of each number. */
const MOST_FLAT_ROWS = 20_000;
const BITS = 4;
const ROWS_PER_PARTITION = 2000;
const MOST_PARTITIONS = 1000;
/** A search compares about so many rows, from the nearest partitions: in most libraries, all of them. */
const PROBED_ROWS = 450_000;
/** For each result asked for, so many candidates are scored again with their whole vectors. */
const REFINE_FACTOR = 2;
/** LanceDB does not say how many partitions an index has, so its name does. */
const INDEX_NAME = /^vector_in_(\d+)$/;

/** 0 for no index, 1 for the flat one. */
function partitionsFor(rows: number): number {
  if (rows <= MOST_FLAT_ROWS) return Number(rows > MOST_SCANNED_ROWS);
  return Math.min(Math.ceil(rows / ROWS_PER_PARTITION), MOST_PARTITIONS);
}

export function partitionsOf(indexes: IndexConfig[]): number {
  return Math.max(0, ...indexes.map(({ name }) => Number(INDEX_NAME.exec(name)?.[1] ?? 0)));
}

/** Trains the index anew once the table has outgrown it. Until then, new rows join the partitions that there are. */
export async function fitVectorIndex(table: Table, lance: Lance, indexes: IndexConfig[], rows: number): Promise<void> {
  let partitions = partitionsOf(indexes);
  if (partitionsFor(rows) > 2 * partitions) {
    partitions = partitionsFor(rows);
    const options = { distanceType: "dot", numPartitions: partitions, maxIterations: 20 } as const;
    const config = partitions === 1 ? lance.Index.ivfFlat(options) : lance.Index.ivfRq({ ...options, numBits: BITS });
    await table.createIndex("vector", { config, name: `vector_in_${partitions}` });
  }
  for (const { name } of indexes)
    if (INDEX_NAME.test(name) && name !== `vector_in_${partitions}`) await table.dropIndex(name);
}

export interface VectorSearch {
  vector: Float32Array;
  limit: number;
  filter?: string;
  /** How many rows pass the filter. */
  rows: number;
  partitions: number;
}

/** Vectors have length 1, so the dot product is their cosine. */
export async function searchVectors(
  table: Table,
  { vector, limit, filter, rows, partitions }: VectorSearch,
): Promise<{ id: number; score: number }[]> {
  let query = table.vectorSearch(vector).distanceType("dot").select(["id", "_distance"]).limit(limit);
  if (filter) query = query.where(filter);
  if (partitions > 1 && rows <= MOST_SCANNED_ROWS) query = query.bypassVectorIndex();
  else if (partitions > 1) {
    query = query.nprobes(Math.ceil(partitions * Math.min(1, PROBED_ROWS / rows))).refineFactor(REFINE_FACTOR);
  }
  const found = await query.toArrow();
  const distances = columnOf<number>(found, "_distance");
  return idsOf(found).map((id, row) => ({ id, score: 1 - (distances[row] ?? 1) }));
}
