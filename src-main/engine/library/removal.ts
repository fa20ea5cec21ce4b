import fs from "node:fs/promises";
import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { eraseDeparted } from "./indexing/tidy-library.ts";
import type { LibraryState } from "./library-state.ts";
import type { OpenLibrary } from "./open-library.ts";
import { containersAmong, pathsAbove } from "./records/member-records.ts";
import { isWithin } from "./sync/paths.ts";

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

/** Drops the folder sources at or under some paths. */
export async function dropSources({ state, indexer }: OpenLibrary, paths: readonly string[]): Promise<void> {
  for (const source of state.sources.all())
    if (source.kind === "folder" && paths.some((place) => isWithin(place, source.path)))
      await indexer.removeSource(source);
}

/** Takes files, and folders inside sources, out and keeps them out. Returns the uploads among them, which leave the disk. */
export async function removeFiles(
  library: OpenLibrary,
  given: readonly string[],
  folders: readonly string[],
): Promise<string[]> {
  const [{ state, indexer }, files] = [library, outermost(given)];
  const hadEarlierCopies = files.some((file) => state.webPages.earlierCopies(file).length > 0);
  await state.changeFiles(files, (file) => state.removals.remove(file));
  for (const folder of folders) {
    const id = state.removals.removeFolder(folder);
    const inside = outermost(state.files.at(folder)).filter((file) => !isWithin(state.uploads, file));
    await state.changeFiles(inside, (file) => state.removals.remove(file, id));
    await letGo(library, inside);
  }
  await dropSources(library, folders);
  const uploads = await letGo(library, files);
  // A command may end before upkeep has had its turn.
  await eraseDeparted(state);
  if (hadEarlierCopies) await state.shared.copies.forgetErased();
  indexer.resume();
  return uploads;
}

/** A removed folder stands for all that is in it. What lies in no source is listed again once a source holds it. */
export function removedPaths({ removals, sources }: LibraryState): string[] {
  const [folders, roots] = [removals.folders(), new Set(sources.all().map((source) => source.path))];
  const isListed = (file: string, wasSource: number): boolean => {
    const nearest = pathsAbove(file).find((above) => roots.has(above) || folders.has(above));
    return nearest === undefined ? wasSource === 1 || roots.has(file) : !folders.has(nearest);
  };
  return removals.all().flatMap(({ path: file, wasSource }) => (isListed(file, wasSource) ? file : []));
}

export function restoreFiles({ state, indexer }: OpenLibrary, files: readonly string[]): void {
  const [removed, folders] = [new Set(state.removals.all().map((each) => each.path)), state.removals.folders()];
  const unknown = files.find((file) => !removed.has(file));
  if (unknown)
    throw new FootnoteError(
      "not-found",
      `${unknown} was not removed from this library. List the removed files to see them.`,
    );
  for (const file of files) state.removals.restore(file);
  const stillOut = state.removals.folders();
  for (const file of files) {
    const [container] = state.members.containersOf(file);
    if (container) state.members.relist(container);
    if (container || containersAmong(removed, file).some((above) => !folders.has(above))) continue;
    state.sources.forgetDigestAround(file);
    // In a folder that stays out, only a source of its own brings it in.
    const around = state.sources.around(file);
    const isCovered = around && !containersAmong(stillOut, file).some((above) => above > around.path);
    indexer.scan((isCovered ? around : state.sources.add(file, folders.has(file) ? "folder" : "file")).path);
  }
  state.filesChanged();
  indexer.resume();
}
