import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { eraseDeparted, rewriteIndexes, tidyLibrary } from "./indexing/tidy-library.ts";
import type { LibraryState } from "./library-state.ts";
import type { OpenLibrary } from "./open-library.ts";
import { containersAmong, pathsAbove } from "./records/member-records.ts";
import { dropSources, letGo, outermost } from "./removal.ts";
import { isWithin, realPath, statIfPossible } from "./sync/paths.ts";
import type { Forgetting } from "./types.ts";

/** With its links resolved, as far as it is still on the disk. */
function resolved(place: string): string {
  const existing = [place, ...pathsAbove(place)].find(statIfPossible) ?? place;
  return path.join(realPath(existing), place.slice(existing.length));
}

/** The library may have a place under another spelling, where it or a source is reached through a link. */
function spellingsIn({ sources, links }: LibraryState): (place: string) => string[] {
  const ways = [
    ...sources.all().map((source) => ({ path: source.path, target: resolved(source.path) })),
    ...links.followed(),
  ];
  return (place) => {
    const real = resolved(place);
    const others = ways.flatMap(({ path: way, target }) => {
      if (isWithin(target, real)) return path.join(way, real.slice(target.length));
      return isWithin(real, target) ? way : [];
    });
    return [...new Set([place, real, ...others])];
  };
}

function nothingAt({ info, known }: LibraryState, place: string): FootnoteError {
  const [now] = known.whereNow([place]);
  const remedy = now && now !== place ? `It has moved to ${now}.` : "Check the path, and the library.";
  return new FootnoteError(
    "not-found",
    `The library "${info.name}" has nothing of ${place}, so nothing was forgotten. ${remedy}`,
  );
}

/** It does not wait for upkeep, which a pause or a long queue would hold up. */
async function purge(library: OpenLibrary, paths: readonly string[]): Promise<void> {
  const { state, indexer } = library;
  await dropSources(library, paths);
  await letGo(library, state.removals.forgottenPaths());
  await indexer.whileStopped(async () => {
    await eraseDeparted(state);
    await tidyLibrary(state, { mayFindMoves: () => false, mayWrite: () => false });
    await state.indexes.eraseRetired();
    await rewriteIndexes(state);
  });
  for (const place of paths) await state.passwords.forget(place);
}

export function forgettingIn(library: OpenLibrary): Forgetting {
  const { state, indexer } = library;
  return {
    async resolve(given, signal) {
      // A file may have been renamed since the last scan.
      indexer.catchUp();
      await indexer.until(() => !indexer.isRunning("scanning"), signal);
      const spellingsOf = spellingsIn(state);
      return given.flatMap((typed) => {
        const places = spellingsOf(path.resolve(typed)).filter((place) => state.remnants.hasAnyOf(place));
        if (places.length === 0) throw nothingAt(state, path.resolve(typed));
        return places;
      });
    },

    copiesOf(paths) {
      const places = new Set(paths.flatMap(spellingsIn(state)));
      const alike = new Set([...places].flatMap((place) => state.remnants.copiesOf(place)));
      return outermost(
        [...alike].filter((file) => !places.has(file) && containersAmong(places, file).length === 0),
      ).sort();
    },

    mark(paths) {
      const ids = outermost(paths).flatMap((place) => {
        const isFolder = state.sources.hasFolder(place) || statIfPossible(place)?.isDirectory();
        const folder = isFolder && place !== state.uploads ? state.removals.removeFolder(place) : null;
        for (const file of outermost(state.files.at(place))) state.removals.remove(file, folder);
        return state.removals.forget(place, folder);
      });
      state.filesChanged();
      return ids;
    },

    purge: (paths) => purge(library, paths),
  };
}
