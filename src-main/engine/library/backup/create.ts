import { createWriteStream } from "node:fs";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { FootnoteError, isDiskFull } from "../../../../src-shared/errors.ts";
import { isSound } from "../../storage/check.ts";
import { copyDatabase, DATABASE_FILE } from "../../storage/database.ts";
import { damagedDatabase, LIBRARIES_FOLDER } from "../../storage/start-up.ts";
import { filesUnder } from "../files-under.ts";
import { DOCUMENTS_FOLDER, UPLOADS_FOLDER } from "../library-state.ts";
import type { Shared } from "../shared.ts";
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

/** What a backup under way has made, so that the next start can delete it if the process is killed. */
const LEFTOVERS = "backup-leftovers";

export async function removeLeftovers({ settings }: Shared): Promise<void> {
  const leftovers = settings.recall<string[]>(LEFTOVERS);
  if (!leftovers) return;
  // The list may have come in with someone else's backup.
  for (const file of leftovers.filter((each) => /\.\d+\.part$/.test(each)))
    await fs.rm(file, { force: true }).catch(() => {});
  settings.rememberIfRoom(LEFTOVERS, undefined);
}

/** Those of killed backups that no start has heard of. */
async function removeOldDrafts(target: string): Promise<void> {
  const [folder, name] = [path.dirname(target), path.basename(target)];
  for (const other of await fs.readdir(folder).catch(() => [])) {
    if (other.startsWith(name) && /^\.\d+\.part$/.test(other.slice(name.length)))
      await fs.rm(path.join(folder, other), { force: true });
  }
}

/** In the data folder, or if that disk is full in a private temporary one. Adds the folders that it makes to `made`. */
async function takeSnapshot({ database, folders, copies }: Shared, made: string[]): Promise<string> {
  const copyInto = async (folder: string): Promise<string> => {
    made.push(folder);
    await fs.mkdir(folder, { recursive: true });
    await copyDatabase(database, path.join(folder, DATABASE_FILE));
    return path.join(folder, DATABASE_FILE);
  };
  const snapshot = await copyInto(path.join(folders.home, STAGING_FOLDER)).catch(async (error: unknown) => {
    if (isDiskFull(error)) return copyInto(await fs.mkdtemp(path.join(os.tmpdir(), "footnote-")));
    if (!/malformed|not a database/.test(String(error))) throw error;
  });
  if (snapshot && (await isSound(snapshot))) return snapshot;
  copies.sawDamage = true;
  throw new FootnoteError("damaged", `No backup was written. ${(await damagedDatabase(folders.home)).message}`);
}

async function checkTarget(target: string, { folders }: Shared, overwrite: boolean): Promise<void> {
  const folder = path.dirname(target);
  if (!(await fs.stat(folder).catch(() => undefined))?.isDirectory()) {
    throw new FootnoteError("not-found", `There is no folder ${folder}. Make it, or choose another place.`);
  }
  if (isWithin(realPath(folders.home), realPath(folder))) {
    throw new FootnoteError("invalid", "A backup inside the data folder would be lost with it. Choose another place.");
  }
  const existing = await fs.stat(target).catch(() => undefined);
  if (existing && !(existing.isFile() && (existing.size === 0 || (await isBackup(target))))) {
    throw new FootnoteError("invalid", `${target} exists and is not a backup. Choose another name.`);
  }
  if (existing?.size && !overwrite)
    throw new FootnoteError(
      "conflict",
      `${target} is an earlier backup. Choose another name, or replace it with --overwrite or \`overwrite\`.`,
    );
}

/** Writes the database, the uploads and the stored documents. The indexes are left out: they follow from those. */
export async function createBackup(
  shared: Shared,
  target: string,
  options: BackupOptions & { overwrite: boolean },
): Promise<number> {
  await checkTarget(target, shared, options.overwrite);
  const { home } = shared.folders;
  const draft = `${target}.${process.pid}.part`;
  const made = [draft];
  try {
    const snapshot = await takeSnapshot(shared, made);
    await removeOldDrafts(target);
    shared.settings.rememberIfRoom(LEFTOVERS, [draft]);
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
    // Writing takes a while, in which another backup may have taken the name.
    await checkTarget(target, shared, options.overwrite);
    await fs.rename(draft, target);
    return (await fs.stat(target)).size;
  } catch (error) {
    if (!["EACCES", "EPERM", "EROFS"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    throw new FootnoteError("forbidden", `Footnote isn't allowed to write ${target}. Choose another place.`);
  } finally {
    await Promise.all(made.map((each) => fs.rm(each, { recursive: true, force: true })));
    shared.settings.rememberIfRoom(LEFTOVERS, undefined);
  }
}
