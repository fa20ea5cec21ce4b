import fs from "node:fs/promises";
import path from "node:path";
import type { RequestOf } from "../../../../src-shared/contract/index.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Handlers } from "../../handlers.ts";
import type { LibraryState } from "../library-state.ts";
import type { Shelf } from "../shelf.ts";
import { isWithin } from "../sync/paths.ts";
import { keepUpload } from "../uploads.ts";

export function notInLibrary(file: string): FootnoteError {
  return new FootnoteError("not-found", `${file} is not in this library. Check the path, or add the file.`);
}

/** Changes each of the files, or none if one of them is not in the library. */
async function changeEach(state: LibraryState, given: string[], change: (file: string) => void): Promise<string[]> {
  const files = given.map((file) => path.resolve(file));
  const [unknown] = state.files.unknown(files);
  if (unknown !== undefined) throw notInLibrary(unknown);
  function* steps(): Generator<void> {
    for (const file of files) yield change(file);
  }
  await state.shared.sql.inSlices(steps(), () => state.filesChanged());
  return files;
}

function uploadedBytes({ text, base64 }: RequestOf<"files.upload">): Buffer {
  if (text !== undefined && base64 === undefined) return Buffer.from(text);
  if (base64 !== undefined && text === undefined) return Buffer.from(base64, "base64");
  throw new FootnoteError("invalid", "Send either `text` or `base64`, and not both.");
}

export function fileHandlers(shelf: Shelf): Handlers<`files.${"list" | "upload" | "tag" | "remove" | "reindex"}`> {
  return {
    "files.list": (request) => shelf.get(request.library).state.indexes.serving.files.list(request),
    "files.upload": async (request) => {
      const library = shelf.get(request.library);
      const { state, indexer } = library;
      const name = request.text === undefined || path.extname(request.name) ? request.name : `${request.name}.txt`;
      const file = await keepUpload(state, name, uploadedBytes(request));
      const isListed = (): boolean => state.files.unknown([file]).length === 0;
      indexer.scan(state.sources.add(state.uploads, "uploads").path);
      indexer.resume();
      await indexer.until(() => isListed() || !indexer.isRunning("scanning"));
      if (!isListed()) library.throwIfHeldUp();
      await changeEach(state, [file], () => {
        state.files.retag(file, (tags) => [...tags, ...(request.tags ?? [])]);
        if (request.metadata) state.files.setMetadata(file, request.metadata);
      });
      return { path: file };
    },
    "files.tag": async ({ library, paths, add, remove }) => {
      const { state } = shelf.get(library);
      const retag = (tags: string[]): string[] => [...tags, ...add].filter((tag) => !remove.includes(tag));
      await changeEach(state, paths, (file) => state.files.retag(file, retag));
      return {};
    },
    "files.remove": async ({ library, paths }) => {
      const { state, indexer } = shelf.get(library);
      const isUpload = (file: string): boolean => isWithin(state.uploads, file);
      for (const file of await changeEach(state, paths, (each) => state.files.exclude(each))) {
        const source = state.sources.find(file);
        if (source) await indexer.removeSource(source);
        if (source && !state.sources.around(file)) state.files.include(file);
        if (!isUpload(file)) continue;
        await fs.rm(file, { force: true });
        state.files.include(file);
        state.sources.forgetDigest(state.sources.add(state.uploads, "uploads"));
      }
      indexer.resume();
      return {};
    },
    "files.reindex": async ({ library: name, paths, password }, { signal }) => {
      const library = shelf.get(name);
      const { state, indexer } = library;
      const files = await changeEach(state, paths, (file) => {
        if (password !== undefined) state.passwords.set(file, password);
        state.files.reread(file);
      });
      indexer.resume();
      await indexer.until(() => !state.files.hasRereads(), signal);
      if (state.files.hasRereads()) library.throwIfHeldUp();
      const asked = new Set(files);
      return { problems: state.indexes.serving.files.problems().filter((problem) => asked.has(problem.path)) };
    },
  };
}
