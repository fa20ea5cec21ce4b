import type { Embedder } from "../../models/types.ts";
import { groupBy } from "../../support/lists.ts";
import { unlessStopped } from "../../support/unless-stopped.ts";
import type { LibraryIndex } from "../index-set.ts";
import { contentOf, ordinalOf, passageId } from "../passage-id.ts";
import type { Ledger, LedgerEntry } from "../records/ledger.ts";
import type { VectorRow } from "../store/rows.ts";
import { forEachAtOnce } from "./job.ts";
import type { Pass } from "./pass.ts";

/** About a second of work: what a kill can cost, and how often progress shows. */
const PASSAGES_PER_CORE = 128;
/** One batch is embedded while the next is fetched and the last is written. */
const BATCHES_AT_ONCE = 3;
const SHORT_CONTENT = 1000;

/** The ids of the passages that have no vector. Each batch of a long content waits for the short ones that have come. */
function* unembeddedBatches(ledger: Ledger, size: number): Generator<number[]> {
  const taken = new Map<number, number>();
  const take = ({ content, embedded, passages }: LedgerEntry, most: number): number[] => {
    const from = Math.max(embedded, taken.get(content) ?? 0);
    const length = Math.min(most, passages - from);
    taken.set(content, from + length);
    return Array.from({ length }, (_, at) => passageId(content, from + at));
  };
  function* entries(most?: number): Generator<LedgerEntry> {
    for (
      let page = ledger.unembedded(0, 100, most);
      page.length > 0;
      page = ledger.unembedded(page.at(-1)?.content ?? 0, 100, most)
    )
      yield* page;
  }
  function* short(): Generator<number[]> {
    let ids: number[] = [];
    for (const entry of entries(SHORT_CONTENT)) {
      for (const id of take(entry, SHORT_CONTENT)) {
        if (ids.push(id) < size) continue;
        yield ids;
        ids = [];
      }
    }
    if (ids.length > 0) yield ids;
  }
  yield* short();
  for (const entry of entries()) {
    for (let ids = take(entry, size); ids.length > 0; ids = take(entry, size)) {
      yield ids;
      yield* short();
    }
  }
}

/** Damage to a data file can garble numbers without any error. */
function isUnit(vector: Float32Array): boolean {
  return Math.abs(vector.reduce((sum, value) => sum + value * value, 0) - 1) < 0.01;
}

async function vectorsFor(
  pass: Pass,
  embedder: Embedder,
  donors: Set<LibraryIndex>,
  ids: number[],
): Promise<VectorRow[]> {
  const passages = (await pass.index.store.textsToEmbed(ids)).filter(({ embedText }) => embedText !== "");
  const missing = new Map(passages.map(({ key, embedText }) => [key, embedText]));
  const vectors = new Map<bigint, Float32Array | undefined>();
  for (const donor of donors) {
    if (missing.size === 0) break;
    const known = await donor.store.vectorsByKey([...missing.keys()]).catch((error: unknown) => {
      if (donor === pass.index) throw error;
      // Another index is only a short cut, and may be the damaged one that this one replaces.
      donors.delete(donor);
      return [];
    });
    for (const [key, vector] of known) {
      if (!isUnit(vector)) continue;
      vectors.set(key, vector);
      missing.delete(key);
    }
  }
  if (missing.size > 0) {
    const made = await unlessStopped(embedder.embedInBackground([...missing.values()], pass.signal), pass.signal);
    for (const [at, key] of [...missing.keys()].entries()) vectors.set(key, made[at]);
  }
  return passages
    .map(({ id, key }) => ({ id, key, vector: vectors.get(key) as Float32Array }))
    .sort((a, b) => a.id - b.id);
}

/** Gives an index the vectors that it owes. A text that any of the library's indexes has seen is not embedded again. */
export async function embedPassages(pass: Pass): Promise<void> {
  const { library, index, progress, signal } = pass;
  if (index.ledger.unembedded(0, 1).length === 0) return;
  const embedder = await library.shared.models.embedder(index.recipe.embedder);
  library.setUntidy(true);
  const donors = new Set([
    index,
    ...library.indexes.all().filter(({ recipe }) => recipe.embedder === index.recipe.embedder),
  ]);
  const write = (ids: number[], rows: VectorRow[]): Promise<void> =>
    index.store.addVectors(rows, () => {
      const embedded = new Set(rows.map(({ id }) => id));
      const skipped = groupBy(
        ids.filter((id) => !embedded.has(id)),
        contentOf,
      );
      library.shared.sql.transaction(() => {
        index.ledger.record("embedded", new Map(ids.map((id) => [contentOf(id), ordinalOf(id) + 1])));
        index.ledger.skip([...skipped].map(([content, { length }]) => [content, length]));
      });
      progress.embedded(ids.length);
      library.vectorsChanged();
      pass.onAdvance();
    });
  // The ledger counts a content's vectors from its start, so batches are written in order, and none after a failure.
  let written: Promise<void> = Promise.resolve();
  const batches = unembeddedBatches(index.ledger, PASSAGES_PER_CORE * Math.min(library.shared.cores.total, 8));
  await forEachAtOnce(batches, BATCHES_AT_ONCE, (ids) => {
    signal.throwIfAborted();
    written = Promise.allSettled([written, vectorsFor(pass, embedder, donors, ids)]).then(([earlier, rows]) => {
      if (earlier.status === "rejected") throw earlier.reason;
      if (rows.status === "rejected") throw rows.reason;
      return write(ids, rows.value);
    });
    return written;
  });
}
