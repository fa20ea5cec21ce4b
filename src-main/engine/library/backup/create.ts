import { createWriteStream } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { backup, DatabaseSync } from "@photostructure/sqlite";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { DATABASE_FILE } from "../../storage/database.ts";
import { filesUnder } from "../files-under.ts";
import { DOCUMENTS_FOLDER, LIBRARIES_FOLDER, type Shared, UPLOADS_FOLDER } from "../library-state.ts";
import { isWithin, realPath } from "../sync/paths.ts";
import { type ArchivedFile, pack } from "./archive.ts";
import { isBackup, seal } from "./sealed-file.ts";

/** Where a backup is put together or taken apart. Each start clears it. */
export const STAGING_FOLDER = "staging";

export interface BackupOptions {
  passphrase?: string;
  signal: AbortSignal;
  onProgress(done: number, total: number): void;
}

async function checkTarget(target: string, { folders }: Shared): Promise<void> {
  const folder = path.dirname(target);
  if (!(await fs.stat(folder).catch(() => undefined))?.isDirectory()) {
    throw new FootnoteError("not-found", `There is no folder ${folder}. Make it, or choose another place.`);
  }
  if (isWithin(realPath(folders.home), realPath(folder))) {
    throw new FootnoteError("invalid", "A backup inside the data folder would be lost with it. Choose another place.");
  }
  const existing = await fs.stat(target).catch(() => undefined);
  if (existing && !(existing.isFile() && (existing.size === 0 || (await isBackup(target))))) {
    throw new FootnoteError("conflict", `${target} exists and is not a backup. Choose another name.`);
  }
}

/** Writes the database, the uploads and the stored documents. The indexes are left out: they follow from those. */
export async function createBackup(shared: Shared, target: string, options: BackupOptions): Promise<number> {
  await checkTarget(target, shared);
  const { home } = shared.folders;
  const staging = path.join(home, STAGING_FOLDER);
  const draft = `${target}.${process.pid}.part`;
  await fs.mkdir(staging, { recursive: true });
  try {
    const snapshot = path.join(staging, DATABASE_FILE);
    await copyDatabase(path.join(home, DATABASE_FILE), snapshot);
    const files: ArchivedFile[] = [{ name: DATABASE_FILE, path: snapshot }];
    let [done, total] = [0, (await fs.stat(snapshot)).size];
    for (const { folder } of shared.libraryRecords.all()) {
      for (const part of [UPLOADS_FOLDER, DOCUMENTS_FOLDER]) {
        for await (const file of filesUnder(path.join(home, LIBRARIES_FOLDER, folder, part))) {
          files.push({ name: path.relative(home, file.path).split(path.sep).join("/"), path: file.path });
          total += file.bytes;
        }
      }
    }
    const onBytes = (bytes: number): void => {
      done += bytes;
      options.onProgress(Math.min(done, total), total);
    };
    await pipeline(
      pack(files, onBytes),
      createGzip({ level: 1, chunkSize: 256 * 1024 }),
      (packed: AsyncIterable<Buffer>) => seal(packed, options.passphrase),
      createWriteStream(draft, { mode: 0o600, flush: true }),
      { signal: options.signal },
    );
    await fs.rename(draft, target);
    return (await fs.stat(target)).size;
  } catch (error) {
    if (!["EACCES", "EPERM", "EROFS"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    throw new FootnoteError("forbidden", `Footnote isn't allowed to write ${target}. Choose another place.`);
  } finally {
    await Promise.all([draft, staging].map((each) => fs.rm(each, { recursive: true, force: true })));
  }
}

/** All at once and off this thread, on a connection of its own, so that it is one moment's state. */
export async function copyDatabase(from: string, to: string): Promise<void> {
  const source = new DatabaseSync(from, { readOnly: true });
  try {
    await backup(source, to, { rate: 2 ** 31 - 1 });
  } finally {
    source.close();
  }
}
