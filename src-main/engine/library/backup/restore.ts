import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import type { RestoreEffects } from "../../../../src-shared/contract/library.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { dropRevoked, dropRevokedBeforeUpgrade } from "../../access/revocations.ts";
import { SettingsStore } from "../../settings/settings-store.ts";
import { isSound } from "../../storage/check.ts";
import { connect, copyDatabase, DATABASE_FILE, openDatabase } from "../../storage/database.ts";
import { forgetIndexes } from "../../storage/recover.ts";
import { LIBRARIES_FOLDER } from "../../storage/start-up.ts";
import { LibraryRecords } from "../records/library-records.ts";
import { Sql } from "../records/sql.ts";
import type { Shared } from "../shared.ts";
import type { Shelf } from "../shelf.ts";
import { unpack } from "./archive.ts";
import { type BackupOptions, STAGING_FOLDER } from "./create.ts";
import { effectsOf, keepOnThisMachine } from "./effects.ts";
import { damagedBackup, unseal } from "./sealed-file.ts";

/** Comes in with the restored database, and says that its libraries' folders are still in the staging folder. */
const UNFINISHED = "restore-unfinished";

type RestoreOptions = BackupOptions & { allowRemote: boolean };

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

/** Unpacks and checks a backup, and brings its database up to date. Nothing outside the staging folder changes. */
async function stage(shared: Shared, file: string, options: RestoreOptions): Promise<RestoreEffects> {
  const folder = path.join(shared.folders.home, STAGING_FOLDER);
  await unpackBackup(file, folder, options);
  if (!(await isSound(path.join(folder, DATABASE_FILE)))) throw damagedBackup();
  const database = openDatabase(path.join(folder, DATABASE_FILE));
  try {
    const staged = {
      folder,
      settings: new SettingsStore(database, shared.changes),
      libraryRecords: new LibraryRecords(new Sql(database)),
    };
    const libraries = staged.libraryRecords.all();
    if (libraries.some((library) => !/^\w+$/.test(library.folder))) throw damagedBackup();
    const effects = await effectsOf(staged, shared);
    if (!options.allowRemote) keepOnThisMachine(staged, shared);
    dropRevoked(database, shared.folders.home);
    dropRevokedBeforeUpgrade(database, staged.settings, shared.settings);
    forgetIndexes(database);
    staged.settings.remember(UNFINISHED, true);
    for (const library of libraries)
      await fs.mkdir(path.join(folder, LIBRARIES_FOLDER, library.folder), { recursive: true });
    return effects;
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

export function inspectBackup(shared: Shared, file: string, options: BackupOptions): Promise<RestoreEffects> {
  return stage(shared, file, { ...options, allowRemote: false }).finally(() => finishRestore(shared));
}

/** Nothing changes until the whole backup is unpacked and checked. Then one transaction replaces the database. */
export async function restoreBackup(
  shared: Shared,
  shelf: Shelf,
  file: string,
  options: RestoreOptions,
): Promise<RestoreEffects> {
  const { home } = shared.folders;
  try {
    const effects = await stage(shared, file, options);
    options.signal.throwIfAborted();
    await shelf.whileClosed(async (closed) => {
      const staged = connect(path.join(home, STAGING_FOLDER, DATABASE_FILE));
      await copyDatabase(staged, path.join(home, DATABASE_FILE)).finally(() => staged.close());
      await shared.models.reopen();
      // Storage that can't be reached keeps an index that nothing refers to, which is no reason to fail.
      await Promise.allSettled(closed.flatMap(({ state }) => state.indexes.all().map(({ store }) => store.erase())));
      await finishRestore(shared);
      await shared.copies.forgetErased();
    });
    for (const { indexer } of shelf.all()) indexer.catchUp();
    return effects;
  } finally {
    await finishRestore(shared);
  }
}
