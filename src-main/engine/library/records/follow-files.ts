import path from "node:path";
import type { PendingFile } from "./file-records.ts";
import { OWN_FOLDERS, OWN_INODE } from "./known-files.ts";
import { IS_MEMBER, membersOf } from "./member-records.ts";
import type { Sql } from "./sql.ts";

/** For so long after a file was taken for another, the first gets back what hung on it if it turns up. */
const SECOND_THOUGHTS_MS = 3_600_000;

const UNSETTLED = "known_files AS known INDEXED BY known_unsettled WHERE known.library = ?1 AND NOT settled";
const IS_ONLINE = "NOT (SELECT offline FROM folders WHERE id = files.folder)";
const HAS_ID = "EXISTS (SELECT 1 FROM known_files WHERE file = files.id)";

const rowWithInode = (inode: string): string => `(SELECT id FROM (SELECT id, path = known.path AS stays
  FROM files INDEXED BY files_by_inode WHERE inode = ${inode} AND library = ?1 AND ${IS_ONLINE}) ORDER BY stays DESC, id DESC)`;

/** Of a row of `files`: whether the user has added or uploaded this very file. */
const WAS_ASKED_FOR = `EXISTS (SELECT 1 FROM folders CROSS JOIN sources ON sources.id = source WHERE folders.id = files.folder
  AND (sources.path = files.path OR kind = 'uploads' AND length(files.path) = length(sources.path) + 1 + length(file_name(files.path))))`;

/** An id, and the row of `files` that it is taken to be. */
interface Match {
  id: number;
  row: number;
}

/**
 * Finds the row of `files` for each id that has lost its own: by the inode, else by the path, else by the bytes.
 * The inode comes first because a path may have gone to another file, and the path next because editors save by
 * replacing. Nothing else follows a file: all that the user made refers to its id.
 */
