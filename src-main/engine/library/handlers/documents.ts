import fs from "node:fs/promises";
import path from "node:path";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Handlers } from "../../handlers.ts";
import { LIMITS } from "../../read/base/limits.ts";
import { Turns } from "../../support/turns.ts";
import { type OpenDocument, openInParts, openWhole } from "../open-document.ts";
import type { OpenLibrary } from "../open-library.ts";
import type { FileDetails } from "../records/file-queries.ts";
import type { Shared } from "../shared.ts";
import type { Shelf } from "../shelf.ts";
import { openParted } from "../store/parted-document.ts";
import { diskPath, stampOf } from "../sync/paths.ts";
import type { DocumentCall } from "../types.ts";
import { drawPage, placeLetters, readSound } from "../viewer-requests.ts";
import { notInLibrary } from "./files.ts";

/** The viewer asks for one document again and again. */
const KEEP_OPEN_MS = 60_000;

interface IndexedDetails extends FileDetails {
  content: number;
  version: string;
}

function indexedFile({ state }: OpenLibrary, given: string): IndexedDetails {
  const file = state.indexes.serving.files.details(path.resolve(given));
  if (!file) throw notInLibrary(given);
  const { content, version, problem } = file;
  if (content !== undefined && version !== undefined) return { ...file, content, version };
  if (problem) throw new FootnoteError(problem.code, problem.message);
  throw new FootnoteError("not-found", `${path.basename(given)} has not been read yet. Try again once it is indexed.`);
}

export function documentHandlers({ readers }: Shared, shelf: Shelf): Handlers<DocumentCall> {
  const drawing = new Turns();
  let last: { library: OpenLibrary; content: number; opened: Promise<OpenDocument>; timer: NodeJS.Timeout } | undefined;

  function forget(): void {
    clearTimeout(last?.timer);
    last = undefined;
  }

  function open(library: OpenLibrary, file: IndexedDetails): Promise<OpenDocument> {
    if (last?.library !== library || last.content !== file.content) {
      forget();
      const opened = openParted(library.state.documents.fileOf(file.content)).then(async (parted) =>
        parted ? openInParts(parted.head, parted.parts) : openWhole(await library.view.document(file)),
      );
      opened.catch(forget);
      last = { library, content: file.content, opened, timer: setTimeout(forget, KEEP_OPEN_MS).unref() };
    }
    last.timer.refresh();
    return last.opened;
  }

  async function onDisk({ state }: OpenLibrary, file: IndexedDetails): Promise<"same" | "changed" | "missing"> {
    const stats = await fs
      .stat(diskPath(state.members.containersOf(file.path).at(-1) ?? file.path))
      .catch(() => undefined);
    if (!stats) return "missing";
    if (stampOf(stats) === file.stamp && file.state !== "waiting") return "same";
    // Hashing gigabytes would keep the viewer waiting.
    if (stats.size > LIMITS.fileBytes) return stampOf(stats) === file.stamp ? "same" : "changed";
    const request = { path: file.path, scratch: state.scratch, password: await state.passwordFor(file.path) };
    const now = await readers.use((worker) => worker.request("identify", request));
    if (!now) return "missing";
    return now.hash === file.version ? "same" : "changed";
  }

  return {
    "documents.open": async (request) => {
      const library = shelf.get(request.library);
      const file = indexedFile(library, request.path);
      const { head, blockCount, times } = await open(library, file);
      const { format, pages, tables, warnings, seconds } = head;
      const sound = seconds === undefined ? library.state.recordings.beside(file.path) : { path: file.path, seconds };
      const { title, version, web } = file;
      return {
        title,
        format,
        pages,
        tables,
        warnings,
        blockCount,
        version,
        web,
        recording: sound && { ...sound, times: times() },
        onDisk: await onDisk(library, file),
      };
    },
    "documents.blocks": async ({ library: name, path: given, pages, offset, limit }) => {
      const library = shelf.get(name);
      return (await open(library, indexedFile(library, given))).blocks(offset, limit, pages);
    },
    "documents.find": async ({ library: name, path: given, ...sought }, { signal }) => {
      const library = shelf.get(name);
      return (await open(library, indexedFile(library, given))).find(sought, signal);
    },

    "documents.headings": async ({ library: name, path: given }) => {
      const library = shelf.get(name);
      return { headings: (await open(library, indexedFile(library, given))).headings() };
    },

    "documents.sound": async ({ library: name, path: given, ...stretch }, { signal }) => {
      const { state } = shelf.get(name);
      const file = state.indexes.serving.files.details(path.resolve(given));
      if (!file) throw notInLibrary(given);
      if (!file.recording && file.format !== "recording")
        throw new FootnoteError("unsupported", "This file is no recording. Read its blocks instead.");
      return drawing.take(() => readSound(state, { ...stretch, path: file.path }, signal), signal);
    },

    "documents.letters": ({ library: name, path: given, page }, { signal }) => {
      const library = shelf.get(name);
      const { path: file, pages = 0 } = indexedFile(library, given);
      if (page > pages) return { runs: [] };
      return drawing.take(async () => {
        const password = await library.state.passwordFor(file);
        return { runs: await placeLetters(library.state, { path: file, page, password }, signal) };
      }, signal);
    },
    "documents.page": async ({ library: name, path: given, page, width, box, version }, { signal }) => {
      const library = shelf.get(name);
      const indexed = indexedFile(library, given);
      const { path: file, pages } = indexed;
      if (version !== undefined && (version !== indexed.version || (await onDisk(library, indexed)) === "changed"))
        throw new FootnoteError("not-found", "The file has changed since then. Ask again.");
      if (!pages) throw new FootnoteError("unsupported", "This file has no pages to draw. Read its blocks instead.");
      if (page > pages) throw new FootnoteError("invalid", `This file has ${pages} pages. Ask for one of them.`);
      return drawing.take(async () => {
        const password = await library.state.passwordFor(file);
        signal.throwIfAborted();
        return drawPage(library.state, { path: file, page, width, box, password }, signal);
      });
    },
  };
}
