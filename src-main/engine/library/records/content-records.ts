import { OLDEST_GOOD_READER, READER_VERSION } from "../../read/versions.ts";
import { keysOf } from "../../relations/keys.ts";
import type { Sketch } from "../../relations/sketch.ts";
import type { Outline } from "../outline.ts";
import type { TableOutline } from "../table-outline.ts";
import { CONTAINER_FORMATS } from "./member-records.ts";
import type { Sql } from "./sql.ts";

/** Of a row of `contents`: whether today's reader would do better. */
export const IS_OUTDATED = `contents.reader < coalesce('${JSON.stringify(OLDEST_GOOD_READER)}' ->> format, 0)`;

/** The values of `contents.awaits_ocr`. */
export const OCR_STATE = { needless: 0, awaited: 1, done: 2 } as const;

const UNOUTLINED = "contents INDEXED BY contents_unoutlined WHERE library = ? AND dated IS NULL AND files > 0";

/** The contents of library `?1` that no file has, but for the transcripts of recordings that left after the time `?2`. */
const UNUSED = `contents INDEXED BY contents_unused
  WHERE library = ?1 AND files = 0 AND NOT (format = 'recording' AND coalesce(left_at, 0) > ?2)`;

/** What is kept in SQLite of one reading. */
export interface ContentSummary extends Outline {
  hash: string;
  bytes: number;
  title: string;
  format: string;
  pages?: number;
  warnings?: string[];
  awaitsOcr: boolean;
  hadOcr?: boolean;
}

export interface KnownContent {
  id: number;
  awaitsOcr: boolean;
}

/** Hands out ids ahead of their rows, because a content's passages and document are written before it is. */
export class ContentIds {
  readonly #sql: Sql;
  #last = 0;

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  next(): number {
    // A restored database may be further on.
    this.#last = Math.max(this.#last, this.#sql.number("SELECT seq FROM sqlite_sequence WHERE name = 'contents'")) + 1;
    return this.#last;
  }
}

