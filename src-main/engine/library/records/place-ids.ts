import { OWN_INODE } from "./known-files.ts";
import { IS_MEMBER, membersOf } from "./member-records.ts";
import type { Sql } from "./sql.ts";

export const IS_ONLINE = "NOT (SELECT offline FROM folders WHERE id = files.folder)";
export const HAS_ID = "EXISTS (SELECT 1 FROM known_files WHERE file = files.id)";

/** Of a row of `files`: whether the user has added or uploaded this very file. */
export const WAS_ASKED_FOR = `EXISTS (SELECT 1 FROM folders CROSS JOIN sources ON sources.id = source WHERE folders.id = files.folder
  AND (sources.path = files.path OR kind = 'uploads' AND length(files.path) = length(sources.path) + 1 + length(file_name(files.path))))`;

/** An id, and the row of `files` that it is taken to be. */
export interface Match {
  id: number;
  row: number;
}

/** Takes ids off rows of `files`, and puts them on. */
export class IdPlacer {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  vacate(id: number): void {
    const row = this.#sql.number("SELECT file FROM known_files WHERE id = ?", id);
    this.#sql.run("UPDATE known_files SET file = NULL WHERE id = ?", id);
    this.#sql.run(`DELETE FROM files WHERE id = ? AND kept_out IS NOT NULL AND NOT ${IS_ONLINE}`, row);
    this.#sql.run("UPDATE files SET kept_out = 'unsure' WHERE id = ? AND kept_out IS NOT NULL", row);
  }

  place({ id, row }: Match, { isSure }: { isSure: boolean }): void {
    const owner = this.#sql.number("SELECT id FROM known_files WHERE file = ? AND id != ?", row, id);
    if (owner > 0) this.#merge(owner, id);
    const placed = this.#sql.get<{ path: string; removed: string | null }>(
      `UPDATE known_files SET file = ?2, settled = 1, keeps_path = 1, path = found.path, inode = found.own_inode,
         former_inode = iif(?3, NULL, coalesce(nullif(known_files.inode, found.inode), former_inode)), replaced = ?4,
         removed = iif(stays_out, 'file', NULL), forgotten = iif(stays_out, forgotten, NULL), erased = erased AND stays_out,
         unhashed = stays_out AND (unhashed OR known_files.bytes IS NOT found.bytes OR known_files.modified IS NOT found.modified)
       FROM (SELECT path, inode, bytes, modified, ${OWN_INODE} AS own_inode,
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
