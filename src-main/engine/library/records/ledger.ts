import type { Sql } from "./sql.ts";

export type LedgerColumn = "passages" | "embedded";

/** How many rows LanceDB holds for each. */
const ROWS: Record<LedgerColumn, string> = { passages: "passages", embedded: "embedded - skipped" };

export interface LedgerEntry {
  content: number;
  passages: number;
  embedded: number;
}

/** What one index holds of each content, by SQLite's account. LanceDB is brought into line with it. */
export class Ledger {
  readonly #sql: Sql;
  readonly #index: number;

  constructor(sql: Sql, index: number) {
    this.#sql = sql;
    this.#index = index;
  }

  total(column: LedgerColumn): number {
    return this.#sql.number(`SELECT sum(${column}) FROM ledger WHERE index_id = ?`, this.#index);
  }

  rows(column: LedgerColumn): number {
    return this.#sql.number(`SELECT sum(${ROWS[column]}) FROM ledger WHERE index_id = ?`, this.#index);
  }

  hasAny(column: LedgerColumn): boolean {
    return this.#sql.number(`SELECT 1 FROM ledger WHERE index_id = ? AND ${ROWS[column]} > 0 LIMIT 1`, this.#index) > 0;
  }

  /** `[content, rows, the ordinal that they reach]` for the next contents after one. */
  counts(column: LedgerColumn, after: number, limit: number): [number, number, number][] {
    return this.#sql.json(
      `SELECT json_group_array(json_array(content, rows, reach)) FROM
       (SELECT content, ${ROWS[column]} AS rows, ${column} AS reach FROM ledger
        WHERE index_id = ? AND content > ? AND ${column} > 0 ORDER BY content LIMIT ?)`,
      this.#index,
      after,
      limit,
    );
  }

  embeddedIn(contents: readonly number[]): number {
    return this.#sql.number(
      "SELECT sum(embedded - skipped) FROM ledger WHERE index_id = ? AND content IN (SELECT value FROM json_each(?))",
      this.#index,
      JSON.stringify(contents),
    );
  }

  /** The totals of the contents that some file has. */
  inUse(library: number): { passages: number; embedded: number } {
    const totals = (from: string, ...values: number[]): { passages: number; embedded: number } =>
      this.#sql.get(`SELECT total(passages) AS passages, total(embedded) AS embedded FROM ${from}`, ...values) ?? {
        passages: 0,
        embedded: 0,
      };
    const all = totals("ledger WHERE index_id = ?", this.#index);
    const unused = totals(
      `contents INDEXED BY contents_unused CROSS JOIN ledger ON index_id = ? AND content = contents.id
       WHERE library = ? AND files = 0`,
      this.#index,
      library,
    );
    return { passages: all.passages - unused.passages, embedded: all.embedded - unused.embedded };
  }

  unsplit(after: number, limit: number): number[] {
    return this.#sql.column(
      `SELECT content FROM ledger INDEXED BY ledger_unsplit CROSS JOIN contents ON contents.id = content
       WHERE index_id = ? AND passages IS NULL AND content > ? AND files > 0 ORDER BY content LIMIT ?`,
      this.#index,
      after,
      limit,
    );
  }

  /** The files whose content this index does not hold yet. */
  unsplitFiles(): number {
    return this.#sql.number(
      `SELECT sum(files) FROM ledger INDEXED BY ledger_unsplit CROSS JOIN contents ON contents.id = content
       WHERE index_id = ? AND passages IS NULL`,
      this.#index,
    );
  }

  /** With `most`, only the contents that have no more passages than that. */
  unembedded(after: number, limit: number, most: number = Number.MAX_SAFE_INTEGER): LedgerEntry[] {
    return this.#sql.all(
      `SELECT content, passages, embedded FROM ledger INDEXED BY ledger_unembedded
       CROSS JOIN contents ON contents.id = content
       WHERE index_id = ? AND embedded < passages AND content > ? AND passages <= ? AND files > 0 ORDER BY content LIMIT ?`,
      ...[this.#index, after, most, limit],
    );
  }

  /** Of the passages that are recorded as embedded along with this, so many have no vector. */
  skip(counts: Iterable<readonly [content: number, passages: number]>): void {
    for (const [content, passages] of counts)
      this.#sql.run(
        "UPDATE ledger SET skipped = skipped + ? WHERE index_id = ? AND content = ?",
        passages,
        this.#index,
        content,
      );
  }

  isComplete(): boolean {
    return this.unsplit(0, 1).length === 0 && this.unembedded(0, 1).length === 0;
  }

  record(column: LedgerColumn, counts: Iterable<readonly [content: number, rows: number]>): void {
    this.#sql.transaction(() => {
      for (const [content, rows] of counts) {
        this.#sql.run(`UPDATE ledger SET ${column} = ? WHERE index_id = ? AND content = ?`, rows, this.#index, content);
      }
    });
  }
}
