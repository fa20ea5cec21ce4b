import path from "node:path";
import { pathsAbove } from "./member-records.ts";
import { AT_OR_UNDER, atOrUnder, type Sql } from "./sql.ts";

/** Of a row of `files`: its inode, unless a link has the same, which would make it no sign of either. */
export const OWN_INODE = `iif(EXISTS (SELECT 1 FROM files AS twin INDEXED BY files_by_inode CROSS JOIN folders ON folders.id = twin.folder
  WHERE twin.inode = files.inode AND twin.library = files.library AND twin.id != files.id AND NOT offline), NULL, files.inode)`;

/** The folders of library `?1`. */
export const OWN_FOLDERS = "sources CROSS JOIN folders ON source = sources.id AND library = ?1";

/** Of a row of `known_files`: whether no tag, mention or the like hangs on it. */
export const HAS_NOTHING_ON_IT = `coalesce(tags, metadata, password_entry) IS NULL
  AND NOT EXISTS (SELECT 1 FROM mentions WHERE known = known_files.id)
  AND NOT EXISTS (SELECT 1 FROM categories WHERE known = known_files.id)
  AND NOT EXISTS (SELECT 1 FROM confirmed_cells WHERE known = known_files.id)`;

/** Whether library `?1` has a file or folder at or under `value`. `?3` and `?4` bound the paths inside. */
const IS_THERE = `(EXISTS (SELECT 1 FROM files WHERE library = ?1 AND path = value AND kept_out IS NULL)
  OR EXISTS (SELECT 1 FROM files WHERE library = ?1 AND path > rtrim(value, ?3) || ?3 AND path < rtrim(value, ?3) || ?4 AND kept_out IS NULL)
  OR EXISTS (SELECT 1 FROM ${OWN_FOLDERS} WHERE folders.path = value AND kind = 'folder'))`;

/** The ids of a library's files and folders, and the tags and metadata on them. A file gets its id when it first needs one. */
export class KnownFiles {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  /** Of the file that is at a path now, if it has one yet. */
  find(file: string): number | undefined {
    const sql = `SELECT known_files.id FROM files CROSS JOIN known_files ON file = files.id
      WHERE files.library = ? AND files.path = ?`;
    return this.#sql.column<number>(sql, this.#library, file)[0];
  }

