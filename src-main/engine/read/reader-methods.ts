import type { LetterRun } from "../../../src-shared/contract/documents.ts";
import type { Document } from "../../../src-shared/document.ts";
import type { MethodContext } from "../support/child-side.ts";
import type { DrawRequest, PageImage, ReadOptions } from "./base/types.ts";
import { enforceMemoryCap } from "./memory-cap.ts";
import { PageDrawer, type PageRequest } from "./page-drawer.ts";
import { readDocument } from "./read-document.ts";

const HEARTBEAT_MS = 100;

/** For `ReadOptions.onProgress`: shows the parent that the reading is alive, and ends it once it is cancelled. */
export function heartbeat({ signal, emit }: MethodContext): () => void {
  let lastBeat = performance.now();
  return () => {
    signal.throwIfAborted();
    if (performance.now() - lastBeat < HEARTBEAT_MS) return;
    lastBeat = performance.now();
    emit([]);
  };
}

interface ReadRequest extends Omit<ReadOptions, "onProgress"> {
  path: string;
}

function read({ path, ...options }: ReadRequest, context: MethodContext): Promise<Document> {
  return readDocument(path, { ...options, onProgress: heartbeat(context) });
}

// Here, so that no worker can take the methods and forget the cap. Outside a `ReaderProcess` it does nothing.
enforceMemoryCap();
const drawer = new PageDrawer();

/** What the worker of a `ReaderProcess` spreads into `serveParent`. */
export const readerMethods = {
  read,
  drawPage: (request: DrawRequest, { signal }: MethodContext): Promise<PageImage> => drawer.draw(request, signal),
  placeLetters: (request: PageRequest): Promise<LetterRun[]> => drawer.letters(request),
};
export type ReaderMethods = typeof readerMethods;
