import path from "node:path";
import type { Lane } from "../../support/cores.ts";
import { unlessStopped } from "../../support/unless-stopped.ts";
import type { LibraryIndex } from "../index-set.ts";
import type { LibraryState } from "../library-state.ts";
import type { PassageRow } from "../store/rows.ts";
import type { Progress } from "./progress.ts";
import type { SplitSettings } from "./worker-methods.ts";
import type { IndexWorker } from "./workers.ts";

/** Each reader takes memory, and beyond so many the disk is what holds them up. */
export const MOST_READERS = 6;
export const ROWS_PER_BATCH = 2500;

/** One stretch of work on one index. */
export interface Pass {
  library: LibraryState;
  index: LibraryIndex;
  signal: AbortSignal;
  progress: Progress;
  /** Called when the index has gained something. */
  onAdvance(): void;
}

/** One more than there are cores, so that a core that comes free goes to reading again, and not to embedding. */
export function readersAtOnce({ library }: Pass): number {
  return Math.min(library.shared.cores.total + 1, MOST_READERS);
}

export function onWorker<Result>(
  pass: Pass,
  lane: Lane,
  work: (worker: IndexWorker) => Promise<Result>,
): Promise<Result> {
  const { cores, readers } = pass.library.shared;
  const result = cores.background(lane, () => {
    pass.signal.throwIfAborted();
    return readers.use(work);
  });
  return unlessStopped(result, pass.signal);
}

/** Gathers the rows that a worker sends while it works. */
export async function withRows<Result>(
  { signal }: Pass,
  request: (options: { signal: AbortSignal; onEvent(rows: PassageRow[]): void }) => Promise<Result>,
): Promise<[Result, PassageRow[]]> {
  const rows: PassageRow[] = [];
  return [await request({ signal, onEvent: (more) => rows.push(...more) }), rows];
}

/** Where a worker puts a content's rows for this index, if they are many. */
export function spoolFor({ library, index }: Pass, content: number): string {
  return path.join(library.scratch, `rows-${index.id}-${content}`);
}

export async function splitSettings({ library, index }: Pick<Pass, "library" | "index">): Promise<SplitSettings> {
  const { folder, spec } = await library.shared.models.embedder(index.recipe.embedder);
  const { windowTokens } = spec;
  return { tokenizerFolder: folder, windowTokens, maxTokens: Math.min(index.recipe.tokens, windowTokens) };
}
