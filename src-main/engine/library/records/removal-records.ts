import type { KnownFiles } from "./known-files.ts";
import { IS_MEMBER, membersOf, pathsAbove } from "./member-records.ts";
import { AT_OR_UNDER, atOrUnder, type Sql } from "./sql.ts";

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
  remove(path: string, withFolder: number | null = null): void {
    const id = this.#known.ofFile(path);
    if (id === undefined) return;
    this.#sql.run(
      `UPDATE known_files SET removed = 'file', since = ${LAST_ROW}, removed_with = ?2,
         hash = seen.hash, bytes = seen.bytes, unhashed = pending IS 'read'
       FROM (SELECT files.id, pending, hash, coalesce(contents.bytes, files.bytes) AS bytes FROM files LEFT JOIN contents ON contents.id = content) AS seen
       WHERE known_files.id = ?1 AND seen.id = file AND removed IS NULL`,
      id,
      withFolder,
    );
    this.#sql.run(`DELETE FROM files WHERE ${IS_MEMBER}`, ...membersOf(this.#library, path));
    this.#sql.run("UPDATE files SET kept_out = 'removed' WHERE library = ? AND path = ?", this.#library, path);
  }

  /** Keeps out what comes into it later, and returns its id. The files that it has now are removed one by one. */
  removeFolder(path: string): number {
    const id = this.#known.ofFolder(path);
    this.#sql.run("UPDATE known_files SET removed = 'folder' WHERE id = ?", id);
    return id;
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
    for (const table of ["confirmed_cells", "categories"])
      this.#sql.run(`DELETE FROM ${table} WHERE known IN (SELECT id FROM known_files WHERE ${where})`, ...values);
    this.#sql.run(
      `UPDATE known_files SET removed = NULL, tags = NULL, metadata = NULL, inode = NULL, former_inode = NULL, keeps_path = 0 WHERE ${where}`,
      ...values,
    );
  }

  /**
   * Marks all that is or was at or under a path, and returns the ids. Those that have left stay out if they come
   * back, but a new file at their path does not.
   */
  forget(path: string, withFolder: number | null): number[] {
    return this.#sql.column(
      `UPDATE known_files SET forgotten = ?, tags = NULL, metadata = NULL, since = ${LAST_ROW},
         keeps_path = keeps_path AND removed IS NOT NULL, removed = 'file', removed_with = iif(removed IS NULL, ?, removed_with)
       WHERE library = ? AND ${AT_OR_UNDER} AND NOT is_folder RETURNING id`,
      ...[Date.now(), withFolder, this.#library, ...atOrUnder(path)],
    );
  }

  /**
   * Brings back the file or folder at a path, and what lies under it that left with it or with a folder above it.
   * A file that was removed by itself stays out.
   */
  restore(path: string): void {
    const folders = this.#sql.column<number>(
      "SELECT id FROM known_files WHERE library = ? AND removed = 'folder' AND path IN (SELECT value FROM json_each(?))",
      ...[this.#library, JSON.stringify([path, ...pathsAbove(path)])],
    );
    const rows = this.#sql.column<number | null>(
      `UPDATE known_files SET removed = NULL, removed_with = NULL, forgotten = NULL, erased = erased AND file IS NULL
       WHERE library = ?1 AND (path = ?2 OR path > ?3 AND path < ?4 AND removed_with IN (SELECT value FROM json_each(?5))) RETURNING file`,
      ...[this.#library, ...atOrUnder(path), JSON.stringify(folders)],
    );
    // They may lie in another removed folder, which the next scan's end shows.
    this.#sql.run(
      `UPDATE files SET kept_out = 'unsure' WHERE library = ? AND ${AT_OR_UNDER}
       AND (kept_out = 'folder' OR kept_out IS NOT NULL AND id IN (SELECT value FROM json_each(?)))`,
      ...[this.#library, ...atOrUnder(path), JSON.stringify(rows)],
    );
    const own =
      "UPDATE files SET kept_out = NULL, pending = 'read' WHERE library = ? AND path = ? AND kept_out IS NOT NULL";
    this.#sql.run(own, this.#library, path);
  }

  folders(): Set<string> {
    const sql = "SELECT path FROM known_files INDEXED BY removed_folders WHERE library = ? AND removed = 'folder'";
    return new Set(this.#sql.column<string>(sql, this.#library));
  }

  /** Of the forgotten files that are still where they were. */
  forgottenPaths(): string[] {
    const sql = "SELECT path FROM known_files WHERE library = ? AND forgotten IS NOT NULL AND file IS NOT NULL";
    return this.#sql.column(sql, this.#library);
  }

  all(): { path: string; wasSource: number }[] {
    return this.#sql.all(
      `SELECT path, max(removed = 'source') AS wasSource FROM known_files WHERE library = ?1 AND removed IS NOT NULL AND keeps_path
       AND NOT EXISTS (SELECT 1 FROM files WHERE library = ?1 AND files.path = known_files.path AND kept_out IS NULL) GROUP BY path ORDER BY path`,
      this.#library,
    );
  }
}
