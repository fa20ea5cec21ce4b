import fs from "node:fs";
import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { detectFormat, HEAD_BYTES } from "./detect.ts";
import { LIMITS } from "./limits.ts";
import { megabytes, tooLarge, unsupported } from "./problems.ts";
import type { Content } from "./types.ts";

/** NTFS and APFS keep a small file inside its own record, where it takes no blocks either. */
const LARGEST_INLINE_FILE = 16 * 1024;
const ICLOUD_STUB = /^\..+\.icloud$/;

/** Whether a sync service has left the file's content in the cloud. Reading such a file would download it. */
export function isPlaceholder(
  name: string,
  { size, blocks }: Pick<fs.Stats, "size" | "blocks">,
  platform: NodeJS.Platform = process.platform,
): boolean {
  // On Linux it is network and FUSE mounts that report no blocks, for files that are really there.
  return ICLOUD_STUB.test(name) || (platform !== "linux" && blocks === 0 && size > LARGEST_INLINE_FILE);
}

function unreadable(error: unknown): FootnoteError {
  const { code } = error as NodeJS.ErrnoException;
  const explain = (): string => {
    if (code === "ENOENT" || code === "ENOTDIR") return "The file isn't there. Check its name, and connect its drive.";
    if (code === "EACCES" || code === "EPERM") return "Footnote isn't allowed to open this file. Give it read access.";
    if (code === "EBUSY") return "Another program has locked this file. Close that program, then try again.";
    return `The system couldn't read this file (${code ?? "no reason given"}). Check its drive, then try again.`;
  };
  return new FootnoteError("unreadable", explain(), { cause: error });
}

export function checkEntry(name: string, stats: fs.Stats): void {
  if (stats.isDirectory()) throw unsupported("Folders", "Name a file in it, or add the folder to a library.");
  if (!stats.isFile()) throw unsupported("Pipes, sockets and devices", "Save the content as an ordinary file.");
  if (isPlaceholder(name, stats)) {
    const remedy = "Download it, or tell the sync app to keep it on this device.";
    throw new FootnoteError("placeholder", `This file's content is still in the cloud. ${remedy}`);
  }
}

export function readStart(descriptor: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(length);
  let filled = 0;
  while (filled < length) {
    const read = fs.readSync(descriptor, bytes, filled, length - filled, filled);
    if (read === 0) break;
    filled += read;
  }
  return bytes.subarray(0, filled);
}

export function openToRead(file: string): number {
  // Without O_NONBLOCK, a pipe put in the file's place since the check would block for ever.
  return fs.openSync(file, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
}

/** Turns the system's errors into ones with a remedy. */
export function explainingFaults<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof FootnoteError ? error : unreadable(error);
  }
}

function readChecked(file: string): Content {
  const name = path.basename(file);
  const stats = fs.statSync(file);
  checkEntry(name, stats);
  const descriptor = openToRead(file);
  try {
    if (stats.size > HEAD_BYTES) detectFormat({ name, bytes: readStart(descriptor, HEAD_BYTES) });
    if (stats.size > LIMITS.fileBytes) {
      throw tooLarge(`This file has ${megabytes(stats.size)}, and the limit is ${megabytes(LIMITS.fileBytes)}.`);
    }
    return { name, bytes: readStart(descriptor, stats.size) };
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * A file's bytes, unless its directory entry or its first bytes already show that it can't be read.
 * It blocks, which is several times quicker for small files: call it in the reader's process.
 */
export function loadFile(file: string): Content {
  return explainingFaults(() => readChecked(file));
}
