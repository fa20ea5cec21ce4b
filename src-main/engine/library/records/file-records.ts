import type { Problem } from "../../../../src-shared/contract/library.ts";
import { PHOTO_EXTENSIONS, RECORDING_EXTENSIONS } from "../../../../src-shared/file-types.ts";
import { READER_VERSION } from "../../read/versions.ts";
import { extensionOf } from "../../support/extension.ts";
import type { Entry } from "../sync/walk.ts";
import { IS_OUTDATED, type KnownContent, OCR_STATE } from "./content-records.ts";
import { containersAmong, IS_MEMBER, membersOf } from "./member-records.ts";
import { AT_OR_UNDER, atOrUnder, type Sql } from "./sql.ts";

/** `reread` is a reading that the user asked for, so an earlier one of the same bytes will not do. */
export type Pending = "read" | "reread" | "ocr";

export interface PendingFile {
  id: number;
  path: string;
  type: string;
  bytes: number;
  stamp: string;
  pending: Pending;
  /** The reading that serves meanwhile, and the hash of the bytes that it was made from. */
  content: number | null;
  hash: string | null;
}

/** As a list in SQL. */
export const PHOTO_TYPES: string = `('${PHOTO_EXTENSIONS.join("', '")}')`;
export const RECORDING_TYPES: string = `('${RECORDING_EXTENSIONS.join("', '")}')`;
const PAGE = 500;
/** Whatever a scan or the user has asked for since the file was taken from the queue still has to be done. */
const AS_TAKEN = "id = ? AND stamp = ? AND pending = ?";

