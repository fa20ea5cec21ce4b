import type { Cell } from "../../../../src-shared/contract/grids.ts";
import { isDiskFull } from "../../../../src-shared/errors.ts";
import { Sql } from "../../library/records/sql.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { Database } from "../../storage/database.ts";
import { columnOf, inFile } from "./cells.ts";
import { GUESS } from "./form.ts";
import { withFigureReadAgain } from "./values.ts";
import { wantedBy } from "./wanted.ts";

export interface KeptCell<Kept = Cell> {
  content: number;
  /** The id of the chat model that was in use, or "" for none. */
  model: string;
  cell: Kept;
}

/** With the version of the reader of figures that gave its value. The first wrote none. */
type StoredCell = Cell & { reader?: number };

const READER = 3;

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
    return cell === undefined
      ? undefined
      : inFile(this.#current({ content: file.content, model, cell: JSON.parse(cell) as StoredCell }, question), file);
  }

  /** For each content, the cell of `model`, or else the latest of another. Their citations name no file. */
  best(contents: readonly number[], question: string, model: string, quotes: boolean): Map<number, KeptCell> {
    const kept = this.#sql.json<KeptCell<StoredCell>>(
      `SELECT json_group_array(json_object('content', content, 'model', model, 'cell',
         json(iif(?4 OR cell ->> 'reader' IS NOT ${READER}, cell, json_set(cell, '$.citations', json('[]'))))))
       FROM (SELECT content, model, cell FROM json_each(?1) CROSS JOIN cells ON content = value AND question = ?2
         ORDER BY model = ?3 AND model != '', model != '', made)`,
      JSON.stringify([...new Set(contents)]),
      question,
      model,
      Number(quotes),
    );
    return new Map(
      kept.map((each) => {
        const cell = this.#current(each, question);
        return [each.content, { ...each, cell: quotes ? cell : { ...cell, citations: [] } }];
      }),
    );
  }

  /** Does nothing if the content has gone meanwhile, or a restore has given its id to another. */
  keep({ content, version }: IndexedFile, question: string, model: string, cell: Cell): void {
    this.#sql.run(
      "INSERT OR REPLACE INTO cells SELECT id, ?, ?, ?, ? FROM contents WHERE id = ? AND hash = ?",
      question,
      model,
      Date.now(),
      JSON.stringify({ ...inFile(cell, { path: "", title: "" }), reader: READER }),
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

  /** A cell of an earlier reader is put right from its own quote, which needs neither its file nor its model. */
  #current({ content, model, cell: { reader, ...cell } }: KeptCell<StoredCell>, question: string): Cell {
    if (reader === READER) return cell;
    // An earlier reader did not tell a guess from a labelled value.
    const marked = cell.by === "quotes" ? { ...cell, warning: cell.warning ?? GUESS } : cell;
    const current = withFigureReadAgain(marked, wantedBy(columnOf(question)).shape);
    try {
      this.#sql.run(
        "UPDATE cells SET cell = ? WHERE content = ? AND question = ? AND model = ?",
        ...[JSON.stringify({ ...current, reader: READER }), content, question, model],
      );
    } catch (error) {
      if (!isDiskFull(error)) throw error;
    }
    return current;
  }
}
