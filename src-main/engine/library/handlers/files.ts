import path from "node:path";
import type { RequestOf } from "../../../../src-shared/contract/index.ts";
import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import type { Handlers } from "../../handlers.ts";
import type { LibraryState } from "../library-state.ts";
import type { OpenLibrary } from "../open-library.ts";
import { removedPaths, removeFiles, restoreFiles } from "../removal.ts";
import type { Shelf } from "../shelf.ts";
import { keepUpload, listUpload } from "../uploads.ts";
import { drawPage } from "../viewer-requests.ts";

export function notInLibrary(file: string): FootnoteError {
  return new FootnoteError("not-found", `${file} is not in this library. Check the path, or add the file.`);
}

/** Throws if one of them is not in the library. */
function knownFiles(state: LibraryState, given: string[]): string[] {
  const files = given.map((file) => path.resolve(file));
  const [unknown] = state.files.unknown(files);
  if (unknown !== undefined) throw notInLibrary(unknown);
  return files;
}

function withTheirMembers(state: LibraryState, given: string[]): string[] {
  return [...new Set(knownFiles(state, given).flatMap((file) => state.files.at(file)))];
}

async function readAgain(library: OpenLibrary, files: string[], signal: AbortSignal): Promise<void> {
  const { state, indexer } = library;
  await state.changeFiles(files, (file) => state.files.reread(file));
  indexer.resume();
  await indexer.until(() => !state.files.hasRereads(), signal);
  if (state.files.hasRereads()) library.throwIfHeldUp();
}

/** A tag keeps the spelling that it has in the library, whatever case it is given in. */
function retagging(state: LibraryState, add: string[], remove: string[]): (tags: string[]) => string[] {
  const known = add.length > 0 ? Object.keys(state.indexes.serving.files.tags()) : [];
  const spellings = new Map([...add.toReversed(), ...known].map((tag) => [tag.toLowerCase(), tag]));
  const removed = new Set(remove.map((tag) => tag.toLowerCase()));
  return (tags) =>
    [...tags, ...add].flatMap((tag) =>
      removed.has(tag.toLowerCase()) ? [] : (spellings.get(tag.toLowerCase()) ?? tag),
    );
}

function uploadedBytes({ text, base64 }: RequestOf<"files.upload">): Buffer {
  if (text !== undefined && base64 === undefined) return Buffer.from(text);
  if (base64 !== undefined && text === undefined) return Buffer.from(base64, "base64");
  throw new FootnoteError("invalid", "Send either `text` or `base64`, and not both.");
}

type Calls =
  `files.${"list" | "folders" | "whereabouts" | "upload" | "tag" | "remove" | "removed" | "restore" | "unlock" | "reindex"}`;

export function fileHandlers(shelf: Shelf): Handlers<Calls> {
  return {
    "files.list": (request) => shelf.get(request.library).state.indexes.serving.files.list(request),
    "files.folders": (request) => ({ paths: shelf.get(request.library).state.indexes.serving.files.folders(request) }),
    "files.whereabouts": ({ library, paths }) => ({
      paths: shelf
        .get(library)
        .state.known.whereNow(paths)
        .map((now) => now ?? null),
    }),

    "files.upload": async (request) => {
      const library = shelf.get(request.library);
      const { state } = library;
      const name = request.text === undefined || path.extname(request.name) ? request.name : `${request.name}.txt`;
      const file = await keepUpload(state, name, uploadedBytes(request));
      await listUpload(library, file);
      const retag = retagging(state, request.tags ?? [], []);
      await state.changeFiles(withTheirMembers(state, [file]), (each) => {
        state.known.retag(each, retag);
        if (request.metadata) state.known.setMetadata(each, request.metadata);
      });
      return { path: file };
    },
    "files.tag": async ({ library, paths, add, remove }) => {
      const { state } = shelf.get(library);
      const retag = retagging(state, add, remove);
      await state.changeFiles(withTheirMembers(state, paths), (file) => state.known.retag(file, retag));
      return {};
    },
    "files.remove": async ({ library: name, paths }) => {
      const library = shelf.get(name);
      const { sources } = library.state;
      const given = paths.map((each) => path.resolve(each));
      const folders = new Set(given.filter((each) => sources.hasFolder(each) && sources.above(each)));
      const files = knownFiles(
        library.state,
        given.filter((each) => !folders.has(each)),
      );
      return { deletedUploads: await removeFiles(library, files, [...folders]) };
    },
    "files.removed": ({ library }) => ({ paths: removedPaths(shelf.get(library).state) }),
    "files.restore": ({ library, paths }) => {
      restoreFiles(
        shelf.get(library),
        paths.map((file) => path.resolve(file)),
      );
      return {};
    },
    "files.unlock": async ({ library: name, path: given, password, remember }, { signal }) => {
      const library = shelf.get(name);
      const { state } = library;
      const [file = ""] = knownFiles(state, [given]);
      await drawPage(state, { path: file, page: 1, width: 100, password }, signal).catch((error: unknown) => {
        throw toFailure(error).code === "locked"
          ? new FootnoteError("locked", "That password doesn't open it. Try again.")
          : error;
      });
      state.passwords.hold(file, password);
      if (state.indexes.serving.files.details(file)?.problem) await readAgain(library, [file], signal);
      if (remember) await state.passwords.remember(file, password);
      return {};
    },
    "files.reindex": async ({ library: name, paths }, { signal }) => {
      const library = shelf.get(name);
      const files = withTheirMembers(library.state, paths);
      await readAgain(library, files, signal);
      const asked = new Set(files);
      return { problems: library.state.indexes.serving.files.problems().filter((problem) => asked.has(problem.path)) };
    },
  };
}
