import { DatabaseSync, type DatabaseSyncInstance } from "@photostructure/sqlite";
import { addDays, weekdayOf } from "../../text/facts/days.ts";
import type { Dataset } from "../dataset/types.ts";

/** A piece of SQL with its values. The text is Footnote's own: it holds column numbers, and never a name or a value. */
export type Fragment = [text: string, ...values: (number | string | null)[]];

/** A dataset's cells in a database of their own, in memory. It holds numbers alone, and can't be written to again. */
export class RowStore {
  readonly #database: DatabaseSyncInstance = new DatabaseSync(":memory:");

  constructor({ columns, rows }: Dataset) {
    const database = this.#database;
    const declared = columns.map(({ at, format }) => `, c${at} ${format.type === "number" ? "REAL" : "INTEGER"}`);
    database.exec(`PRAGMA temp_store = MEMORY; CREATE TABLE t (id INTEGER PRIMARY KEY${declared.join("")}); BEGIN`);
    const insert = database.prepare(`INSERT INTO t VALUES (?${", ?".repeat(columns.length)})`);
    for (const row of rows.keys()) insert.run(row, ...columns.map(({ cells }) => cells[row] ?? null));
    database.exec("COMMIT; PRAGMA query_only = ON");
    const ofDays = (name: string, work: (day: number) => number): void =>
      database.function(name, { deterministic: true }, (day: unknown) => (day === null ? null : work(Number(day))));
    ofDays("weekday", weekdayOf);
    ofDays("monday", (day) => addDays(day, -weekdayOf(day)));
  }

  select([text, ...values]: Fragment): (number | null)[][] {
    const statement = this.#database.prepare(text);
    statement.setReturnArrays(true);
    return statement.all(...values) as (number | null)[][];
  }

  /** The rows that meet a condition, in the table's order. */
  rowsWhere([where, ...values]: Fragment): number[] {
    const [[ids] = []] = this.select([`SELECT json_group_array(id) FROM t WHERE ${where}`, ...values]);
    return JSON.parse(String(ids));
  }

  close(): void {
    this.#database.close();
  }
}
