import fs from "node:fs";
import path from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";

export interface FolderLock {
  release(): void;
}

/**
 * Takes the data folder, unless another process has it. The lock is SQLite's, on a file that stays empty:
 * the system frees it when its process dies, so there is never a stale one to judge.
 */
export function tryLock(home: string): FolderLock | undefined {
  fs.mkdirSync(home, { recursive: true, mode: 0o700 });
  const database = new DatabaseSync(path.join(home, "owner.lock"), { timeout: 0 });
  try {
    database.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return { release: () => database.close() };
  } catch (error) {
    database.close();
    if (/database is locked/.test(String(error))) return undefined;
    throw error;
  }
}
