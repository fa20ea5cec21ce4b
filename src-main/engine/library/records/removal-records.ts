import type { KnownFiles } from "./known-files.ts";
import { IS_MEMBER, membersOf } from "./member-records.ts";
import { AT_OR_UNDER, atOrUnder, insideBounds, type Sql } from "./sql.ts";

const LAST_ROW = "(SELECT seq FROM sqlite_sequence WHERE name = 'files')";

/** Which files the user has taken out of a library. */
export class RemovalRecords {
  readonly #sql: Sql;
  readonly #library: number;
  readonly #known: KnownFiles;

  constructor(sql: Sql, library: number, known: KnownFiles) {
    this.#sql = sql;
    this.#library = library;
    this.#known = known;
  }

  /** Its row stays, so that scans go on seeing where it is. Its members leave, and come back with it. */
  remove(path: string): void {
    const id = this.#known.ofFile(path);
    if (id === undefined) return;
    this.#sql.run(
      `UPDATE known_files SET removed = 'file', since = ${LAST_ROW}, hash = seen.hash, bytes = seen.bytes
       FROM (SELECT files.id, hash, coalesce(contents.bytes, files.bytes) AS bytes FROM files LEFT JOIN contents ON contents.id = content) AS seen
       WHERE known_files.id = ? AND seen.id = file AND removed IS NULL`,
      id,
    );
    this.#sql.run(`DELETE FROM files WHERE ${IS_MEMBER}`, ...membersOf(this.#library, path));
    this.#sql.run("UPDATE files SET kept_out = 'removed' WHERE library = ? AND path = ?", this.#library, path);
  }

  /** For a file that no folder would bring back. One that is forgotten stays out of a folder that is added later. */
  noteWasSource(path: string): void {
    this.#sql.run(
      "UPDATE known_files SET removed = 'source' WHERE library = ? AND path = ? AND removed = 'file' AND forgotten IS NULL",
      this.#library,
      path,
    );
  }

  /** For an upload that is deleted: nothing of it goes to another that takes its name. */
  disown(path: string): void {
    const [where, values] = [`library = ? AND ${AT_OR_UNDER}`, [this.#library, ...atOrUnder(path)]];
    this.#sql.run(`DELETE FROM files WHERE ${where}`, ...values);
    this.#sql.run(`DELETE FROM confirmed_cells WHERE known IN (SELECT id FROM known_files WHERE ${where})`, ...values);
    this.#sql.run(
      `UPDATE known_files SET removed = NULL, tags = NULL, metadata = NULL, inode = NULL, former_inode = NULL, keeps_path = 0 WHERE ${where}`,
      ...values,
    );
  }

  /**
   * Marks all that is or was at or under a path, and returns the ids. Those that have left stay out if they come
   * back, but a new file at their path does not.
   */
  forget(path: string): number[] {
    return this.#sql.column(
      `UPDATE known_files SET forgotten = ?, tags = NULL, metadata = NULL, since = ${LAST_ROW},
         keeps_path = keeps_path AND removed IS NOT NULL, removed = 'file'
       WHERE library = ? AND ${AT_OR_UNDER} AND NOT is_folder RETURNING id`,
      ...[Date.now(), this.#library, ...atOrUnder(path)],
    );
  }

  /** For a source that is removed. Only what is forgotten stays out, if the same files are found elsewhere. */
  clearInside(folder: string): void {
    this.#sql.run(
      `UPDATE known_files SET removed = iif(forgotten IS NULL, NULL, removed), keeps_path = forgotten IS NULL
       WHERE library = ? AND path > ? AND path < ? AND removed IS NOT NULL`,
      ...[this.#library, ...insideBounds(folder)],
    );
  }

  /** For a path that the user adds by name: that file, or what was forgotten with that folder, may come in again. */
  admit(path: string): void {
    this.restore(path);
    this.#sql.run(
      `UPDATE known_files SET removed = NULL, forgotten = NULL
       WHERE library = ?1 AND path > ?3 AND path < ?4 AND NOT keeps_path
         AND NOT EXISTS (SELECT 1 FROM sources WHERE library = ?1 AND path = ?2)`,
      ...[this.#library, ...atOrUnder(path)],
    );
  }

  restore(path: string): void {
    const [where, values] = ["WHERE library = ? AND path = ?", [this.#library, path]];
    this.#sql.run(
      `UPDATE known_files SET removed = NULL, forgotten = NULL, erased = erased AND file IS NULL ${where}`,
      ...values,
    );
    this.#sql.run(`UPDATE files SET kept_out = NULL, pending = 'read' ${where} AND kept_out IS NOT NULL`, ...values);
  }

  /** Of the forgotten files that are still where they were. */
  forgottenPaths(): string[] {
    const sql = "SELECT path FROM known_files WHERE library = ? AND forgotten IS NOT NULL AND file IS NOT NULL";
    return this.#sql.column(sql, this.#library);
  }

  paths(): string[] {
    return this.#sql.column(
      `SELECT DISTINCT path FROM known_files WHERE library = ?1 AND removed IS NOT NULL AND keeps_path
       AND NOT EXISTS (SELECT 1 FROM files WHERE library = ?1 AND files.path = known_files.path AND kept_out IS NULL) ORDER BY path`,
      this.#library,
    );
  }
}
