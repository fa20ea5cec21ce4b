import type { Document } from "../../../src-shared/document.ts";
import { workerFile } from "../support/child.ts";
import { NO_LOG } from "../support/log.ts";
import type { ReadOptions } from "./base/types.ts";
import type { ReaderMethods } from "./reader-methods.ts";
import { ReaderProcess } from "./reader-process.ts";

/** Reads one file, with OCR, in a process of its own. */
export async function readFile(
  path: string,
  options: Pick<ReadOptions, "password" | "modelFolder">,
): Promise<Document> {
  const reader = new ReaderProcess<ReaderMethods>({ file: workerFile(import.meta.url, "reader-worker"), log: NO_LOG });
  try {
    return await reader.request("read", { ...options, path, ocr: true });
  } finally {
    await reader.stop();
  }
}
