import fs from "node:fs";
import path from "node:path";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Handlers } from "../../handlers.ts";
import { accessRemedy } from "../../support/access-remedy.ts";
import { errorFields } from "../../support/log.ts";
import { filesUnder } from "../files-under.ts";
import { MOST_READERS, splitSettings } from "../indexing/pass.ts";
import { eraseDeparted } from "../indexing/tidy-library.ts";
import type { OpenLibrary } from "../open-library.ts";
import type { SourceRow } from "../records/source-records.ts";
import type { Shared } from "../shared.ts";
import type { Shelf } from "../shelf.ts";
import { asSpelledOnDisk, diskPath, isWithin, realPath } from "../sync/paths.ts";
import { resolveTyped } from "../typed-path.ts";

type Calls =
  | `libraries.${"list" | "create" | "update" | "remove"}`
  | `sources.${"add" | "resolve" | "list" | "remove" | "locate"}`
  | "status"
  | "sync"
  | "indexing.pause"
  | "stats";

async function kindOf(source: string, home: string): Promise<"file" | "folder"> {
  const look = async (): Promise<fs.Stats> => {
    const found = await fs.promises.stat(diskPath(source));
    // macOS tells of a folder that it guards, and refuses only to list it.
    if (found.isDirectory()) await (await fs.promises.opendir(diskPath(source))).close();
    return found;
  };
  const stats = await look().catch((error: NodeJS.ErrnoException) => {
    if (error.code === "EACCES" || error.code === "EPERM") {
      throw new FootnoteError("unreadable", `Footnote isn't allowed to open ${source}. ${accessRemedy()}`);
    }
    throw new FootnoteError("not-found", `There is nothing at ${source}. Check the path, and connect its drive.`);
  });
  if (isWithin(realPath(home), realPath(source))) {
    throw new FootnoteError("invalid", `${source} is in Footnote's own data folder. Add the original files instead.`);
  }
  return stats.isDirectory() ? "folder" : "file";
}

async function bytesIn(folder: string): Promise<number> {
  let bytes = 0;
  for await (const file of filesUnder(folder)) bytes += file.bytes;
  return bytes;
}

/** A source keeps the spelling that it was recorded under. */
function sourcePath({ state }: OpenLibrary, given: string): string {
  const typed = path.resolve(given);
  return state.sources.find(typed) ? typed : asSpelledOnDisk(typed);
}

function sourceAt(library: OpenLibrary, given: string): SourceRow {
  const source = library.state.sources.find(sourcePath(library, given));
  if (source && source.kind !== "uploads") return source;
  throw new FootnoteError("not-found", `${given} is not a source of this library. List the sources to see them.`);
}

export function libraryHandlers(shared: Shared, shelf: Shelf): Handlers<Calls> {
  /** The readers start while the folder is being listed. */
  function warmReaders({ state }: OpenLibrary, most: number): void {
    splitSettings({ library: state, index: state.indexes.serving }).then(
      ({ tokenizerFolder }) =>
        shared.readers.warm(Math.min(shared.cores.total, most), (reader) => reader.request("warm", tokenizerFolder)),
      (error: unknown) => shared.log.info("warm-up-ended", errorFields(error)),
    );
  }

  return {
    "libraries.list": ({ library }) => ({
      libraries: (library === undefined ? shelf.all() : [shelf.get(library)]).map(({ state }) => state.info),
    }),
    "libraries.create": async (request) => (await shelf.create(request)).state.info,
    "libraries.update": async ({ library: name, ...change }) => {
      const library = shelf.get(name);
      await shelf.update(library, change);
      return library.state.info;
    },
    "libraries.remove": async ({ library }) => {
      await shelf.remove(library);
      return {};
    },
    "sources.add": async ({ library: name, path: given, gitignore }) => {
      const kind = await kindOf(path.resolve(given), shared.folders.home);
      const library = shelf.getOrCreate(name);
      const { state, indexer } = library;
      const added = sourcePath(library, given);
      state.removals.restore(added);
      const isNew = !state.sources.find(added);
      const source = state.sources.add(added, kind, gitignore);
      state.sources.forgetDigest(source);
      indexer.scan(added);
      indexer.resume();
      if (isNew && !indexer.isPaused) warmReaders(library, kind === "folder" ? MOST_READERS : 1);
      state.filesChanged();
      return state.sources.describe(source);
    },
    "sources.resolve": (request) => ({ path: resolveTyped(request) }),

    "sources.list": ({ library }) => {
      const { sources, links, uploads } = shelf.get(library).state;
      const all = sources.all().filter(({ kind }) => kind !== "uploads");
      return { sources: all.map((source) => sources.describe(source)), links: links.unfollowed(), uploads };
    },
    "sources.remove": async ({ library: name, path: given }) => {
      const library = shelf.get(name);
      await library.indexer.removeSource(sourceAt(library, given));
      await eraseDeparted(library.state);
      library.indexer.resume();
      return {};
    },
    "sources.locate": async ({ library: name, path: given, to }) => {
      const library = shelf.get(name);
      const [source, target] = [sourceAt(library, given), path.resolve(to)];
      if ((await kindOf(target, shared.folders.home)) !== source.kind)
        throw new FootnoteError(
          "invalid",
          `${given} is a ${source.kind}, and ${to} is not. Choose the ${source.kind} itself.`,
        );
      if (target !== source.path && (isWithin(source.path, target) || isWithin(target, source.path)))
        throw new FootnoteError(
          "invalid",
          "One of these places lies inside the other. Add the new one as a source instead.",
        );
      if (target !== source.path) await library.indexer.moveSource(source, target);
      shared.changes.announce("libraries");
      return library.state.sources.describe({ ...source, path: target });
    },
    status: ({ library }) => shelf.get(library).status(),
    sync: ({ library }, { signal, emit }) =>
      shelf.get(library).sync(signal, (status) => emit({ type: "status", ...status })),
    "indexing.pause": async ({ library: name, paused }) => {
      const library = shelf.get(name);
      await library.indexer.pause(paused);
      return library.status();
    },
    stats: async ({ library }) => {
      const { state, view } = shelf.get(library);
      const indexBytes = await bytesIn(state.folder);
      const { documents, passages } = view.counts();
      return { documents, passages, indexBytes, ...state.indexes.serving.files.totals() };
    },
  };
}
