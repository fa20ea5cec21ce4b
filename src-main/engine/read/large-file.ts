import fs from "node:fs";
import path from "node:path";
import { HEAD_BYTES } from "./detect.ts";
import { LIMITS } from "./limits.ts";
import { checkEntry, explainingFaults, openToRead, readStart } from "./load-file.ts";
import { megabytes, tooLarge } from "./problems.ts";
import { textFormat } from "./text/text-format.ts";

/** A smaller mailbox is read whole, as any file is. */
export const LARGE_MAILBOX_BYTES: number = 64 * 1024 * 1024;
const CHUNK_BYTES = 1024 * 1024;

/** Whether a file is to be read in parts. Throws for one that is too large even for that. */
export function isLargeMailbox(file: string): boolean {
  return explainingFaults(() => {
    const stats = fs.statSync(file);
    if (stats.size < LARGE_MAILBOX_BYTES) return false;
    checkEntry(path.basename(file), stats);
    const descriptor = openToRead(file);
    try {
      if (textFormat(path.basename(file), readStart(descriptor, HEAD_BYTES).toString()) !== "mbox") return false;
    } finally {
      fs.closeSync(descriptor);
    }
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
