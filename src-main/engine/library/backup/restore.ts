import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { SettingsStore } from "../../settings/settings-store.ts";
import { DATABASE_FILE, openDatabase } from "../../storage/database.ts";
import { LIBRARIES_FOLDER, type Shared } from "../library-state.ts";
import { LibraryRecords } from "../records/library-records.ts";
import { Sql } from "../records/sql.ts";
import type { Shelf } from "../shelf.ts";
import { unpack } from "./archive.ts";
import { type BackupOptions, copyDatabase, STAGING_FOLDER } from "./create.ts";
import { damagedBackup, unseal } from "./sealed-file.ts";

/** Comes in with the restored database, and says that its libraries' folders are still in the staging folder. */
const UNFINISHED = "restore-unfinished";

async function unpackBackup(file: string, staging: string, options: BackupOptions): Promise<void> {
  if (!(await fs.stat(file).catch(() => undefined))?.isFile()) {
    throw new FootnoteError("not-found", `There is no file at ${file}. Check the path.`);
  }
  const handle = await fs.open(file);
  try {
    await pipeline(
      unseal(handle, options.passphrase, options.onProgress),
      createGunzip({ chunkSize: 256 * 1024 }),
      (archive: AsyncIterable<Buffer>) => unpack(archive, staging),
      { signal: options.signal },
    );
  } finally {
    await handle.close();
  }
}

/** Brings the backup's database up to date, and takes out what it says of indexes, which were not backed up. */
async function prepareDatabase(staging: string, shared: Shared): Promise<void> {
  const file = path.join(staging, DATABASE_FILE);
  if (!existsSync(file)) throw damagedBackup();
  const database = openDatabase(file);
  try {
    const libraries = new LibraryRecords(new Sql(database)).all();
    if (libraries.some(({ folder }) => !/^\w+$/.test(folder))) throw damagedBackup();
    database.exec("DELETE FROM ledger; DELETE FROM indexes; UPDATE libraries SET untidy = 1");
    new SettingsStore(database, shared.changes).remember(UNFINISHED, true);
    for (const { folder } of libraries)
      await fs.mkdir(path.join(staging, LIBRARIES_FOLDER, folder), { recursive: true });
  } finally {
    database.close();
  }
}

/** Moves the restored libraries' folders into place, if that is still owed, and clears the staging folder. */
export async function finishRestore({ folders: { home }, settings, libraryRecords }: Shared): Promise<void> {
  const staging = path.join(home, STAGING_FOLDER);
  if (settings.recall(UNFINISHED)) {
    const live = path.join(home, LIBRARIES_FOLDER);
    const restored = new Set(libraryRecords.all().map(({ folder }) => folder));
    await fs.mkdir(live, { recursive: true });
    for (const folder of new Set([...(await fs.readdir(live)), ...restored])) {
      const staged = path.join(staging, LIBRARIES_FOLDER, folder);
      if (restored.has(folder) && !existsSync(staged)) continue;
      await fs.rm(path.join(live, folder), { recursive: true, force: true, maxRetries: 5 });
      if (restored.has(folder)) await fs.rename(staged, path.join(live, folder));
    }
    settings.remember(UNFINISHED, undefined);
  }
  await fs.rm(staging, { recursive: true, force: true });
}

/** Nothing changes until the whole backup is unpacked and checked. Then one transaction replaces the database. */
export async function restoreBackup(shared: Shared, shelf: Shelf, file: string, options: BackupOptions): Promise<void> {
  const { home } = shared.folders;
  const staging = path.join(home, STAGING_FOLDER);
  try {
    await unpackBackup(file, staging, options);
    await prepareDatabase(staging, shared);
    options.signal.throwIfAborted();
    await shelf.whileClosed(async (closed) => {
      await copyDatabase(path.join(staging, DATABASE_FILE), path.join(home, DATABASE_FILE));
      shared.database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
      // Storage that can't be reached keeps an index that nothing refers to, which is no reason to fail.
      await Promise.allSettled(closed.flatMap(({ state }) => state.indexes.all().map(({ store }) => store.erase())));
      await finishRestore(shared);
    });
  } finally {
    await finishRestore(shared);
  }
  for (const { indexer } of shelf.all()) indexer.catchUp();
}
