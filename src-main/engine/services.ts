import type { SettingsStore } from "./settings/settings-store.ts";
import type { Copies } from "./storage/copies.ts";
import type { Database } from "./storage/database.ts";
import type { Changes } from "./support/changes.ts";
import type { Cores } from "./support/cores.ts";
import type { Folders } from "./support/folders.ts";
import type { Log } from "./support/log.ts";

/** What every part of the engine is given. */
export interface Services {
  folders: Folders;
  database: Database;
  copies: Copies;
  settings: SettingsStore;
  changes: Changes;
  cores: Cores;
  log: Log;
}
