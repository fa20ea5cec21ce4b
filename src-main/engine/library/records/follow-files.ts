import path from "node:path";
import { sum } from "../../support/lists.ts";
import type { PendingFile } from "./file-records.ts";
import { OWN_FOLDERS } from "./known-files.ts";
import { HAS_ID, IdPlacer, IS_ONLINE, type Match, WAS_ASKED_FOR } from "./place-ids.ts";
import type { Relatives } from "./relatives.ts";
import { insideBounds, type Sql } from "./sql.ts";

/** For so long after a file was taken for another, the first gets back what hung on it if it turns up. */
const SECOND_THOUGHTS_MS = 3_600_000;

const UNSETTLED = "known_files AS known INDEXED BY known_unsettled WHERE known.library = ?1 AND NOT settled";

const rowWithInode = (inode: string): string => `(SELECT id FROM (SELECT id, path = known.path AS stays
  FROM files INDEXED BY files_by_inode WHERE inode = ${inode} AND library = ?1 AND ${IS_ONLINE}) ORDER BY stays DESC, id DESC)`;

/** The row that has an id's name in the folder that it was in, if that folder has moved. */
const ROW_IN_MOVED_FOLDER = `(SELECT files.id FROM folders INDEXED BY folders_by_inode
  CROSS JOIN files ON files.library = ?1 AND files.path = folders.path || known.tail AND files.folder = folders.id
  WHERE folders.inode = known.folder_inode AND NOT offline AND files.path != known.path)`;

/**
 * Finds the row of `files` for each id that has lost its own: by the inode, else by its name in its folder, else by
 * the path, else by the bytes. The inode comes first because a name may have gone to another file, and the name next
 * because editors save by replacing. Where both are found, `Relatives` decides.
 * Nothing else follows a file: all that the user made refers to its id.
 */
export class FileFollower {
  readonly #sql: Sql;
  readonly #library: number;
  readonly #placer: IdPlacer;
  readonly #relatives: Relatives;

  constructor(sql: Sql, library: number, relatives: Relatives) {
    this.#sql = sql;
    this.#library = library;
    this.#placer = new IdPlacer(sql, library);
    this.#relatives = relatives;
  }

  /** For when no scan is under way. Returns whether anything changed. */
  follow(): boolean {
    return this.#sql.transaction(() => {
      this.#sql.run(
        `UPDATE known_files INDEXED BY known_replaced SET former_inode = NULL
         WHERE library = ? AND former_inode IS NOT NULL AND replaced < ?`,
        ...[this.#library, Date.now() - SECOND_THOUGHTS_MS],
      );
      const files = this.#byInode() + this.#byFolder() + this.#byPath() + this.#byBytes() + this.#relatives.inherit();
      const folders = this.#followFolders();
      const keptOut = this.#keepOutOfRemovedFolders(folders > 0);
      return files + folders + keptOut + this.#relatives.find() + this.#letIn() > 0;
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
      this.#placer.vacate(id);
      this.#placer.place({ id, row }, { isSure: false });
    });
    return true;
  }

  /** The removed files whose hash is out of date. It is all that knows them again on another drive. */
  unhashed(): { id: number; path: string }[] {
    return this.#sql.all(
      `SELECT known.id, files.path FROM known_files AS known INDEXED BY known_unhashed CROSS JOIN files ON files.id = file
       WHERE known.library = ? AND unhashed AND settled AND removed = 'file'`,
      this.#library,
    );
  }

  /** One that could not be loaded, or is empty, keeps the hash that it had. */
  noteHash(id: number, identity?: { hash: string; bytes: number }): void {
    const { hash = null, bytes = null } = identity?.bytes ? identity : {};
    const sql =
      "UPDATE known_files SET unhashed = 0, hash = coalesce(?, hash), bytes = coalesce(?, bytes) WHERE id = ?";
    this.#sql.run(sql, hash, bytes, id);
  }

  /** Puts an id on the file at a path, as one with any that it has. */
  join(id: number, file: string): void {
    const row = this.#sql.number("SELECT id FROM files WHERE library = ? AND path = ?", this.#library, file);
    if (row > 0) this.#placer.place({ id, row }, { isSure: true });
  }

  #byInode(): number {
    const found = this.#sql.all<Match & { was: number | null; namedAlike: number | null }>(
      `SELECT id, file AS was, ${rowWithInode("known.inode")} AS row, ${ROW_IN_MOVED_FOLDER} AS namedAlike
       FROM ${UNSETTLED} AND row IS NOT NULL
       UNION ALL SELECT id, file, ${rowWithInode("known.former_inode")} AS row, NULL
       FROM known_files AS known INDEXED BY known_replaced
       WHERE library = ?1 AND former_inode IS NOT NULL AND row IS NOT NULL`,
      this.#library,
    );
    const matches = [...new Map(found.map((match) => [match.id, match])).values()];
    // All leave before any arrives, since files may have changed places.
    for (const { id, was, row } of matches) if (was !== null && was !== row) this.#placer.vacate(id);
    for (const match of matches) {
      // An id that was only taken to be this file gives way to the one that is.
      this.#sql.run(
        `UPDATE known_files SET file = NULL, settled = 0, inode = coalesce(former_inode, inode), former_inode = NULL
         WHERE file = ? AND id != ? AND (NOT settled OR former_inode IS NOT NULL)`,
        match.row,
        match.id,
      );
      this.#placer.place(match, { isSure: true });
      if (match.namedAlike !== null && match.namedAlike !== match.row)
        this.#relatives.noteLeft(match.id, match.namedAlike);
    }
    return matches.length;
  }

  #byFolder(): number {
    const matches = this.#sql.all<Match>(
      `SELECT max(id) AS id, row FROM (SELECT id, folder_inode, ${ROW_IN_MOVED_FOLDER} AS row FROM ${UNSETTLED} AND keeps_path) AS found
       WHERE row IS NOT NULL
         AND NOT EXISTS (SELECT 1 FROM known_files WHERE file = row AND (settled OR folder_inode IS found.folder_inode))
       GROUP BY row`,
      this.#library,
    );
    for (const { id } of matches) this.#placer.vacate(id);
    for (const match of matches) {
      // An id that is still on this row belongs to the folder that had this path before.
      this.#sql.run("UPDATE known_files SET file = NULL WHERE file = ?", match.row);
      this.#placer.place(match, { isSure: false });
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
    for (const match of matches) this.#placer.place(match, { isSure: false });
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
      if (row > 0) this.#placer.place({ id, row }, { isSure: false });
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

  /** A source that lies in a removed folder was added by name, and keeps its files. */
  #keepOutOfRemovedFolders(haveMoved: boolean): number {
    const anyUnsure = "SELECT 1 FROM files INDEXED BY files_unsure WHERE library = ? AND kept_out = 'unsure' LIMIT 1";
    if (!haveMoved && this.#sql.number(anyUnsure, this.#library) === 0) return 0;
    const folders = "SELECT path FROM known_files INDEXED BY removed_folders WHERE library = ? AND removed = 'folder'";
    return sum(this.#sql.column<string>(folders, this.#library), (folder) =>
      this.#sql.run(
        `UPDATE files SET kept_out = 'folder' WHERE library = ?1 AND path > ?3 AND path < ?4 AND coalesce(kept_out, 'unsure') = 'unsure'
         AND (SELECT sources.path < ?2 FROM folders CROSS JOIN sources ON sources.id = source WHERE folders.id = folder)`,
        ...[this.#library, folder, ...insideBounds(folder)],
      ),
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
}
