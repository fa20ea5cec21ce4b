import { setImmediate as nextTurn } from "node:timers/promises";
import type { LibraryState } from "../library-state.ts";

const CONTENTS_PER_REMOVAL = 200;

/** What the other jobs are doing. It can change at any wait. */
export interface OtherWork {
  mayFindMoves(): boolean;
  mayWrite(): boolean;
}

/** Takes the text of files that have left out of the database and the stored documents, unless they may only have moved. */
export async function eraseDeparted(library: LibraryState, mayFindMoves = (): boolean => false): Promise<void> {
  const { contents, documents, indexes, shared } = library;
  const { store } = indexes.serving;
  library.followMoves();
  const erases = !mayFindMoves() && (library.departures.eraseText() || contents.hasUnusedInCells());
  while (contents.hasUnused() && !mayFindMoves()) {
    library.setUntidy(true);
    const removed = contents.removeUnused(CONTENTS_PER_REMOVAL);
    store.hide(removed);
    await documents.remove(removed);
    await nextTurn();
  }
  if (erases) await shared.copies.forgetErased();
}

/** A content that no file has is kept while a moved file could claim it, and its vectors while an edited one could. */
export async function tidyLibrary(library: LibraryState, { mayFindMoves, mayWrite }: OtherWork): Promise<void> {
  const { contents, documents, indexes, shared } = library;
  const { store } = indexes.serving;
  await eraseDeparted(library, mayFindMoves);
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
