import fs from "node:fs";
import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { accessRemedy } from "../support/access-remedy.ts";
import { LIMITS } from "./base/limits.ts";
import { isPlaceholder } from "./base/placeholder.ts";
import { megabytes, tooLarge, unsupported } from "./base/problems.ts";
import type { Specimen } from "./base/specimen.ts";
import type { Content } from "./base/types.ts";
import { COMPOUND, glanceAt, ZIP } from "./examine.ts";
import { readerOf } from "./readers.ts";
import { refusalOf } from "./refusals.ts";

/** Enough to tell that no reader takes a file. */
const HEAD_BYTES = 64 * 1024;

function unreadable(error: unknown): FootnoteError {
  const { code } = error as NodeJS.ErrnoException;
  const explain = (): string => {
    if (code === "ENOENT" || code === "ENOTDIR") return "The file isn't there. Check its name, and connect its drive.";
    if (code === "EACCES" || code === "EPERM") return `Footnote isn't allowed to open this file. ${accessRemedy()}`;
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

export function openToRead(file: string): number {
  // Without O_NONBLOCK, a pipe put in the file's place since the check would block for ever.
  return fs.openSync(file, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
}

export function readSlice(file: string, from: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Math.max(0, length));
  const descriptor = openToRead(file);
  try {
    let filled = 0;
    for (let read = 1; read > 0 && filled < length; filled += read)
      read = fs.readSync(descriptor, bytes, filled, length - filled, from + filled);
    return bytes.subarray(0, filled);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function glanceAtFile(file: string): Specimen {
  return glanceAt({ name: path.basename(file), bytes: readSlice(file, 0, HEAD_BYTES) });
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
  if (stats.size > HEAD_BYTES) {
    const head = glanceAtFile(file);
    if (!ZIP.test(head.signature) && !COMPOUND.test(head.signature) && !readerOf(head)) throw refusalOf(head);
  }
  if (stats.size > LIMITS.fileBytes) {
    throw tooLarge(`This file has ${megabytes(stats.size)}, and the limit is ${megabytes(LIMITS.fileBytes)}.`);
  }
  return { name, bytes: readSlice(file, 0, stats.size) };
}

/**
 * A file's bytes, unless its directory entry or its first bytes already show that it can't be read.
 * It blocks, which is several times quicker for small files: call it in the reader's process.
 */
export function loadFile(file: string): Content {
  return explainingFaults(() => readChecked(file));
}
