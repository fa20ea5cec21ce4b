import type { WebOrigin } from "../../../../src-shared/contract/library.ts";
import type { Sql } from "./sql.ts";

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