  /** For hanging something on the file at a path. From then on it is this file, whichever it was taken for before. */
  ofFile(file: string): number | undefined {
    return this.#sql.column<number>(
      `INSERT INTO known_files (library, file, path, inode)
         SELECT library, id, path, ${OWN_INODE} FROM files WHERE library = ? AND path = ?
       ON CONFLICT (file) DO UPDATE SET former_inode = NULL RETURNING id`,
      this.#library,
      file,
    )[0];
  }

  /** For a path in a filter: a file, a folder, or a place where there is nothing yet. */
  ofPlace(given: string): number {
    const place = this.whereNow([given])[0] ?? path.resolve(given);
    const known = "SELECT max(id) FROM known_files WHERE library = ? AND path = ? AND file IS NULL AND keeps_path";
    return this.ofFile(place) ?? (this.#sql.number(known, this.#library, place) || this.ofFolder(place));
  }

  ofFolder(folder: string): number {
    const known = "SELECT max(id) FROM known_files WHERE library = ? AND path = ? AND is_folder";
    return (
      this.#sql.number(known, this.#library, folder) ||
      this.#sql.number(
        `INSERT INTO known_files (library, is_folder, path, inode)
         VALUES (?1, 1, ?2, (SELECT max(inode) FROM ${OWN_FOLDERS} WHERE folders.path = ?2)) RETURNING id`,
        this.#library,
        folder,
      )
    );
  }

  /** For a file that was read a moment ago, and may since have moved or gone. */
  ofQuoted(file: string, version: string | null = null): number {
    const first = <Value>(sql: string, key: string | null): Value | undefined =>
      this.#sql.column<Value>(sql, this.#library, key)[0];
    const rowWith = `SELECT files.path FROM contents INDEXED BY contents_by_hash CROSS JOIN files ON content = contents.id
      WHERE contents.library = ? AND hash = ? ORDER BY files.id DESC LIMIT 1`;
    return (
      this.ofFile(file) ??
      first<number>(
        "SELECT id FROM known_files WHERE library = ? AND path = ? AND NOT is_folder ORDER BY id DESC",
        file,
      ) ??
      this.ofFile(first<string>(rowWith, version) ?? "") ??
      this.#sql.number(
        "INSERT INTO known_files (library, path, hash, settled, erased) VALUES (?, ?, ?, 0, 1) RETURNING id",
        ...[this.#library, file, version],
      )
    );
  }

  /** Whether any of them is out of the library. */
  haveLeft(ids: readonly number[]): boolean {
    const sql = `SELECT 1 FROM json_each(?) CROSS JOIN known_files ON known_files.id = value
      WHERE file IS NULL OR removed IS NOT NULL LIMIT 1`;
    return this.#sql.number(sql, JSON.stringify(ids)) > 0;
  }

  forgottenSince(time: number): Set<number> {
    const sql = "SELECT id FROM known_files WHERE library = ? AND forgotten >= ?";
    return new Set(this.#sql.column<number>(sql, this.#library, time));
  }

  /** For each path: itself if the library has something there, else where that has moved to, else nothing. */
  whereNow(given: readonly string[]): (string | undefined)[] {
    const paths = given.map((each) => path.resolve(each));
    const missing = new Set(this.#missing(paths));
    return paths.map((each) => (missing.has(each) ? this.#movedTo(each) : each));
  }

  retag(file: string, change: (tags: string[]) => string[]): void {
    const id = this.ofFile(file) ?? null;
    const [old] = this.#sql.column<string | null>("SELECT tags FROM known_files WHERE id = ?", id);
    const tags = [...new Set(change(JSON.parse(old ?? "[]") as string[]))].sort();
    this.#sql.run("UPDATE known_files SET tags = ? WHERE id = ?", tags.length ? JSON.stringify(tags) : null, id);
  }

  setMetadata(file: string, metadata: Record<string, string>): void {
    const id = this.ofFile(file) ?? null;
    this.#sql.run("UPDATE known_files SET metadata = ? WHERE id = ?", JSON.stringify(metadata), id);
  }

  /** Those of the files at or under a path that have an id. */
  presentAt(place: string): { id: number; path: string }[] {
    return this.#sql.all(
      `SELECT id, path FROM known_files WHERE library = ? AND ${AT_OR_UNDER} AND file IS NOT NULL`,
      ...[this.#library, ...atOrUnder(place)],
    );
  }

  /** Drops the ids of what has left and has nothing on it. An answer under way may still ask about a forgotten one. */
  prune(): void {
    const isBare = `library = ?1 AND removed IS NULL AND ${HAS_NOTHING_ON_IT}
      AND coalesce(forgotten, 0) < (unixepoch() - 86400) * 1000`;
    this.#sql.run(
      `DELETE FROM known_files INDEXED BY known_unsettled WHERE NOT settled AND file IS NULL AND ${isBare}`,
      this.#library,
    );
    this.#sql.run(
      `DELETE FROM known_files INDEXED BY known_folders WHERE is_folder AND ${isBare}
       AND NOT EXISTS (SELECT 1 FROM ${OWN_FOLDERS} WHERE folders.path = known_files.path)`,
      this.#library,
    );
  }

  #missing(paths: readonly string[]): string[] {
    return this.#sql.column(
      `SELECT value FROM json_each(?2) WHERE NOT ${IS_THERE}`,
      ...[this.#library, JSON.stringify(paths), path.sep, String.fromCharCode(path.sep.charCodeAt(0) + 1)],
    );
  }

  #movedTo(place: string): string | undefined {
    const moves = this.#sql.all<{ was: string; now: string }>(
      `SELECT former.path AS was, known_files.path AS now FROM json_each(?2)
       CROSS JOIN former_paths AS former ON former.library = ?1 AND former.path = value
       CROSS JOIN known_files ON known_files.id = known ORDER BY key`,
      this.#library,
      JSON.stringify([place, ...pathsAbove(place)]),
    );
    return moves.map(({ was, now }) => now + place.slice(was.length)).find((now) => this.#missing([now]).length === 0);
  }
}
