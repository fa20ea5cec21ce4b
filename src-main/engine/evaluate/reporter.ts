import type { Progress } from "../../../src-shared/contract/call.ts";

/** What long work is given: a way to be stopped, and a way to say how far it is. */
export interface Reporter {
  signal: AbortSignal;
  emit(progress: Progress): void;
}

/** Does the work for one item after another, so that timings are those of a single user. */
export async function inTurn<Item, Result>(
  items: readonly Item[],
  label: string,
  { signal, emit }: Reporter,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    signal.throwIfAborted();
    emit({ type: "progress", label, done: results.length, total: items.length });
    results.push(await work(item));
  }
  signal.throwIfAborted();
  return results;
}
