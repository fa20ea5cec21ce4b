import type { EarlierCopy, WebOrigin } from "../../../../src-shared/contract/library.ts";
import type { Sql } from "./sql.ts";

const FILE = "(SELECT id FROM files WHERE library = ?1 AND path = ?2)";

export class WebPageRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  copyOf(address: string): string | undefined {
    const sql = "SELECT path FROM web_pages CROSS JOIN files ON files.id = file WHERE library = ? AND address = ?";
    return this.#sql.column<string>(sql, this.#library, address)[0];
  }

  /** The newest first. */
  earlierCopies(path: string): EarlierCopy[] {
    const sql = `SELECT fetched, bytes, title, opening FROM earlier_copies WHERE file = ${FILE} ORDER BY fetched DESC`;
    return this.#sql.all<EarlierCopy>(sql, this.#library, path).map((row) => ({ ...row }));
  }

  gzippedCopy(path: string, fetched: number): Uint8Array | undefined {
    const sql = `SELECT gzipped FROM earlier_copies WHERE file = ${FILE} AND fetched = ?3`;
    return this.#sql.column<Uint8Array>(sql, this.#library, path, fetched)[0];
  }

  keepEarlier(path: string, { fetched, bytes, title, opening }: EarlierCopy, hash: string, gzipped: Uint8Array): void {
    this.#sql.run(
      `INSERT INTO earlier_copies VALUES (${FILE}, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT DO NOTHING`,
      ...[this.#library, path, fetched, hash, bytes, title, opening, gzipped],
    );
  }

  dropEarlier(path: string, hash: string): void {
    this.#sql.run(`DELETE FROM earlier_copies WHERE file = ${FILE} AND hash = ?3`, this.#library, path, hash);
  }

  /** The one that was fetched at a time, or all. Returns how many. */
  deleteEarlier(path: string, fetched?: number): number {
    const sql = `DELETE FROM earlier_copies WHERE file = ${FILE} AND coalesce(fetched = ?3, 1)`;
    return this.#sql.run(sql, this.#library, path, fetched ?? null);
  }

  note(path: string, { address, fetched }: WebOrigin): void {
    this.#sql.run(
      "REPLACE INTO web_pages SELECT id, ?, ? FROM files WHERE library = ? AND path = ?",
      address,
      fetched,
      this.#library,
      path,
    );
  }
}
