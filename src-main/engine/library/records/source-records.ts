import { dirname } from "node:path";
import type { Source } from "../../../../src-shared/contract/library.ts";
import type { FolderState } from "../sync/walk.ts";
import { OWN_FOLDERS } from "./known-files.ts";
import { insideBounds, type Sql } from "./sql.ts";

export interface SourceRow {
  id: number;
  path: string;
  kind: "file" | "folder" | "uploads";
  gitignore: number;
}

/** A library's sources and their folders. Where sources lie inside each other, a file belongs to the nearest. */
export class SourceRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  all(): SourceRow[] {
    return this.#sql.all(
      "SELECT id, path, kind, gitignore FROM sources WHERE library = ? ORDER BY path",
      this.#library,
    );
  }

  find(path: string): SourceRow | undefined {
    return this.#sql.get(
      "SELECT id, path, kind, gitignore FROM sources WHERE library = ? AND path = ?",
      this.#library,
      path,
    );
  }

  /** The nearest source that holds a path. */
  around(path: string): SourceRow | undefined {
    return this.find(path) ?? this.above(path);
  }

  above(path: string): SourceRow | undefined {
    return dirname(path) === path ? undefined : this.around(dirname(path));
  }

  /** Whether scans have listed a folder at this path. */
  hasFolder(path: string): boolean {
    const sql = `SELECT 1 FROM ${OWN_FOLDERS} WHERE folders.path = ?2 AND kind = 'folder' LIMIT 1`;
    return this.#sql.number(sql, this.#library, path) > 0;
  }

  pathsInside({ path }: SourceRow): string[] {
    const sql = "SELECT path FROM sources WHERE library = ? AND path > ? AND path < ? ORDER BY path";
    return this.#sql.column(sql, this.#library, ...insideBounds(path));
  }

  add(path: string, kind: SourceRow["kind"], gitignore?: boolean): SourceRow {
    return this.#sql.get(
      `INSERT INTO sources (library, path, kind, gitignore) VALUES (?1, ?2, ?3, coalesce(?4, ?3 = 'folder'))
       ON CONFLICT DO UPDATE SET kind = ?3, gitignore = coalesce(?4, gitignore) RETURNING id, path, kind, gitignore`,
      this.#library,
      path,
      kind,
      gitignore === undefined ? null : Number(gitignore),
    ) as SourceRow;
  }

  describe({ id, path, kind, gitignore }: SourceRow): Source {
    return {
      path,
      kind: kind === "file" ? "file" : "folder",
      gitignore: gitignore === 1,
      offline: this.#sql.number("SELECT offline FROM folders WHERE source = ? AND path = ?", id, path) === 1,
      files: this.#sql.number(
        "SELECT count(*) FROM folders JOIN files ON folder = folders.id WHERE source = ? AND kept_out IS NULL",
        id,
      ),
    };
  }

  /** Hands what one source knows at and under a path over to another, with its tags. */
  handOver(from: SourceRow, to: SourceRow, path: string): void {
    this.#sql.run(
      "UPDATE OR IGNORE folders SET source = ?, digest = '' WHERE source = ? AND (path = ? OR path > ? AND path < ?)",
      ...[to.id, from.id, path, ...insideBounds(path)],
    );
  }

  *remove({ id }: SourceRow): Generator<void> {
    // If this is cut short, the next scan must not take the folders for unchanged.
    this.#sql.run("UPDATE folders SET digest = '' WHERE source = ?", id);
    for (const folder of this.folders(id)) yield* this.removeFolder(id, folder.path);
    this.#sql.run("DELETE FROM sources WHERE id = ?", id);
  }

  /** As `remove`, at once. */
  dissolve({ id }: SourceRow): void {
    this.#sql.run("DELETE FROM files WHERE folder IN (SELECT id FROM folders WHERE source = ?)", id);
    this.#sql.run("DELETE FROM sources WHERE id = ?", id);
  }

  /** Gives all that is recorded at and under a source's path another. Nothing may be recorded there yet. */
  move({ path: from }: SourceRow, to: string): void {
    const moved = "path = ?1 || substr(path, length(?2) + 1)";
    const inside = "(path = ?2 OR path > ?3 AND path < ?4)";
    const values = [to, from, ...insideBounds(from), this.#library];
    this.#sql.transaction(() => {
      for (const table of ["files", "sources", "known_files"])
        this.#sql.run(`UPDATE OR REPLACE ${table} SET ${moved} WHERE ${inside} AND library = ?5`, ...values);
      this.#sql.run(
        `UPDATE OR REPLACE links SET ${moved} WHERE ${inside}
         AND folder IN (SELECT folders.id FROM sources JOIN folders ON source = sources.id WHERE library = ?5)`,
        ...values,
      );
      this.#sql.run(
        `UPDATE OR REPLACE folders SET ${moved}, digest = '', device = ''
         WHERE ${inside} AND source IN (SELECT id FROM sources WHERE library = ?5)`,
        ...values,
      );
    });
  }

  /** Makes the next scan look at each file of the folder that a path lies in. */
  forgetDigestAround(path: string): void {
    const sql =
      "UPDATE folders SET digest = '' WHERE path = ? AND source IN (SELECT id FROM sources WHERE library = ?)";
    this.#sql.run(sql, dirname(path), this.#library);
  }

  folders(source: number): FolderState[] {
    return this.#sql.json(
      `SELECT json_group_array(json_object('path', path, 'digest', digest, 'device', device, 'inode', inode))
       FROM folders WHERE source = ?`,
      source,
    );
  }

  /** Returns the folder's id. Without a digest, the next scan looks at each of its files. */
  saveFolder(source: number, { path, digest, device, inode = null }: FolderState): number {
    return this.#sql.number(
      `INSERT INTO folders (source, path, digest, device, inode) VALUES (?, ?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET digest = excluded.digest, device = excluded.device, inode = excluded.inode, offline = 0
       RETURNING id`,
      ...[source, path, digest, device, inode],
    );
  }

  /** Makes the next scan look at each file in the source's own folder. */
  forgetDigest({ id, path }: SourceRow): void {
    this.#sql.run("UPDATE folders SET digest = '' WHERE source = ? AND path = ?", id, path);
  }

  markOffline(source: number, path: string): void {
    this.#sql.run("INSERT OR IGNORE INTO folders (source, path) VALUES (?, ?)", source, path);
    this.#sql.run(
      "UPDATE folders SET offline = 1, digest = '' WHERE source = ? AND (path = ? OR path > ? AND path < ?)",
      ...[source, path, ...insideBounds(path)],
    );
  }

  *removeFolder(source: number, path: string): Generator<void> {
    const id = this.#sql.number(
      "UPDATE folders SET digest = '' WHERE source = ? AND path = ? RETURNING id",
      source,
      path,
    );
    const someFiles = "DELETE FROM files WHERE id IN (SELECT id FROM files WHERE folder = ? LIMIT 200)";
    while (this.#sql.run(someFiles, id) > 0) yield;
    this.#sql.run("DELETE FROM folders WHERE id = ?", id);
    yield;
  }
}
