import { KnownFiles } from "../../library/records/known-files.ts";
import { Sql } from "../../library/records/sql.ts";
import type { Database } from "../../storage/database.ts";
import type { Changes } from "../../support/changes.ts";
import type { Counterparty, KeptCategories } from "./ledger.ts";

type Party = Pick<Counterparty, "key" | "paths">;

/** The category of each counterparty, as the user or a chat model gave it. */
export class CategoryStore {
  readonly #sql: Sql;
  readonly #changes: Changes;

  constructor(database: Database, changes: Changes) {
    this.#sql = new Sql(database);
    this.#changes = changes;
  }

  all(library: number): KeptCategories {
    return this.#sql.json(
      `SELECT json_group_array(json_array(counterparty, category, iif(among IS NULL, 'user', 'model')))
       FROM (SELECT * FROM categories WHERE library = ? GROUP BY counterparty)`,
      library,
    );
  }

  /** The counterparties that a model has sorted into just these categories. */
  sortedAmong(library: number, among: string): Set<string> {
    return new Set(
      this.#sql.column("SELECT counterparty FROM categories WHERE library = ? AND among = ?", library, among),
    );
  }

  /** An empty category takes the correction back. */
  correct(library: number, party: Party, category: string): void {
    this.#sql.transaction(() => this.#put(library, party, category, null));
    this.#changes.announce("categories");
  }

  /** Keeps a model's choices `among` some categories, but none in place of the user's. */
  suggest(library: number, choices: readonly [Party, string][], among: string): void {
    const corrected = "SELECT count(*) FROM categories WHERE library = ? AND counterparty = ? AND among IS NULL";
    this.#sql.transaction(() => {
      for (const [party, category] of choices)
        if (this.#sql.number(corrected, library, party.key) === 0) this.#put(library, party, category, among);
    });
    this.#changes.announce("categories");
  }

  #put(library: number, { key, paths }: Party, category: string, among: string | null): void {
    this.#sql.run("DELETE FROM categories WHERE library = ? AND counterparty = ?", library, key);
    const files = new KnownFiles(this.#sql, library);
    for (const known of category ? paths.flatMap((file) => files.ofFile(file) ?? []) : [])
      this.#sql.run("INSERT INTO categories VALUES (?, ?, ?, ?, ?)", library, key, known, category, among);
  }
}
