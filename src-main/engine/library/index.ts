import type { Models } from "../models/types.ts";
import type { Services } from "../services.ts";
import { removeLeftovers } from "./backup/create.ts";
import { backupHandlers } from "./backup/handlers.ts";
import { finishRestore } from "./backup/restore.ts";
import { forgettingIn } from "./forgetting.ts";
import { documentHandlers } from "./handlers/documents.ts";
import { fileHandlers } from "./handlers/files.ts";
import { libraryHandlers } from "./handlers/libraries.ts";
import { recordingHandlers } from "./handlers/recordings.ts";
import { webPageHandlers } from "./handlers/web-pages.ts";
import { listenerPool, readerPool, walkerPool } from "./indexing/workers.ts";
import { readScansAgain } from "./read-scans-again.ts";
import { ContentIds } from "./records/content-records.ts";
import { LibraryRecords } from "./records/library-records.ts";
import { Sql } from "./records/sql.ts";
import type { Shared } from "./shared.ts";
import { Shelf } from "./shelf.ts";
import type { Libraries } from "./types.ts";

export async function openLibraries(
  services: Services,
  models: Models,
  { watch }: { watch: boolean },
): Promise<Libraries> {
  const sql = new Sql(services.database);
  let revision = 0;
  const shared: Shared = {
    ...services,
    sql,
    models,
    watch,
    readers: readerPool(services.log),
    listeners: listenerPool(services.log),
    walkers: walkerPool(services.log),
    libraryRecords: new LibraryRecords(sql),
    contentIds: new ContentIds(sql),
    nextRevision: () => ++revision,
  };
  const shelf = new Shelf(shared);
  await finishRestore(shared);
  await removeLeftovers(shared);
  await shelf.load();
  readScansAgain(shared, shelf.all());
  models.onReadingModel(() => {
    readScansAgain(shared, shelf.all());
    for (const { indexer } of shelf.all()) indexer.resume();
  });
  return {
    get: (name) => shelf.get(name).view,
    forgetting: (name) => forgettingIn(shelf.get(name)),
    handlers: {
      ...libraryHandlers(shared, shelf),
      ...fileHandlers(shelf),
      ...recordingHandlers(shelf),
      ...webPageHandlers(shelf),
      ...documentHandlers(shared, shelf),
      ...backupHandlers(shared, shelf),
    },
    close: () => shelf.close(),
  };
}
