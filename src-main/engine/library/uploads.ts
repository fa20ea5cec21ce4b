import { existsSync, renameSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { withDraft } from "./draft.ts";
import type { LibraryState } from "./library-state.ts";
import type { OpenLibrary } from "./open-library.ts";

const LONGEST_STEM_BYTES = 180;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** A name that is one ordinary file on any system, whatever was sent. */
function safeName(name: string): { stem: string; extension: string } {
  const plain = name.replace(/[\p{Cc}\p{Cs}\p{Co}/\\:*?"<>|]/gu, "_").replace(/^[. ]+|[. ]+$/g, "");
  const extension = /\.\w{1,20}$/.exec(plain)?.[0] ?? "";
  const letters = [...plain.slice(0, plain.length - extension.length)];
  while (Buffer.byteLength(letters.join("")) > LONGEST_STEM_BYTES) letters.pop();
  const stem = letters.join("") || "upload";
  return { stem: RESERVED_ON_WINDOWS.test(stem) ? `${stem}_` : stem, extension };
}

/** Returns the file's path. The same upload again is the same file; another under that name gets a number. */
export async function keepUpload({ uploads, scratch }: LibraryState, name: string, bytes: Buffer): Promise<string> {
  const { stem, extension } = safeName(name);
  await fs.mkdir(uploads, { recursive: true });
  return withDraft(scratch, bytes, async (draft) => {
    for (let number = 1; ; number++) {
      const file = path.join(uploads, number === 1 ? stem + extension : `${stem} (${number})${extension}`);
      if (!existsSync(file)) {
        // With no wait since the check, no other upload can have taken the name.
        renameSync(draft, file);
        return file;
      }
      if ((await fs.stat(file)).size === bytes.length && bytes.equals(await fs.readFile(file))) return file;
    }
  });
}

/** Whole or not at all. */
export async function replaceUpload({ scratch }: LibraryState, file: string, bytes: Buffer): Promise<string> {
  await withDraft(scratch, bytes, (draft) => fs.rename(draft, file));
  return file;
}

/** Waits until it is among the library's files. It is read after that. */
export async function listUpload(library: OpenLibrary, file: string): Promise<void> {
  const { state, indexer } = library;
  const isListed = (): boolean => state.files.unknown([file]).length === 0;
  indexer.scan(state.sources.add(state.uploads, "uploads").path);
  indexer.resume();
  await indexer.until(() => isListed() || !indexer.isRunning("scanning"));
  if (!isListed()) library.throwIfHeldUp();
}
