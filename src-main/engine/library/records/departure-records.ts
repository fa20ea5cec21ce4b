import { insideBounds, type Sql } from "./sql.ts";

interface Reunion {
  id: number;
  path: string;
  heir: number;
}

/** Where a file that has left may have turned up, the surest sign first. */
const HEIR = `coalesce(
  (SELECT id FROM files WHERE library = gone.library AND path = gone.path),
  (SELECT max(id) FROM files INDEXED BY files_by_identity WHERE identity = gone.identity AND library = gone.library AND id > gone.file),
  (SELECT max(files.id) FROM contents CROSS JOIN files ON content = contents.id
   WHERE contents.library = gone.library AND contents.bytes = gone.bytes AND hash = gone.hash AND files.id > gone.file),
  iif(gone.bytes < 0, (SELECT max(files.id) FROM contents CROSS JOIN files ON content = contents.id
   WHERE contents.library = gone.library AND hash = gone.hash), NULL),
  iif(gone.hash IS NULL, (SELECT max(id) FROM files INDEXED BY files_with_problems
   WHERE library = gone.library AND problem_code IS NOT NULL AND id > gone.file AND bytes = gone.bytes AND modified = gone.modified), NULL))`;

/** What the user had attached to files that have left: tags, metadata, a password, citations, cells. */
export class DepartureRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  /** Hands each of those to its file, wherever that has turned up. Returns whether any had. */
  reunite(): boolean {
    const reunions = this.#sql.all<Reunion>(
      `SELECT * FROM (SELECT id, path, ${HEIR} AS heir FROM departures AS gone WHERE library = ?) WHERE heir IS NOT NULL`,
      this.#library,
    );
    if (reunions.length > 0)
      this.#sql.transaction(() => {
        for (const reunion of reunions) this.#handOver(reunion);
      });
    return reunions.length > 0;
  }

  #handOver({ id, path, heir }: Reunion): void {
    const [now = path] = this.#sql.column<string>(
      `UPDATE files SET
         tags = nullif((SELECT json_group_array(value) FROM
           (SELECT value FROM json_each(files.tags) UNION SELECT value FROM json_each(gone.tags))), '[]'),
         metadata = coalesce(files.metadata, gone.metadata),
         password_entry = coalesce(files.password_entry, gone.password_entry)
       FROM departures AS gone WHERE gone.id = ? AND files.id = ? RETURNING path`,
      id,
      heir,
    );
    for (const table of now === path ? [] : ["used_files", "confirmed_cells"])
      this.#sql.run(`UPDATE OR REPLACE ${table} SET path = ? WHERE library = ? AND path = ?`, now, this.#library, path);
    this.#sql.run("DELETE FROM departures WHERE id = ?", id);
  }

  /**
   * Takes the text of files that have gone for good out of traces, and out of answers that no chat shows. A rated one
   * keeps its question and its rating. Returns whether there was any.
   */
  eraseText(): boolean {
    const gone = "SELECT path FROM departures WHERE library = ?1 AND NOT erased";
    if (this.#sql.number(`SELECT count(*) FROM (${gone} LIMIT 1)`, this.#library) === 0) return false;
    const using = `SELECT exchange FROM used_files WHERE library = ?1 AND path IN (${gone})`;
    const run = (text: string): number => this.#sql.run(text, this.#library);
    return this.#sql.transaction(() => {
      const changes = [
        // A later prompt of the same chat repeats the answer.
        run(`DELETE FROM traces WHERE exchange IN (${using}) OR exchange IN (
          SELECT later.position FROM exchanges AS first CROSS JOIN exchanges AS later ON later.chat = first.chat
          WHERE first.position IN (${using}) AND later.position > first.position)`),
        run(`DELETE FROM exchanges WHERE chat IS NULL AND rating IS NULL AND position IN (${using})`),
        run(`UPDATE exchanges SET text = '', answer = json_remove(
          json_set(answer, '$.text', '', '$.sentences', json('[]'), '$.sources', json('[]')),
          '$.closest', '$.disagreement', '$.offers', '$.computation', '$.proposal')
          WHERE chat IS NULL AND position IN (${using})`),
        run(
          `UPDATE confirmed_cells SET cell = json_set(cell, '$.citations', json('[]')) WHERE library = ?1 AND path IN (${gone})`,
        ),
      ];
      run("UPDATE departures SET erased = 1 WHERE library = ? AND NOT erased");
      run(`DELETE FROM departures WHERE library = ?1 AND coalesce(tags, metadata, password_entry) IS NULL
        AND NOT EXISTS (SELECT 1 FROM used_files WHERE library = ?1 AND used_files.path = departures.path)
        AND NOT EXISTS (SELECT 1 FROM confirmed_cells AS cells WHERE library = ?1 AND cells.path = departures.path)`);
      return changes.some((count) => count > 0);
    });
  }

  /** What hung on a file that can't come back goes to no other. */
  disown(path: string): void {
    this.#sql.run("DELETE FROM confirmed_cells WHERE library = ? AND path = ?", this.#library, path);
    this.#sql.run(
      "UPDATE departures SET tags = NULL, metadata = NULL, identity = NULL WHERE library = ? AND path = ?",
      this.#library,
      path,
    );
  }

  /** Those at or under a path. */
  remove(path: string): void {
    this.#sql.run(
      "DELETE FROM departures WHERE library = ? AND (path = ? OR path > ? AND path < ?)",
      this.#library,
      path,
      ...insideBounds(path),
    );
  }
}
