import { setImmediate as nextTurn } from "node:timers/promises";

const SLICE_MS = 10;

/** Like `map`, but lets the process attend to other things every few milliseconds. */
export async function pacedMap<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item, index: number) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  await nextTurn();
  let sliceStart = performance.now();
  for (const item of items) {
    results.push(work(item, results.length));
    if (performance.now() - sliceStart < SLICE_MS) continue;
    await nextTurn();
    sliceStart = performance.now();
  }
  return results;
}
