import type { Cell } from "../../../../src-shared/contract/grids.ts";
import { Sql } from "../../library/records/sql.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { Database } from "../../storage/database.ts";
import { inFile } from "./cells.ts";

export interface KeptCell {
  content: number;
  /** The id of the chat model that was in use, or "" for none. */
  model: string;
  cell: Cell;
}

/** The cells that have been read, by content, question and model. They go when their content does. */
export class CellStore {
  readonly #sql: Sql;

  constructor(database: Database) {
    this.#sql = new Sql(database);
  }

  get(file: IndexedFile, question: string, model: string): Cell | undefined {
    const [cell] = this.#sql.column<string>(
      "SELECT cell FROM cells WHERE content = ? AND question = ? AND model = ?",
      file.content,
      question,
      model,
    );
    return cell === undefined ? undefined : inFile(JSON.parse(cell) as Cell, file);
  }

  /** For each content, the cell of `model`, or else the latest of another. Their citations name no file. */
  best(contents: readonly number[], question: string, model: string, quotes: boolean): Map<number, KeptCell> {
    const kept = this.#sql.json<KeptCell>(
      `SELECT json_group_array(json_object('content', content, 'model', model, 'cell',
         json(iif(?4, cell, json_set(cell, '$.citations', json('[]'))))))
       FROM (SELECT content, model, cell FROM json_each(?1) CROSS JOIN cells ON content = value AND question = ?2
         ORDER BY model = ?3 AND model != '', model != '', made)`,
      JSON.stringify([...new Set(contents)]),
      question,
      model,
      Number(quotes),
    );
    return new Map(kept.map((each) => [each.content, each]));
  }

  /** Does nothing if the content has gone meanwhile, or a restore has given its id to another. */
  keep({ content, version }: IndexedFile, question: string, model: string, cell: Cell): void {
    this.#sql.run(
      "INSERT OR REPLACE INTO cells SELECT id, ?, ?, ?, ? FROM contents WHERE id = ? AND hash = ?",
      question,
      model,
      Date.now(),
      JSON.stringify(inFile(cell, { path: "", title: "" })),
      content,
      version,
    );
  }

  /** Deletes the cells of a library that no grid asks for, and that were made before a time. */
  dropUnused(library: number, before: number = Number.MAX_SAFE_INTEGER): void {
    this.#sql.run(
      `DELETE FROM cells WHERE made < ?2 AND (SELECT library FROM contents WHERE id = content) = ?1
       AND question NOT IN (SELECT question FROM grid_columns JOIN grids ON grids.id = grid WHERE library = ?1)`,
      library,
      before,
    );
  }
}
