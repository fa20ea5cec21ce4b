import type { IndexedFile, Library, StoredPassage } from "../library/types.ts";
import { shuffled } from "../support/seeded.ts";

export interface Sampled {
  passage: StoredPassage;
  file: IndexedFile;
}

const PRIME = 2_147_483_647;
/** The golden ratio's share of the prime, which spreads neighbouring ids evenly. */
const MULTIPLIER = 1_327_217_885;
const BATCH = 200;

export async function inBatches<Item, Result>(
  items: readonly Item[],
  signal: AbortSignal,
  fetch: (batch: Item[]) => Promise<Iterable<Result>>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let from = 0; from < items.length; from += BATCH) {
    signal.throwIfAborted();
    results.push(...(await fetch(items.slice(from, from + BATCH))));
  }
  return results;
}

/** About `size` passages, or all of a smaller library. LanceDB picks them by a hash of their ids, off this thread. */
export async function samplePassages(library: Library, size: number, signal: AbortSignal): Promise<Sampled[]> {
  const index = library.index();
  const share = Math.min(1, size / (library.counts().passages || 1));
  const picked = `((id % ${PRIME}) * ${MULTIPLIER}) % ${PRIME} < ${Math.ceil(share * PRIME)}`;
  const rows = await index.withPassageTable(async (table) =>
    table
      ?.query()
      .where(picked)
      .select(["id"])
      .limit(size * 4)
      .toArray(),
  );
  const ids = (rows ?? []).map(({ id }) => Number(id)).sort((a, b) => a - b);
  const sample = await inBatches(ids, signal, async (batch) => {
    const passages = await index.passages(batch);
    const files = library.filesWith([...new Set(passages.map(({ content }) => content))]);
    const fileOf = new Map(files.toReversed().map((file) => [file.content, file]));
    return passages.flatMap((passage) => {
      const file = fileOf.get(passage.content);
      return file ? [{ passage, file }] : [];
    });
  });
  return shuffled(sample, ({ file, passage }) => `${file.version} ${passage.ordinal}`);
}
