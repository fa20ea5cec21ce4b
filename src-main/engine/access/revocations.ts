import fs from "node:fs";
import path from "node:path";
import type { SettingsStore } from "../settings/settings-store.ts";
import type { Database } from "../storage/database.ts";

/** It is outside the database, so that no restore and no recovery can take a revocation back. */
const REVOKED_FILE = "revoked-tokens";
const AT_UPGRADE = "tokens.atUpgrade";

interface AtUpgrade {
  hashes: string[];
  folders: string[];
}

function dropTokens(database: Database, hashes: readonly string[]): void {
  database.prepare("DELETE FROM tokens WHERE hash IN (SELECT value FROM json_each(?))").run(JSON.stringify(hashes));
}

export function noteRevoked(home: string, hash: string): void {
  fs.appendFileSync(path.join(home, REVOKED_FILE), `${hash}\n`, { mode: 0o600, flush: true });
}

export function dropRevoked(database: Database, home: string): void {
  const file = path.join(home, REVOKED_FILE);
  const hashes = fs.existsSync(file) ? fs.readFileSync(file, "utf8").split("\n") : [];
  dropTokens(database, hashes);
}

/** In a backup of this data folder in format 1, a token that had gone by the upgrade was revoked. */
export function dropRevokedBeforeUpgrade(
  backup: Database,
  backupSettings: SettingsStore,
  settings: SettingsStore,
): void {
  const [theirs, ours] = [backupSettings, settings].map((store) => store.recall<AtUpgrade>(AT_UPGRADE));
  if (!ours?.folders.some((folder) => theirs?.folders.includes(folder))) return;
  const gone = theirs?.hashes.filter((hash) => !ours.hashes.includes(hash));
  dropTokens(backup, gone ?? []);
  backupSettings.remember(AT_UPGRADE, ours);
}
