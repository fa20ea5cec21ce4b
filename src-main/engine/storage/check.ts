import fs from "node:fs";
import { Child, workerFile } from "../support/child.ts";
import { NO_LOG } from "../support/log.ts";
import { connect, FORMAT_VERSION, formatOf } from "./database.ts";

/** A larger database takes long enough to check that the window would stall. */
export const SMALL_DATABASE_BYTES = 16e6;
const DAMAGE = /malformed|not a database|corrupt/i;
/** SQLite keeps no checksums, so it can't tell that the end of a long text has been zeroed. */
const JSON_COLUMNS = [
  ["settings", "value"],
  ["libraries", "options"],
  ["exchanges", "answer"],
  ["traces", "trace"],
  ["question_sets", "questions"],
  ["evaluation_runs", "run"],
];

export function isSoundHere(file: string): boolean {
  try {
    const database = connect(file);
    try {
      // A newer format is refused for that, in its own words.
      if (formatOf(database) > FORMAT_VERSION) return true;
      if (database.prepare("PRAGMA integrity_check(1)").get()?.integrity_check !== "ok") return false;
      const hasFlaw = ([table, column]: string[]): unknown =>
        database.prepare(`SELECT 1 FROM ${table} WHERE NOT json_valid(${column}) LIMIT 1`).get();
      const tables = database
        .prepare("SELECT name FROM sqlite_schema")
        .all()
        .map(({ name }) => name);
      return formatOf(database) > 0 && !JSON_COLUMNS.filter(([table]) => tables.includes(table)).some(hasFlaw);
    } finally {
      database.close();
    }
  } catch (error) {
    if (DAMAGE.test(String(error))) return false;
    throw error;
  }
}

/** Whether a file is a whole database of Footnote's, in any format. */
export async function isSound(file: string): Promise<boolean> {
  const size = fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  // Opening an empty file would make a new database of it, and delete its log.
  if (size <= SMALL_DATABASE_BYTES) return size > 0 && isSoundHere(file);
  const worker = workerFile(import.meta.url, "check-worker");
  const child = new Child<{ check: typeof isSoundHere }>({
    name: "The check of the database",
    file: worker,
    log: NO_LOG,
  });
  return child.request("check", file).finally(() => child.stop());
}
