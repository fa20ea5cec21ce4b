import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import { promisify } from "node:util";
import zlib from "node:zlib";
import { clip } from "../../../src-shared/clip.ts";
import type { WebOrigin } from "../../../src-shared/contract/library.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { LibraryState } from "./library-state.ts";
import type { OpenLibrary } from "./open-library.ts";
import { loadDocument } from "./store/document-store.ts";
import { listUpload, replaceUpload } from "./uploads.ts";

const OPENING_BLOCKS = 10;
const OPENING_LENGTH = 240;

type Copy = WebOrigin & { path: string };

const hashOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

const noSuchCopy = (file: string): FootnoteError =>
  new FootnoteError("not-found", `${file} has no copy from that time. List its earlier copies to see them.`);

/** Keeps what a page's copy holds now. */
async function setAside({ indexes, documents, webPages }: LibraryState, file: string): Promise<void> {
  const bytes = await fs.readFile(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
  });
  const details = indexes.serving.files.details(file);
  if (!bytes || !details?.web) return;
  const hash = hashOf(bytes);
  const stored = details.content !== undefined && details.version === hash && documents.fileOf(details.content);
  const document = stored ? await loadDocument(stored) : undefined;
  const title = document?.title ?? "";
  const texts = document?.blocks.slice(0, OPENING_BLOCKS).map(({ text }) => text) ?? [];
  const opening = clip(texts.filter((text) => text !== title).join(" "), OPENING_LENGTH);
  const copy = { fetched: details.web.fetched, bytes: bytes.length, title, opening };
  webPages.keepEarlier(file, copy, hash, await promisify(zlib.gzip)(bytes));
}

/** The site may now give "article removed" or its home page, so what the copy held is never lost. */
export async function replaceCopy(library: OpenLibrary, file: string, bytes: Buffer, origin: WebOrigin): Promise<Copy> {
  const { state } = library;
  await setAside(state, file);
  await replaceUpload(state, file, bytes);
  state.webPages.note(file, origin);
  state.webPages.dropEarlier(file, hashOf(bytes));
  state.filesChanged();
  await listUpload(library, file);
  return { path: file, ...origin };
}

export async function revertCopy(library: OpenLibrary, file: string, fetched: number): Promise<Copy> {
  const { indexes, webPages } = library.state;
  const [web, gzipped] = [indexes.serving.files.details(file)?.web, webPages.gzippedCopy(file, fetched)];
  if (!web || !gzipped) throw noSuchCopy(file);
  return replaceCopy(library, file, await promisify(zlib.gunzip)(gzipped), { address: web.address, fetched });
}

/** Deletes one earlier copy, or all, from the database, its log and the recovery copies. */
export async function deleteCopies(
  state: LibraryState,
  file: string,
  fetched?: number,
): Promise<{ deleted: number; unfinished?: string }> {
  const deleted = state.webPages.deleteEarlier(file, fetched);
  if (deleted === 0 && fetched !== undefined) throw noSuchCopy(file);
  state.filesChanged();
  return { deleted, unfinished: deleted > 0 ? await state.shared.copies.forgetErased() : undefined };
}