/** Changes to a library's files, and the queue of those that wait. */
export class FileRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  /** Brings a folder's rows into line with its listing. */
  *match(folder: number, entries: readonly Entry[]): Generator<void> {
    for (const entry of entries) {
      this.#found(folder, entry);
      yield;
    }
    const present = new Set(entries.map((entry) => entry.path));
    for (let after: string | undefined = ""; after !== undefined; ) {
      const sql = "SELECT path FROM files WHERE folder = ? AND path > ? ORDER BY path LIMIT ?";
      const paths: string[] = this.#sql.column(sql, folder, after, PAGE);
      for (const path of paths)
        if (!present.has(path) && containersAmong(present, path).length === 0) this.remove(path);
      after = paths[PAGE - 1];
      yield;
    }
  }

  #found(folder: number, { path, bytes, modified, stamp, inode, inCloud }: Entry): void {
    // A file that a sync app has only evicted is still the file that was read.
    const evicted = "?8 AND content IS NOT NULL AND bytes = ?5 AND modified = ?6";
    const changes = this.#sql.run(
      `INSERT INTO files (library, folder, path, type, bytes, modified, stamp, inode, pending)
       VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?9, 'read')
       ON CONFLICT DO UPDATE SET folder = ?2, bytes = ?5, modified = ?6, stamp = ?7, inode = ?9,
         pending = iif(kept_out IS NOT NULL OR pending = 'reread' OR stamp = ?7 AND coalesce(inode = ?9, 1) OR ${evicted}, pending, 'read')
       WHERE stamp != ?7 OR folder != ?2 OR inode IS NOT ?9`,
      ...[this.#library, folder, path, extensionOf(path), bytes, modified, stamp, Number(inCloud), inode],
    );
    if (changes > 0)
      this.#sql.run(`UPDATE files SET folder = ?5 WHERE ${IS_MEMBER}`, ...membersOf(this.#library, path), folder);
  }

  /** Those of the paths that are not in the library. */
  unknown(paths: readonly string[]): string[] {
    return this.#sql.column(
      "SELECT value FROM json_each(?) WHERE NOT EXISTS (SELECT 1 FROM files WHERE library = ? AND files.path = value AND kept_out IS NULL)",
      JSON.stringify(paths),
      this.#library,
    );
  }

  /** With its members. */
  remove(path: string): void {
    this.#sql.run(`DELETE FROM files WHERE ${IS_MEMBER}`, ...membersOf(this.#library, path));
    this.#sql.run("DELETE FROM files WHERE library = ? AND path = ?", this.#library, path);
  }

  /** The file at a path, or those under it. */
  at(path: string): string[] {
    const sql = `SELECT path FROM files WHERE library = ? AND ${AT_OR_UNDER} AND kept_out IS NULL`;
    return this.#sql.column(sql, this.#library, ...atOrUnder(path));
  }

  /** The files that wait, smallest first, from one size to under another. */
  *queue(pending: Pending, least = 0, under: number = Number.MAX_SAFE_INTEGER): Generator<PendingFile> {
    for (let last: Pick<PendingFile, "bytes" | "id"> | undefined = { bytes: least, id: -1 }; last; ) {
      const files: PendingFile[] = this.#sql.all(
        `SELECT files.id, files.path, files.type, files.bytes, stamp, pending, content, hash
         FROM files INDEXED BY files_pending CROSS JOIN folders ON folders.id = folder
         LEFT JOIN contents ON contents.id = content
         WHERE files.library = ? AND pending = ? AND (files.bytes, files.id) > (?, ?) AND files.bytes < ? AND NOT offline
            AND NOT (pending = 'ocr' AND EXISTS (SELECT 1 FROM recordings WHERE file = files.id AND stamp = files.stamp AND heard IS NOT NULL))
         ORDER BY files.bytes, files.id LIMIT 100`,
        ...[this.#library, pending, last.bytes, last.id, under],
      );
      yield* files;
      last = files.at(-1);
    }
  }

  isStillPending({ id, stamp, pending }: PendingFile): boolean {
    return this.#sql.number(`SELECT 1 FROM files WHERE ${AS_TAKEN}`, id, stamp, pending) > 0;
  }

  attach({ id, stamp, pending }: PendingFile, content: KnownContent): void {
    this.#sql.run(
      `UPDATE files SET content = ?, pending = ?, problem_code = NULL, problem_message = NULL WHERE ${AS_TAKEN}`,
      ...[content.id, content.awaitsOcr ? "ocr" : null, id, stamp, pending],
    );
  }

  /** For a file whose text is still to be found by OCR. `keepsText` if what serves is of the same bytes. */
  awaitOcr({ id, stamp, pending }: PendingFile, keepsText: boolean): void {
    this.#sql.run(
      `UPDATE files SET content = iif(?, content, NULL), pending = 'ocr', problem_code = NULL, problem_message = NULL
       WHERE ${AS_TAKEN}`,
      ...[Number(keepsText), id, stamp, pending],
    );
  }

  /** With `keepsText`, the last reading goes on serving. */
  fail({ id, stamp, pending }: PendingFile, { code, message }: Omit<Problem, "path">, keepsText: boolean): void {
    this.#sql.run(
      `UPDATE files SET content = iif(?, content, NULL), pending = NULL,
         problem_code = ?, problem_message = ?, problem_reader = ? WHERE ${AS_TAKEN}`,
      ...[Number(keepsText), code, message, READER_VERSION, id, stamp, pending],
    );
  }

  /** Once after an upgrade, queues the files that an older reader failed on, or read less well than today's would. */
  queueOutdated(): void {
    this.#sql.transaction(() => {
      const upgrade = "UPDATE libraries SET reader = ?1 WHERE id = ?2 AND reader < ?1";
      if (this.#sql.run(upgrade, READER_VERSION, this.#library) === 0) return;
      this.#sql.run(
        `UPDATE files SET pending = 'read' WHERE library = ? AND pending IS NULL
           AND (problem_code IS NOT NULL AND problem_reader < ?
             OR (SELECT ${IS_OUTDATED} FROM contents WHERE contents.id = content))`,
        this.#library,
        READER_VERSION,
      );
    });
  }

  /** Queues the files that have been through OCR, and those in which no text was found. */
  queueScans(): void {
    const { awaited, done } = OCR_STATE;
    this.#sql.run(
      `UPDATE contents SET awaits_ocr = ${awaited} WHERE library = ? AND awaits_ocr = ${done}`,
      this.#library,
    );
    this.#sql.run(
      `UPDATE files SET pending = 'ocr' WHERE library = ? AND pending IS NULL AND kept_out IS NULL AND type NOT IN ${RECORDING_TYPES}
         AND (problem_code = 'empty' OR (SELECT awaits_ocr = ${awaited} FROM contents WHERE contents.id = content))`,
      this.#library,
    );
  }

  /** What kept these files from being read can end without a change to them. Returns how many there are. */
  retryUnreadable(source: number): number {
    return this.#sql.run(
      `UPDATE files INDEXED BY files_with_problems SET pending = 'read'
       WHERE library = ? AND problem_code IN ('unreadable', 'placeholder') AND problem_code IS NOT NULL
         AND (SELECT source = ? AND NOT offline FROM folders WHERE id = folder)`,
      this.#library,
      source,
    );
  }

  reread(path: string): void {
    this.#sql.run(
      "UPDATE files SET pending = 'reread' WHERE library = ? AND path = ? AND kept_out IS NULL",
      this.#library,
      path,
    );
  }

  /** Whether anything waits for OCR that may have many pages. */
  hasScansToRead(): boolean {
    const sql = `SELECT 1 FROM files INDEXED BY files_pending WHERE library = ? AND pending = 'ocr' AND type NOT IN ${PHOTO_TYPES} AND type NOT IN ${RECORDING_TYPES} LIMIT 1`;
    return this.#sql.number(sql, this.#library) > 0;
  }

  hasRereads(): boolean {
    return !this.queue("reread").next().done;
  }
}
