import fs from "node:fs/promises";
import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { eraseDeparted } from "./indexing/tidy-library.ts";
import type { OpenLibrary } from "./open-library.ts";
import { containersAmong } from "./records/member-records.ts";

/** Members leave with their container, and come back with it. */
export function outermost(files: readonly string[]): string[] {
  const all = new Set(files);
  return files.filter((file) => containersAmong(all, file).length === 0);
}

/** For files that are marked as removed: drops those that were sources, and deletes and returns the uploads. */
export async function letGo({ state, indexer }: OpenLibrary, files: readonly string[]): Promise<string[]> {
  for (const file of files) {
    const source = state.sources.find(file);
    if (source) await indexer.removeSource(source);
    if (source && !state.sources.around(file)) state.removals.noteWasSource(file);
  }
  const uploads = files.filter((file) => path.dirname(file) === state.uploads);
  for (const file of uploads) {
    await fs.rm(file, { force: true });
    state.removals.disown(file);
    state.sources.forgetDigestAround(file);
  }
  state.filesChanged();
  return uploads;
}

/** Takes files out, and keeps them out. Returns the uploads among them, which leave the disk. */
export async function removeFiles(library: OpenLibrary, given: readonly string[]): Promise<string[]> {
  const [{ state, indexer }, files] = [library, outermost(given)];
  const hadEarlierCopies = files.some((file) => state.webPages.earlierCopies(file).length > 0);
  await state.changeFiles(files, (file) => state.removals.remove(file));
  const uploads = await letGo(library, files);
  // A command may end before upkeep has had its turn.
  await eraseDeparted(state);
  if (hadEarlierCopies) await state.shared.copies.forgetErased();
  indexer.resume();
  return uploads;
}

export function restoreFiles({ state, indexer }: OpenLibrary, files: readonly string[]): void {
  const removed = new Set(state.removals.paths());
  const unknown = files.find((file) => !removed.has(file));
  if (unknown)
    throw new FootnoteError(
      "not-found",
      `${unknown} was not removed from this library. List the removed files to see them.`,
    );
  for (const file of files) {
    state.removals.restore(file);
    const [container] = state.members.containersOf(file);
    if (container) state.members.relist(container);
    if (container || containersAmong(removed, file).length > 0) continue;
    state.sources.forgetDigestAround(file);
    indexer.scan((state.sources.around(file) ?? state.sources.add(file, "file")).path);
  }
  state.filesChanged();
  indexer.resume();
}