export class ContentRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  hasAnyOfSize(bytes: number): boolean {
    return this.#sql.number("SELECT 1 FROM contents WHERE library = ? AND bytes = ? LIMIT 1", this.#library, bytes) > 0;
  }

  /** The latest reading of these bytes. The extension counts, because it can decide the format. */
  find(
    { hash, bytes }: Pick<ContentSummary, "hash" | "bytes">,
    type: string,
  ): (KnownContent & { isOutdated: boolean; hasMembers: boolean }) | undefined {
    const row = this.#sql.get<{ id: number; awaits_ocr: number; outdated: number; container: number }>(
      `SELECT id, awaits_ocr, ${IS_OUTDATED} AS outdated, format IN ${CONTAINER_FORMATS} AS container
       FROM contents INDEXED BY contents_by_bytes
       WHERE library = ? AND bytes = ? AND hash = ? AND type = ? ORDER BY id DESC LIMIT 1`,
      this.#library,
      bytes,
      hash,
      type,
    );
    return (
      row && {
        id: row.id,
        awaitsOcr: row.awaits_ocr === OCR_STATE.awaited,
        isOutdated: row.outdated === 1,
        hasMembers: row.container === 1,
      }
    );
  }

  /** Every index owes the new content, and it takes over the files of an earlier reading. */
  add(id: number, type: string, summary: ContentSummary): void {
    const { hash, bytes, title, format, pages, warnings, awaitsOcr, hadOcr, tables, dated } = summary;
    const earlier = this.find(summary, type);
    this.#sql.run(
      `INSERT INTO contents (id, library, hash, type, bytes, title, format, pages, warnings, awaits_ocr, reader, tables, dated)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[id, this.#library, hash, type, bytes, title, format],
      pages ?? null,
      warnings?.length ? JSON.stringify(warnings) : null,
      awaitsOcr ? OCR_STATE.awaited : hadOcr ? OCR_STATE.done : OCR_STATE.needless,
      ...[READER_VERSION, JSON.stringify(tables), dated],
    );
    this.#addSketch(id, summary.sketch);
    this.#sql.run(
      "INSERT INTO ledger (index_id, content) SELECT id, ? FROM indexes WHERE library = ? AND role != 'retired'",
      id,
      this.#library,
    );
    if (earlier) {
      this.#sql.run(
        "UPDATE files SET content = ?, pending = coalesce(pending, ?) WHERE content = ?",
        id,
        awaitsOcr ? "ocr" : null,
        earlier.id,
      );
    }
  }

  /** Some of the contents in use whose outline is not known yet. */
  unoutlined(limit: number): number[] {
    return this.#sql.column(`SELECT id FROM ${UNOUTLINED} LIMIT ?`, this.#library, limit);
  }

  countUnoutlined(): number {
    return this.#sql.number(`SELECT count(*) FROM ${UNOUTLINED}`, this.#library);
  }

  setOutline(id: number, { tables, dated, sketch }: Outline): void {
    this.#sql.transaction(() => {
      this.#sql.run("UPDATE contents SET tables = ?, dated = ? WHERE id = ?", JSON.stringify(tables), dated, id);
      this.#sql.run("DELETE FROM sketches WHERE content = ?", id);
      this.#addSketch(id, sketch);
    });
  }

  #addSketch(id: number, sketch: Sketch | undefined): void {
    if (!sketch) return;
    const sql =
      "INSERT INTO sketches (content, library, keys, sketch) SELECT id, library, ?, ? FROM contents WHERE id = ?";
    this.#sql.run(sql, JSON.stringify(keysOf(sketch)), JSON.stringify(sketch), id);
  }

  sketches(ids: readonly number[]): Map<number, Sketch> {
    const rows = this.#sql.all<{ content: number; sketch: string }>(
      "SELECT content, sketch FROM sketches WHERE content IN (SELECT value FROM json_each(?))",
      JSON.stringify(ids),
    );
    return new Map(rows.map(({ content, sketch }) => [content, JSON.parse(sketch) as Sketch]));
  }

  byKey(keys: readonly number[], limit: number): number[][] {
    return this.#sql.json<number[]>(
      `SELECT json_group_array(json((SELECT json_group_array(content) FROM (
         SELECT content FROM sketch_keys WHERE library = ?1 AND key = wanted.value ORDER BY content DESC LIMIT ?3
       )))) FROM json_each(?2) AS wanted`,
      ...[this.#library, JSON.stringify(keys), limit],
    );
  }

  /** By content, for those that have any. */
  tables(): Map<number, TableOutline[]> {
    return new Map(
      this.#sql.json<[number, TableOutline[]]>(
        `SELECT json_group_array(json_array(id, json(tables))) FROM contents INDEXED BY contents_with_tables
         WHERE library = ? AND tables != '[]'`,
        this.#library,
      ),
    );
  }

  /** For a content whose stored document is lost: its files are read again. */
  forget(id: number): void {
    this.#sql.transaction(() => {
      this.#sql.run("UPDATE files SET pending = 'read' WHERE content = ?", id);
      this.#sql.run("DELETE FROM contents WHERE id = ?", id);
    });
  }

  /** Deletes some of the contents that no file has, and returns their ids. Each method spares transcripts as `UNUSED` does. */
  removeUnused(sparedAfter: number, limit: number): number[] {
    const [some, values] = [`id IN (SELECT id FROM ${UNUSED} LIMIT ?3)`, [this.#library, sparedAfter, limit]];
    return this.#sql.transaction(() => {
      this.#sql.run(
        `INSERT INTO remnants (library, path, left_at) SELECT library, left_from, left_at FROM contents WHERE ${some} AND left_from IS NOT NULL`,
        ...values,
      );
      return this.#sql.column(`DELETE FROM contents WHERE ${some} RETURNING id`, ...values);
    });
  }

  /** Whether a grid's cell quotes a content that no file has. */
  hasUnusedInCells(sparedAfter: number): boolean {
    const sql = `SELECT 1 FROM ${UNUSED} AND EXISTS (SELECT 1 FROM cells WHERE content = contents.id) LIMIT 1`;
    return this.#sql.number(sql, this.#library, sparedAfter) > 0;
  }

  hasUnused(sparedAfter: number): boolean {
    return this.#sql.number(`SELECT 1 FROM ${UNUSED} LIMIT 1`, this.#library, sparedAfter) > 0;
  }

  hasLeftBefore(time: number): boolean {
    const sql =
      "SELECT 1 FROM contents INDEXED BY contents_unused WHERE library = ? AND files = 0 AND left_at < ? LIMIT 1";
    return this.#sql.number(sql, this.#library, time) > 0;
  }

  /** Those of the ids that are no content of this library. */
  unknown(ids: readonly number[]): number[] {
    return this.#sql.column(
      "SELECT value FROM json_each(?) WHERE NOT EXISTS (SELECT 1 FROM contents WHERE id = value AND library = ?)",
      JSON.stringify(ids),
      this.#library,
    );
  }
}