export class FileFollower {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  /** For when no scan is under way. Returns whether anything changed. */
  follow(): boolean {
    return this.#sql.transaction(() => {
      this.#sql.run(
        `UPDATE known_files INDEXED BY known_replaced SET former_inode = NULL
         WHERE library = ? AND former_inode IS NOT NULL AND replaced < ?`,
        ...[this.#library, Date.now() - SECOND_THOUGHTS_MS],
      );
      const changes = [this.#byInode(), this.#byPath(), this.#byBytes(), this.#followFolders(), this.#letIn()];
      return changes.some((count) => count > 0);
    });
  }

  /** Whether a file of this size may be a removed one that has come from another drive. */
  missesRemovedOfSize(bytes: number): boolean {
    const sql = `SELECT 1 FROM known_files INDEXED BY removed_by_bytes
      WHERE library = ? AND removed = 'file' AND bytes = ? AND NOT settled LIMIT 1`;
    return this.#sql.number(sql, this.#library, bytes) > 0;
  }

  /** Before a file is read: keeps it out if it has the bytes of a removed one that is missing. Returns whether it did. */
  keepOutIfRemoved({ id: row, path: file }: PendingFile, { hash, bytes }: { hash: string; bytes: number }): boolean {
    const id = this.#sql.number(
      `SELECT known.id FROM known_files AS known INDEXED BY removed_by_bytes CROSS JOIN files ON files.id = ?4
       WHERE known.library = ?1 AND removed = 'file' AND known.bytes = ?2 AND hash = ?3 AND NOT settled AND since < ?4
         AND NOT ${HAS_ID} AND NOT ${WAS_ASKED_FOR} ORDER BY file_name(known.path) = ?5 DESC LIMIT 1`,
      ...[this.#library, bytes, hash, row, path.basename(file)],
    );
    if (id === 0) return false;
    this.#sql.transaction(() => {
      this.#vacate(id);
      this.#place({ id, row }, { isSure: false });
    });
    return true;
  }

  /** Puts an id on the file at a path, as one with any that it has. */
  join(id: number, file: string): void {
    const row = this.#sql.number("SELECT id FROM files WHERE library = ? AND path = ?", this.#library, file);
    if (row > 0) this.#place({ id, row }, { isSure: true });
  }

  #byInode(): number {
    const found = this.#sql.all<Match & { was: number | null }>(
      `SELECT id, file AS was, ${rowWithInode("known.inode")} AS row FROM ${UNSETTLED} AND row IS NOT NULL
       UNION ALL SELECT id, file, ${rowWithInode("known.former_inode")} AS row
       FROM known_files AS known INDEXED BY known_replaced
       WHERE library = ?1 AND former_inode IS NOT NULL AND row IS NOT NULL`,
      this.#library,
    );
    const matches = [...new Map(found.map((match) => [match.id, match])).values()];
    // All leave before any arrives, since files may have changed places.
    for (const { id, was, row } of matches) if (was !== null && was !== row) this.#vacate(id);
    for (const match of matches) {
      // An id that was only taken to be this file gives way to the one that is.
      this.#sql.run(
        `UPDATE known_files SET file = NULL, settled = 0, inode = coalesce(former_inode, inode), former_inode = NULL
         WHERE file = ? AND id != ? AND (NOT settled OR former_inode IS NOT NULL)`,
        match.row,
        match.id,
      );
      this.#place(match, { isSure: true });
    }
    return matches.length;
  }

  #byPath(): number {
    const matches = this.#sql.all<Match>(
      `SELECT max(id) AS id, row FROM (SELECT id, (SELECT id FROM files WHERE library = ?1 AND path = known.path AND ${IS_ONLINE}
         AND (id = known.file OR known.file IS NULL AND NOT ${HAS_ID})) AS row FROM ${UNSETTLED} AND keeps_path)
       WHERE row IS NOT NULL GROUP BY row`,
      this.#library,
    );
    for (const match of matches) this.#place(match, { isSure: false });
    return matches.length;
  }

  /** A file that could not be read has no hash, and goes by its size and date. */
  #byBytes(): number {
    const alike = `SELECT files.id, files.path FROM contents INDEXED BY contents_by_hash CROSS JOIN files ON content = contents.id
        WHERE contents.library = ?1 AND hash = known.hash AND coalesce(pending, 'ocr') = 'ocr' AND files.id > since
      UNION ALL SELECT id, path FROM files INDEXED BY problems_by_bytes WHERE known.hash IS NULL AND known.bytes > 0
        AND library = ?1 AND problem_code IS NOT NULL AND bytes = known.bytes AND modified = known.modified AND id > since`;
    const ids = this.#sql.column<number>(
      `SELECT id FROM ${UNSETTLED} AND file IS NULL AND EXISTS (${alike})`,
      this.#library,
    );
    // One at a time, so that files with the same bytes each get their own.
    return ids.filter((id) => {
      const row = this.#sql.number(
        `SELECT (SELECT id FROM (SELECT id, ${HAS_ID} AS has_id, file_name(path) = file_name(known.path) AS has_name FROM (${alike}) AS files)
           WHERE NOT has_id OR known.removed IS NULL ORDER BY has_id, has_name DESC, id DESC) FROM known_files AS known WHERE id = ?2`,
        this.#library,
        id,
      );
      if (row > 0) this.#place({ id, row }, { isSure: false });
      return row > 0;
    }).length;
  }

  #followFolders(): number {
    return this.#sql.run(
      `UPDATE known_files SET path = found.path, inode = found.inode FROM (
         SELECT known.id, folders.path, folders.inode FROM known_files AS known INDEXED BY known_folders
         CROSS JOIN folders ON folders.id = coalesce(
           (SELECT folders.id FROM ${OWN_FOLDERS} WHERE folders.path = known.path AND inode = known.inode AND NOT offline),
           (SELECT folders.id FROM folders INDEXED BY folders_by_inode CROSS JOIN sources ON sources.id = source
            WHERE inode = known.inode AND library = ?1 AND NOT offline),
           (SELECT folders.id FROM ${OWN_FOLDERS} WHERE folders.path = known.path AND NOT offline))
         WHERE known.library = ?1 AND is_folder AND (folders.path != known.path OR folders.inode IS NOT known.inode)) AS found
       WHERE known_files.id = found.id`,
      this.#library,
    );
  }

  /** The rows that waited, and have turned out to be no removed file. */
  #letIn(): number {
    return this.#sql.run(
      `UPDATE files INDEXED BY files_unsure SET kept_out = NULL, pending = 'read' WHERE library = ? AND kept_out = 'unsure'
       AND NOT EXISTS (SELECT 1 FROM known_files WHERE file = files.id AND removed = 'file')`,
      this.#library,
    );
  }

  #vacate(id: number): void {
    const row = this.#sql.number("SELECT file FROM known_files WHERE id = ?", id);
    this.#sql.run("UPDATE known_files SET file = NULL WHERE id = ?", id);
    this.#sql.run(`DELETE FROM files WHERE id = ? AND kept_out IS NOT NULL AND NOT ${IS_ONLINE}`, row);
    this.#sql.run("UPDATE files SET kept_out = 'unsure' WHERE id = ? AND kept_out IS NOT NULL", row);
  }

  #place({ id, row }: Match, { isSure }: { isSure: boolean }): void {
    const owner = this.#sql.number("SELECT id FROM known_files WHERE file = ? AND id != ?", row, id);
    if (owner > 0) this.#merge(owner, id);
    const placed = this.#sql.get<{ path: string; removed: string | null }>(
      `UPDATE known_files SET file = ?2, settled = 1, keeps_path = 1, path = found.path, inode = found.own_inode,
         former_inode = iif(?3, NULL, coalesce(nullif(known_files.inode, found.inode), former_inode)), replaced = ?4,
         removed = iif(stays_out, 'file', NULL), forgotten = iif(stays_out, forgotten, NULL), erased = erased AND stays_out
       FROM (SELECT path, inode, ${OWN_INODE} AS own_inode,
         (SELECT removed IS 'file' FROM known_files WHERE id = ?1) AND NOT ${WAS_ASKED_FOR} AS stays_out FROM files WHERE id = ?2) AS found
       WHERE id = ?1 RETURNING path, removed`,
      ...[id, row, Number(isSure), Date.now()],
    );
    if (!placed?.removed) return;
    this.#sql.run(`DELETE FROM files WHERE ${IS_MEMBER}`, ...membersOf(this.#library, placed.path));
    this.#sql.run("UPDATE files SET kept_out = 'removed' WHERE id = ?", row);
  }

  /** Two ids have turned out to be one file. Every table that refers to an id is found through its foreign key. */
  #merge(from: number, into: number): void {
    this.#sql.run(
      `UPDATE known_files SET
         tags = nullif((SELECT json_group_array(value) FROM
           (SELECT value FROM json_each(known_files.tags) UNION SELECT value FROM json_each(other.tags))), '[]'),
         metadata = coalesce(other.metadata, known_files.metadata),
         password_entry = coalesce(other.password_entry, known_files.password_entry),
         removed = coalesce(other.removed, known_files.removed), forgotten = coalesce(other.forgotten, known_files.forgotten),
         since = max(other.since, known_files.since)
       FROM known_files AS other WHERE other.id = ? AND known_files.id = ?`,
      from,
      into,
    );
    const references = this.#sql.all<{ name: string; column: string }>(
      `SELECT name, "from" AS column FROM sqlite_schema, pragma_foreign_key_list(name) WHERE type = 'table' AND "table" = 'known_files'`,
    );
    // A restored database could call a table anything.
    const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
    for (const { name, column } of references)
      this.#sql.run(
        `UPDATE OR REPLACE ${quoted(name)} SET ${quoted(column)} = ? WHERE ${quoted(column)} = ?`,
        into,
        from,
      );
    this.#sql.run("DELETE FROM known_files WHERE id = ?", from);
  }
}
