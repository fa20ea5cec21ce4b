import { DatabaseSync, type DatabaseSyncInstance } from "@photostructure/sqlite";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { MIGRATIONS } from "./migrations.ts";

export type Database = DatabaseSyncInstance;

export const DATABASE_FILE = "footnote.sqlite";
export const FORMAT_VERSION: number = MIGRATIONS.length;

/** Opens the database and brings it up to date. One from a newer Footnote is refused untouched. */
export function openDatabase(file: string): Database {
  const database = new DatabaseSync(file);
  try {
    const { user_version: version } = database.prepare("PRAGMA user_version").get() as { user_version: number };
    if (version > FORMAT_VERSION) {
      throw new FootnoteError("newer-data", `${file} was made by a newer Footnote. Update Footnote to open it.`);
    }
    database.exec(`
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = NORMAL;
      PRAGMA foreign_keys = ON;
      PRAGMA secure_delete = ON;
    `);
    MIGRATIONS.slice(version).forEach((migration, step) => {
      transaction(database, () => database.exec(`${migration}; PRAGMA user_version = ${version + step + 1}`));
    });
    return database;
  } catch (error) {
    database.close();
    if (!/not a database|malformed/.test(String(error))) throw error;
    throw new FootnoteError("damaged", `${file} is damaged. Move it away, start Footnote, and restore a backup.`);
  }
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
