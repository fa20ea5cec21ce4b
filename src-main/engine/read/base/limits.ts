import { FootnoteError } from "../../../../src-shared/errors.ts";

const MEGABYTE = 1024 * 1024;

/** What one file may cost. Each is well above what people keep: past it, a file is refused as `too-large`. */
export const LIMITS = {
  /** On disk. */
  fileBytes: 1024 * MEGABYTE,
  /** A mailbox in a library, which is read a message at a time. */
  mailboxBytes: 20 * 1024 * MEGABYTE,
  /** One of its messages. */
  messageBytes: 256 * MEGABYTE,
  /** All the parts of a zipped format together, once unpacked. Likewise all that lies in an archive, at any depth. */
  unpackedBytes: 1024 * MEGABYTE,
  /** The files in an archive, at any depth. */
  members: 10_000,
  /** The text that comes out of one file that is read whole. */
  characters: 100_000_000,
  /** Of a PDF or a TIFF. */
  pages: 20_000,
  /** Of one picture. An A2 sheet scanned at 600 dpi has 139 million. */
  pixels: 150_000_000,
  /** Of a drawn page. One as long as a till roll is drawn narrower than asked. */
  drawnPixels: 30_000_000,
  /** Files inside files: an attachment of an attached message is at depth 2. */
  nesting: 5,
  /** Without a sign of progress, such as one more page. */
  silenceMs: 120_000,
  /** The reader's JavaScript heap. */
  heapMegabytes: 2048,
  /** The whole reader process: heap, buffers and WebAssembly. */
  memoryMegabytes: 3072,
} as const;

export function tooManyPages(): FootnoteError {
  const limit = LIMITS.pages.toLocaleString("en");
  return new FootnoteError("too-large", `This file has more than ${limit} pages. Split it into smaller files.`);
}
