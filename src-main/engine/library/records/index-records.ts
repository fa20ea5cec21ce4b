import type { Sql } from "./sql.ts";

export type IndexRole = "serving" | "building" | "scratch" | "retired";

/** All that decides an index's rows, besides the documents. */
export interface Recipe {
  embedder: string;
  tokens: number;
  splitter: number;
}

export interface IndexRow extends Recipe {
  id: number;
  name: string;
  role: IndexRole;
}

const COLUMNS = "id, name, role, embedder, tokens, splitter";

export class IndexRecords {
  readonly #sql: Sql;
  readonly #library: number;

  constructor(sql: Sql, library: number) {
    this.#sql = sql;
    this.#library = library;
  }

  all(): IndexRow[] {
    return this.#sql.all(`SELECT ${COLUMNS} FROM indexes WHERE library = ?`, this.#library);
  }

  /** An index that owes every content of the library. */
  create(role: IndexRole, { embedder, tokens, splitter }: Recipe): IndexRow {
    return this.#sql.transaction(() => {
      const row = this.#sql.get(
        `INSERT INTO indexes (library, role, embedder, tokens, splitter) VALUES (?, ?, ?, ?, ?) RETURNING ${COLUMNS}`,
        this.#library,
        role,
        embedder,
        tokens,
        splitter,
      ) as IndexRow;
      this.#sql.run(
        "INSERT INTO ledger (index_id, content) SELECT ?, id FROM contents WHERE library = ? ORDER BY id",
        row.id,
        this.#library,
      );
      return row;
    });
  }

  setRole(id: number, role: IndexRole): void {
    this.#sql.run("UPDATE indexes SET role = ? WHERE id = ?", role, id);
  }

  *remove(id: number): Generator<void> {
    const some = "SELECT content FROM ledger WHERE index_id = ?1 LIMIT 1000";
    while (this.#sql.run(`DELETE FROM ledger WHERE index_id = ?1 AND content IN (${some})`, id) > 0) yield;
    this.#sql.run("DELETE FROM indexes WHERE id = ?", id);
  }
}
