import type { PassageIndex, StoredPassage } from "../library/types.ts";

/** Gives the passages that exist among these ids. */
export type ReadPassages = (ids: readonly number[]) => Promise<Map<number, StoredPassage>>;

/** For one search. Each look in the index costs milliseconds, however little it reads, so none is repeated. */
export function passageReader(index: PassageIndex): ReadPassages {
  const asked = new Set<number>();
  const known = new Map<number, StoredPassage>();
  const readings: Promise<void>[] = [];
  return async (ids) => {
    const missing = [...new Set(ids)].filter((id) => id >= 0 && !asked.has(id));
    for (const id of missing) asked.add(id);
    if (missing.length > 0) {
      readings.push(
        index.passages(missing).then((passages) => {
          for (const passage of passages) known.set(passage.id, passage);
        }),
      );
    }
    await Promise.all(readings);
    return known;
  };
}
