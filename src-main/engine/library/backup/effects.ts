import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import type { RestoreEffects } from "../../../../src-shared/contract/library.ts";
import { promptDestinations, restServer } from "../../models/endpoint/saved-endpoint.ts";
import type { SettingsStore } from "../../settings/settings-store.ts";
import { LIBRARIES_FOLDER } from "../../storage/start-up.ts";
import { filesUnder } from "../files-under.ts";
import { UPLOADS_FOLDER } from "../library-state.ts";
import type { LibraryRecords } from "../records/library-records.ts";
import type { Shared } from "../shared.ts";

/** A backup that has been unpacked, and is not in use yet. */
export interface Staged {
  folder: string;
  settings: SettingsStore;
  libraryRecords: LibraryRecords;
}

async function uploadsLost(staging: string, { folders: { home }, libraryRecords }: Shared): Promise<string[]> {
  const lost: string[] = [];
  for (const { folder } of libraryRecords.all()) {
    for await (const { path: file } of filesUnder(path.join(home, LIBRARIES_FOLDER, folder, UPLOADS_FOLDER))) {
      const theirs = path.join(staging, path.relative(home, file));
      if (!existsSync(theirs) || !(await fs.readFile(theirs)).equals(await fs.readFile(file))) lost.push(file);
    }
  }
  return lost;
}

function newServers(staged: Staged, { settings }: Shared): string[] {
  const known = promptDestinations(settings);
  return promptDestinations(staged.settings).filter((destination) => !known.includes(destination));
}

function newStorage(staged: Staged, { libraryRecords }: Shared): string[] {
  const known = libraryRecords.all().map(({ info }) => info.storage);
  return staged.libraryRecords
    .all()
    .flatMap(({ info: { storage } }) => (storage && !known.includes(storage) ? storage : []));
}

export async function effectsOf(staged: Staged, shared: Shared): Promise<RestoreEffects> {
  const destinations = [newServers(staged, shared), newStorage(staged, shared)].flat();
  return { uploadsLost: await uploadsLost(staged.folder, shared), destinations: [...new Set(destinations)] };
}

/** The backup's server is kept and not used, and its indexes are built in the data folder. */
export function keepOnThisMachine(staged: Staged, shared: Shared): void {
  if (newServers(staged, shared).length > 0) restServer(staged.settings);
  const unknown = newStorage(staged, shared);
  for (const { id, info } of staged.libraryRecords.all()) {
    if (info.storage && unknown.includes(info.storage))
      staged.libraryRecords.update(id, { ...info, storage: undefined });
  }
}
