import type { IndexConfig, Table } from "@lancedb/lancedb";
import { KEYWORD_INDEX_OPTIONS } from "../passages/keyword-index.ts";
import type { Lance } from "./lance.ts";
import type { Upkeep } from "./ledger-table.ts";
import { fitVectorIndex } from "./vector-search.ts";

/** LanceDB's `optimize` rewrites the whole table, so a large one is left alone until enough has changed. */
const ALWAYS_TIDY_ROWS = 50_000;
const QUICKLY_COMPACTED_ROWS = 2000;
const TOLERATED_UNINDEXED_ROWS = 1000;
const TOLERATED_VERSIONS = 50;
const FEWEST_ROWS_FOR_LOOKUP_INDEXES = 2000;

export function createKeywordIndex(table: Table, lance: Lance): Promise<void> {
  return table.createIndex("terms", { config: lance.Index.fts(KEYWORD_INDEX_OPTIONS), replace: true });
}

function indexOn(indexes: IndexConfig[], column: string): IndexConfig | undefined {
  return indexes.find((index) => index.columns.includes(column));
}

/** Old versions are pruned by each compaction, so those that are left count the changes since. */
async function needsCompaction(table: Table, indexes: IndexConfig[], rows: number, swept: number): Promise<boolean> {
  const changes = (await table.listVersions()).length - 1;
  const unindexed = Math.max(0, ...indexes.map((index) => index.numUnindexedRows ?? 0));
  if (rows <= ALWAYS_TIDY_ROWS) return changes > 0 || unindexed > 0;
  // A table that grew large at once has no index yet, so none reports its rows as unindexed.
  if (!indexOn(indexes, "id")) return true;
  return changes > TOLERATED_VERSIONS || unindexed > TOLERATED_UNINDEXED_ROWS || swept > rows / 100;
}

async function compact(table: Table): Promise<void> {
  // One process owns the data folder, and its writes take turns, so no unfinished write can be taken for a leftover.
  await table.optimize({ cleanupOlderThan: new Date(Date.now() + 60_000), deleteUnverified: true });
}

/** `addIndexes` and compaction take seconds in a large table, and a new file must not wait for them. */
async function indexAndCompact(
  { table, besideWrites }: Upkeep,
  rows: number,
  addIndexes: () => Promise<void>,
): Promise<void> {
  if (rows <= QUICKLY_COMPACTED_ROWS) await addIndexes();
  else {
    const cleanupOlderThan = new Date();
    // With new rows, pruning would mean compacting it all again. The next upkeep prunes.
    if (await besideWrites(() => addIndexes().then(async () => void (await table.optimize({ cleanupOlderThan })))))
      return;
  }
  await compact(table);
}

async function addLookupIndexes(table: Table, lance: Lance, indexes: IndexConfig[], rows: number): Promise<void> {
  if (rows < FEWEST_ROWS_FOR_LOOKUP_INDEXES) return;
  for (const column of ["id", "content"]) {
    if (!indexOn(indexes, column)) await table.createIndex(column, { config: lance.Index.btree() });
  }
}

export async function tidyPassages(upkeep: Upkeep): Promise<void> {
  const { table, lance, swept } = upkeep;
  const [indexes, rows] = [await table.listIndices(), await table.countRows()];
  if (!indexOn(indexes, "terms")) await createKeywordIndex(table, lance);
  if (!(await needsCompaction(table, indexes, rows, swept))) return;
  await indexAndCompact(upkeep, rows, () => addLookupIndexes(table, lance, indexes, rows));
}

export async function tidyVectors(upkeep: Upkeep): Promise<void> {
  const { table, lance, swept } = upkeep;
  const [indexes, rows] = [await table.listIndices(), await table.countRows()];
  if (!(await needsCompaction(table, indexes, rows, swept))) return;
  await indexAndCompact(upkeep, rows, async () => {
    await addLookupIndexes(table, lance, indexes, rows);
    await fitVectorIndex(table, lance, indexes, rows);
  });
}

/** Compaction passes over a file with few deleted rows, and the keyword index keeps their words. */
export async function rewritePassages(table: Table, lance: Lance): Promise<void> {
  await table.update({ valuesSql: { content: "content" } });
  await createKeywordIndex(table, lance);
  await compact(table);
}
