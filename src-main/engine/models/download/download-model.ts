import fs from "node:fs";
import path from "node:path";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { CatalogueEntry } from "../catalogue.ts";
import { downloadFile, partialFile, sizeOf } from "./download-file.ts";

/** Left free after a download, so that chats and the index can still be written. */
const SPARE_BYTES = 200e6;

export interface ModelDownload {
  signal?: AbortSignal;
  patienceMs?: number;
  onProgress?: (done: number, total: number) => void;
}

export function downloadedBytes(entry: CatalogueEntry, folder: string): number {
  const targets = entry.files.map((file) => path.join(folder, file.path));
  return targets.reduce((sum, target) => sum + (sizeOf(target) || sizeOf(partialFile(target))), 0);
}

async function requireSpace(folder: string, bytes: number): Promise<void> {
  const { bavail, bsize } = await fs.promises.statfs(folder);
  const lacking = bytes + SPARE_BYTES - bavail * bsize;
  if (lacking <= 0) return;
  const gigabytes = (Math.ceil(lacking / 1e8) / 10).toFixed(1);
  throw new FootnoteError("disk-full", `This model does not fit in ${folder}. Free ${gigabytes} GB, then try again.`);
}

/** Fetches the files that the folder lacks from the hub, or from the mirror that `HF_ENDPOINT` names. */
export async function downloadModel(
  entry: CatalogueEntry,
  folder: string,
  { signal, patienceMs, onProgress }: ModelDownload = {},
): Promise<void> {
  const hub = (process.env.HF_ENDPOINT || "https://huggingface.co").replace(/\/+$/, "");
  await fs.promises.mkdir(folder, { recursive: true });
  const convertedBytes = entry.role === "checker" ? entry.convertedBytes : 0;
  await requireSpace(folder, entry.bytes + convertedBytes - downloadedBytes(entry, folder));
  let finished = 0;
  for (const { path: name, bytes, sha256, source } of entry.files) {
    const target = path.join(folder, name);
    if (!fs.existsSync(target)) {
      const from = source ?? { ...entry, path: name };
      // Mirrors often keep the main branch alone. With a known hash it is as safe as the pinned revision.
      const revisions = new Set([from.revision, ...(sha256 ? ["main"] : [])]);
      await downloadFile({
        urls: [...revisions].map((revision) => `${hub}/${from.repo}/resolve/${revision}/${from.path}`),
        target,
        bytes,
        sha256,
        signal,
        patienceMs,
        onProgress: (size) => onProgress?.(finished + size, Math.max(entry.bytes, finished + size)),
      });
    }
    finished += sizeOf(target);
  }
  if (entry.role === "checker") await (await import("../convert/convert-checker.ts")).convertChecker(folder, signal);
}
