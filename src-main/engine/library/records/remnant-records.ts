import { AT_OR_UNDER, atOrUnder, type Sql } from "./sql.ts";

/** What is left of the text of files that have gone from a library. */
export class RemnantRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  /** Of those in the index's files: when the first left, and the id of the last. */
  inIndex(): { since: number; last: number } | undefined {
    const sql = "SELECT min(left_at) AS since, max(id) AS last FROM remnants WHERE library = ? HAVING count(*) > 0";
    return this.#sql.get(sql, this.#library);
  }

  clearUpTo(last: number): void {
    this.#sql.run("DELETE FROM remnants WHERE library = ? AND id <= ?", this.#library, last);
  }

  /** When the first recording left whose transcript is still kept for its return. */
  firstTranscript(): number | undefined {
    const sql = `SELECT min(left_at) FROM (SELECT left_at FROM interrupted_transcripts WHERE library = ?1
      UNION ALL SELECT left_at FROM contents INDEXED BY contents_unused WHERE library = ?1 AND files = 0 AND format = 'recording')`;
    return this.#sql.number(sql, this.#library) || undefined;
  }

  /** Whether the library has anything of a file or folder at or under a path, be it only a trace. */
  hasAnyOf(place: string): boolean {
    return (
      this.#sql.number(
        `SELECT 1 FROM (SELECT library, path FROM files UNION ALL SELECT library, path FROM sources
           UNION ALL SELECT library, path FROM known_files WHERE NOT is_folder UNION ALL SELECT library, path FROM remnants
           UNION ALL SELECT library, left_from FROM contents WHERE files = 0 UNION ALL SELECT library, left_from FROM interrupted_transcripts)
         WHERE library = ? AND ${AT_OR_UNDER} LIMIT 1`,
        ...[this.#library, ...atOrUnder(place)],
      ) > 0
    );
  }

  /** The files that have the same bytes as one that is, or was, at or under a path, and the backups that saves left of it. */
  copiesOf(place: string): string[] {
    const inside = `library = ?1 AND (path = ?2 OR path > ?3 AND path < ?4)`;
    return this.#sql.column(
      `SELECT path FROM contents INDEXED BY contents_by_hash CROSS JOIN files ON content = contents.id
       WHERE contents.library = ?1 AND hash IN (SELECT (SELECT hash FROM contents WHERE id = content) FROM files WHERE ${inside}
         UNION SELECT hash FROM known_files WHERE ${inside} AND (file IS NULL OR removed IS NOT NULL))
       UNION SELECT files.path FROM relatives CROSS JOIN known_files ON known_files.id = other CROSS JOIN files ON files.id = file
       WHERE known IN (SELECT id FROM known_files WHERE ${inside}) AND kind = 'backup' AND kept_out IS NULL`,
      ...[this.#library, ...atOrUnder(place)],
    );
  }
}
