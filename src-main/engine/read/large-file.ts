import fs from "node:fs";
import path from "node:path";
import { LIMITS } from "./base/limits.ts";
import { megabytes, tooLarge } from "./base/problems.ts";
import { checkEntry, explainingFaults, glanceAtFile, openToRead } from "./load-file.ts";
import { readerOf } from "./readers.ts";

/** A smaller mailbox is read whole, as any file is. */
export const LARGE_MAILBOX_BYTES: number = 64 * 1024 * 1024;
const CHUNK_BYTES = 1024 * 1024;

/** Whether a file is to be read in parts. Throws for one that is too large even for that. */
export function isLargeMailbox(file: string): boolean {
  return explainingFaults(() => {
    const stats = fs.statSync(file);
    if (stats.size < LARGE_MAILBOX_BYTES) return false;
    checkEntry(path.basename(file), stats);
    if (readerOf(glanceAtFile(file))?.formats !== "mbox") return false;
    if (stats.size <= LIMITS.mailboxBytes) return true;
    throw tooLarge(`This mailbox has ${megabytes(stats.size)}, and the limit is ${megabytes(LIMITS.mailboxBytes)}.`);
  });
}

/** A file's bytes, a little at a time. It blocks: call it in the reader's process. */
export function* chunksOf(file: string): Generator<Buffer> {
  const descriptor = explainingFaults(() => openToRead(file));
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
      const length = explainingFaults(() => fs.readSync(descriptor, chunk));
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
