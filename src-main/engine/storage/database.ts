import path from "node:path";
import { backup, DatabaseSync, type DatabaseSyncInstance } from "@photostructure/sqlite";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { MIGRATIONS } from "./migrations.ts";

export type Database = DatabaseSyncInstance;

export const DATABASE_FILE = "footnote.sqlite";
export const FORMAT_VERSION: number = MIGRATIONS.length;

export function formatOf(database: Database): number {
  return (database.prepare("PRAGMA user_version").get() as { user_version: number }).user_version;
}

/** On a full disk SQLite can't make the file that its connections share. One connection alone needs none. */
export function connect(file: string): Database {
  const open = (pragma: string): Database => {
    const database = new DatabaseSync(file);
    try {
      database.exec(`${pragma}; PRAGMA user_version`);
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  };
  try {
    return open("");
  } catch (error) {
    if (!/disk I\/O error|disk is full/.test(String(error))) throw error;
    return open("PRAGMA locking_mode = EXCLUSIVE");
  }
}

/** Opens the database and brings it up to date. One from a newer Footnote is refused untouched. */
export function openDatabase(file: string): Database {
  const database = connect(file);
  try {
    const version = formatOf(database);
    if (version > FORMAT_VERSION) {
      throw new FootnoteError("newer-data", `${file} was made by a newer Footnote. Update Footnote to open it.`);
    }
    database.exec(`
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = NORMAL;
      PRAGMA foreign_keys = ON;
      PRAGMA secure_delete = ON;
    `);
    // SQLite's own `lower` knows ASCII alone.
    database.function("lower_case", { deterministic: true }, (text: unknown) => String(text).toLowerCase());
    database.function("file_name", { deterministic: true }, (file: unknown) => path.basename(String(file ?? "")));
    MIGRATIONS.slice(version).forEach((migration, step) => {
      transaction(database, () => database.exec(`${migration}; PRAGMA user_version = ${version + step + 1}`));
    });
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** One moment's state, copied off this thread. It takes a connection of its own where it can. */
export async function copyDatabase(from: Database, to: string): Promise<void> {
  const isAlone = from.prepare("PRAGMA locking_mode").get()?.locking_mode === "exclusive";
  if (isAlone) return void from.prepare("VACUUM INTO ?").run(to);
  const source = new DatabaseSync(from.location() ?? "", { readOnly: true });
  try {
    await backup(source, to, { rate: 2 ** 31 - 1 });
  } finally {
    source.close();
  }
}

/** Until a checkpoint, the write-ahead log still holds what was deleted. Returns false if a reader kept it from that. */
export function emptyLog(database: Database): boolean {
  return database.prepare("PRAGMA wal_checkpoint(TRUNCATE)").get()?.busy === 0;
}

/** All of `work` or none of it. Transactions nest. */
export function transaction<Result>(database: Database, work: () => Result): Result {
  database.exec("SAVEPOINT work");
  try {
    const result = work();
    database.exec("RELEASE work");
    return result;
  } catch (error) {
    // SQLite has already rolled back after some errors, a full disk among them.
    if (database.isTransaction) database.exec("ROLLBACK TO work; RELEASE work");
    throw error;
  }
}
