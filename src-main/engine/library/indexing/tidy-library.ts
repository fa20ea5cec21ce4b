import { setImmediate as nextTurn } from "node:timers/promises";
import { eraseTracesOfDeparted } from "../../erase/traces.ts";
import type { LibraryState } from "../library-state.ts";

const CONTENTS_PER_REMOVAL = 200;
/** A transcript can take hours to make, so it is kept for so long after its recording has gone, in case that comes back. */
export const TRANSCRIPT_KEPT_MS: number = 30 * 60_000;

/** What the other jobs are doing. It can change at any wait. */
export interface OtherWork {
  mayFindMoves(): boolean;
  mayWrite(): boolean;
}

/**
 * Takes the text of files that have left out of the database and the stored documents, unless they may only have moved.
 * Transcripts of recordings that left after `sparedAfter` stay.
 */
export async function eraseDeparted(
  library: LibraryState,
  mayFindMoves = (): boolean => false,
  sparedAfter: number = Number.MAX_SAFE_INTEGER,
): Promise<void> {
  const { contents, documents, indexes, recordings, known, shared } = library;
  const { store } = indexes.serving;
  if (mayFindMoves()) return;
  library.followMoves();
  const erased = [
    eraseTracesOfDeparted(shared.sql, library.id),
    recordings.dropInterrupted(sparedAfter),
    contents.hasUnusedInCells(sparedAfter),
  ];
  known.prune();
  while (contents.hasUnused(sparedAfter) && !mayFindMoves()) {
    library.setUntidy(true);
    const removed = contents.removeUnused(sparedAfter, CONTENTS_PER_REMOVAL);
    store.hide(removed);
    await documents.remove(removed);
    await nextTurn();
  }
  if (erased.includes(true)) await shared.copies.forgetErased();
}

/** Leaves nothing of deleted passages in the files of any index. */
export async function rewriteIndexes({ indexes, remnants }: LibraryState): Promise<void> {
  const last = remnants.inIndex()?.last ?? 0;
  const [serving, building] = [indexes.serving, indexes.building];
  for (const index of indexes.all()) {
    const rewritten = index.store.rewritePassages();
    // One that is retired only lends its vectors, and may be damaged.
    await (index === serving || index === building ? rewritten : rewritten.catch(() => indexes.erase(index)));
  }
  remnants.clearUpTo(last);
}

/** A content that no file has is kept while a moved file could claim it, and its vectors while an edited one could. */
export async function tidyLibrary(library: LibraryState, { mayFindMoves, mayWrite }: OtherWork): Promise<void> {
  const { contents, documents, indexes, shared } = library;
  const { store } = indexes.serving;
  await eraseDeparted(library, mayFindMoves, Date.now() - TRANSCRIPT_KEPT_MS);
  if (mayFindMoves() || !shared.libraryRecords.isUntidy(library.id)) return;
  const { revision } = library;
  const passagesChanged = await store.tidyPassages();
  const vectorsChanged = !mayWrite() && (await store.tidyVectors());
  // A document that is being written has no content yet either.
  if (!mayWrite()) await documents.sweep((ids) => (mayWrite() ? [] : contents.unknown(ids)));
  if (!mayWrite() && revision === library.revision) library.setUntidy(false);
  if (passagesChanged || vectorsChanged) library.vectorsChanged();
}

/** Lets the index that was being built serve, once it is complete and no job is writing. Returns whether it did. */
export async function promoteBuilt(library: LibraryState, isBusy: () => boolean): Promise<boolean> {
  const { building } = library.indexes;
  const isReady = (): boolean => !isBusy() && building?.ledger.isComplete() === true;
  if (!building || !isReady()) return false;
  await building.store.tidyPassages();
  await building.store.tidyVectors();
  if (!isReady()) return false;
  library.indexes.promote();
  library.filesChanged();
  return true;
}
