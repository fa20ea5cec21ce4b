import type { LibraryInfo } from "../../../../src-shared/contract/library.ts";
import type { Sql } from "./sql.ts";

export interface LibraryRow {
  id: number;
  folder: string;
  info: LibraryInfo;
}

export class LibraryRecords {
  readonly #sql: Sql;

  constructor(sql: Sql) {
    this.#sql = sql;
  }

  all(): LibraryRow[] {
    return this.#sql
      .all<{ id: number; name: string; is_default: number; folder: string; options: string }>(
        "SELECT id, name, is_default, folder, options FROM libraries ORDER BY id",
      )
      .map(({ id, name, is_default, folder, options }) => ({
        id,
        folder,
        info: { name, isDefault: is_default === 1, ...JSON.parse(options) } as LibraryInfo,
      }));
  }

  create(info: LibraryInfo): LibraryRow {
    const { name, isDefault, ...options } = info;
    const row = this.#sql.get(
      "INSERT INTO libraries (name, is_default, options) VALUES (?, ?, ?) RETURNING id, folder",
      name,
      Number(isDefault),
      JSON.stringify(options),
    ) as Omit<LibraryRow, "info">;
    return { ...row, info };
  }

  update(id: number, { name, isDefault: _, ...options }: LibraryInfo): void {
    this.#sql.run("UPDATE libraries SET name = ?, options = ? WHERE id = ?", name, JSON.stringify(options), id);
  }

  remove(id: number): void {
    this.#sql.run("DELETE FROM libraries WHERE id = ?", id);
  }

  isUntidy(id: number): boolean {
    return this.#sql.number("SELECT untidy FROM libraries WHERE id = ?", id) === 1;
  }

  setUntidy(id: number, untidy: boolean): void {
    this.#sql.run("UPDATE libraries SET untidy = ?1 WHERE id = ?2 AND untidy != ?1", Number(untidy), id);
  }
}
