import type { Document } from "../../../src-shared/document.ts";
import type { MethodContext } from "../support/child-side.ts";
import { enforceMemoryCap } from "./memory-cap.ts";
import { PageDrawer } from "./page-drawer.ts";
import { readDocument } from "./read-document.ts";
import type { DrawRequest, PageImage, ReadRequest } from "./types.ts";

const HEARTBEAT_MS = 100;

function read({ path, ...options }: ReadRequest, { signal, emit }: MethodContext): Promise<Document> {
  let lastBeat = performance.now();
  const onProgress = (): void => {
    signal.throwIfAborted();
    if (performance.now() - lastBeat < HEARTBEAT_MS) return;
    lastBeat = performance.now();
    emit("progress");
  };
  return readDocument(path, { ...options, onProgress });
}

// Here, so that no worker can take the methods and forget the cap. Outside a `ReaderProcess` it does nothing.
enforceMemoryCap();
const drawer = new PageDrawer();

/** What the worker of a `ReaderProcess` spreads into `serveParent`. */
export const readerMethods = {
  read,
  drawPage: (request: DrawRequest, { signal }: MethodContext): Promise<PageImage> => drawer.draw(request, signal),
};
export type ReaderMethods = typeof readerMethods;
