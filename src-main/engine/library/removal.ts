import fs from "node:fs/promises";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { eraseDeparted, tidyLibrary } from "./indexing/tidy-library.ts";
import type { OpenLibrary } from "./open-library.ts";
import { containersAmong } from "./records/member-records.ts";
import { isWithin } from "./sync/paths.ts";

/** Takes files out, and keeps them out. Returns the uploads among them, which leave the disk. */
export async function removeFiles({ state, indexer }: OpenLibrary, given: readonly string[]): Promise<string[]> {
  // Members leave with their container, and come back with it.
  const all = new Set(given);
  const files = given.filter((file) => containersAmong(all, file).length === 0);
  const uploads = files.filter(
    (file) => isWithin(state.uploads, file) && state.members.containersOf(file).length === 0,
  );
  await state.changeFiles(files, (file) => state.files.exclude(file));
  for (const file of files) {
    const source = state.sources.find(file);
    if (source) await indexer.removeSource(source);
    if (source && !state.sources.around(file)) state.files.exclude(file, true);
  }
  for (const file of uploads) {
    await fs.rm(file, { force: true });
    state.files.includeWithMembers(file);
    // Another upload may take its name.
    state.departures.disown(file);
    state.sources.forgetDigestAround(file);
  }
  // A command may end before upkeep has had its turn.
  await eraseDeparted(state);
  indexer.resume();
  return uploads;
}

export function restoreFiles({ state, indexer }: OpenLibrary, files: readonly string[]): void {
  const removed = new Set(state.files.excluded());
  const unknown = files.find((file) => !removed.has(file));
  if (unknown)
    throw new FootnoteError(
      "not-found",
      `${unknown} was not removed from this library. List the removed files to see them.`,
    );
  for (const file of files) {
    state.files.include(file);
    const [container] = state.members.containersOf(file);
    if (container) state.members.relist(container);
    if (container || containersAmong(removed, file).length > 0) continue;
    state.sources.forgetDigestAround(file);
    indexer.scan((state.sources.around(file) ?? state.sources.add(file, "file")).path);
  }
  state.filesChanged();
  indexer.resume();
}

/** As `Libraries.purge`. It does not wait for upkeep, which a pause or a long queue would hold up. */
export async function purgeFiles(library: OpenLibrary, paths: readonly string[]): Promise<void> {
  const { state, indexer } = library;
  for (const source of state.sources.all()) {
    if (source.kind === "folder" && paths.some((given) => isWithin(given, source.path)))
      await indexer.removeSource(source);
  }
  await removeFiles(
    library,
    paths.flatMap((given) => state.files.at(given)),
  );
  await indexer.whileStopped(async () => {
    await tidyLibrary(state, { mayFindMoves: () => false, mayWrite: () => false });
    for (const { store } of [state.indexes.serving, state.indexes.building ?? []].flat()) await store.rewritePassages();
    await state.indexes.eraseRetired();
  });
  for (const given of paths) {
    await state.passwords.forget(given);
    state.departures.remove(given);
  }
}
