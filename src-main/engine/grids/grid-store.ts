import type { Column, GridPlan } from "../../../src-shared/contract/columns.ts";
import type { Cell, GridColumn, GridInfo } from "../../../src-shared/contract/grids.ts";
import type { Filter } from "../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { questionKey } from "../answer/extract/cells.ts";
import { KnownFiles } from "../library/records/known-files.ts";
import { keepMentions, movesOf, parseMoved } from "../library/records/mentions.ts";
import { Sql } from "../library/records/sql.ts";
import type { Database } from "../storage/database.ts";

export interface StoredGrid extends GridInfo {
  readAgainBy?: string;
}

export interface GridChange {
  name?: string;
  columns?: (Column & { id?: number; keepConfirmed?: boolean })[];
  removeColumns?: number[];
  filter?: Filter;
  paused?: boolean;
  readAgainBy?: string;
}

export interface ConfirmedCell {
  path: string;
  hash: string | null;
  cell: Cell;
}

interface GridRow {
  id: number;
  name: string;
  filter: string | null;
  paused: number;
  read_again_by: string | null;
  moves: string;
}

const GRIDS = `SELECT *, ${movesOf("grid", "grids.id")} AS moves FROM grids`;

/** Grids, their columns, and the cells that the user has confirmed. */
export class GridStore {
  readonly #sql: Sql;

  constructor(database: Database) {
    this.#sql = new Sql(database);
  }

  /** The names of the libraries that have a grid which is not paused. */
  busyLibraries(): string[] {
    return this.#sql.column("SELECT name FROM libraries WHERE id IN (SELECT library FROM grids WHERE NOT paused)");
  }

  /** Newest first. */
  all(library: number): StoredGrid[] {
    const rows = this.#sql.all<GridRow>(`${GRIDS} WHERE library = ? ORDER BY id DESC`, library);
    return rows.map((row) => this.#toGrid(row));
  }

  get(library: number, id: number): StoredGrid {
    const row = this.#sql.get<GridRow>(`${GRIDS} WHERE library = ? AND id = ?`, library, id);
    if (!row) throw new FootnoteError("not-found", "This library has no such grid. It may have been deleted.");
    return this.#toGrid(row);
  }

  create(library: number, { name, ...rest }: GridPlan): StoredGrid {
    return this.#sql.transaction(() => {
      const id = this.#sql.number("INSERT INTO grids (library, name) VALUES (?, ?) RETURNING id", library, name);
      return this.update(library, id, rest);
    });
  }

  update(
    library: number,
    id: number,
    { name, columns, removeColumns = [], filter, paused, readAgainBy }: GridChange,
  ): StoredGrid {
    return this.#sql.transaction(() => {
      const before = this.get(library, id);
      this.#sql.run(
        `UPDATE grids SET name = coalesce(?, name), filter = coalesce(?, filter), paused = coalesce(?, paused),
           read_again_by = coalesce(?, read_again_by) WHERE id = ?`,
        name ?? null,
        filter ? JSON.stringify(filter) : null,
        paused === undefined ? null : Number(paused),
        readAgainBy ?? null,
        id,
      );
      if (filter) {
        const known = new KnownFiles(this.#sql, library);
        const mentions = (filter.paths ?? []).map((written) => ({ written, known: known.ofPlace(written) }));
        keepMentions(this.#sql, "grid", id, mentions);
      }
      if (columns || removeColumns.length > 0)
        this.#setColumns(
          before,
          columns ?? before.columns.filter((each) => !removeColumns.includes(each.id)),
          removeColumns,
        );
      return this.get(library, id);
    });
  }

  remove(library: number, id: number): void {
    this.#sql.run("DELETE FROM grids WHERE id = ?", this.get(library, id).id);
  }

  /** By path, those that answer the column's present question. */
  confirmed({ id, question }: GridColumn): Map<string, ConfirmedCell> {
    const cells = this.#sql.json<ConfirmedCell>(
      `SELECT json_group_array(json_object('path', path, 'hash', confirmed_cells.hash, 'cell', json(cell)))
       FROM confirmed_cells CROSS JOIN known_files ON known_files.id = known
       WHERE grid_column = ? AND question = ? AND file IS NOT NULL`,
      id,
      question,
    );
    return new Map(cells.map((each) => [each.path, each]));
  }

  confirm(library: number, { id, question }: GridColumn, { path, hash, cell }: ConfirmedCell): void {
    const known = new KnownFiles(this.#sql, library).ofFile(path) ?? null;
    this.#sql.run(
      "REPLACE INTO confirmed_cells VALUES (?, ?, ?, ?, ?)",
      known,
      id,
      question,
      hash,
      JSON.stringify(cell),
    );
  }

  unconfirm(library: number, { id, question }: GridColumn, path: string): void {
    const known = new KnownFiles(this.#sql, library).find(path) ?? null;
    this.#sql.run(
      "DELETE FROM confirmed_cells WHERE known = ? AND grid_column = ? AND question = ?",
      known,
      id,
      question,
    );
  }

  #setColumns(grid: StoredGrid, columns: NonNullable<GridChange["columns"]>, removed: readonly number[]): void {
    if (columns.length === 0)
      throw new FootnoteError("invalid", "A grid needs a column. Keep one, or delete the grid.");
    const left = new Map(grid.columns.map((column) => [column.id, column]));
    for (const [position, { id, keepConfirmed, ...column }] of columns.entries()) {
      const before = id === undefined ? undefined : left.get(id);
      if (id !== undefined && !left.delete(id))
        throw new FootnoteError("conflict", `The grid has no column ${id}, or it is given twice. Read the grid again.`);
      this.#sql.run(
        `INSERT INTO grid_columns VALUES (?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE
         SET position = excluded.position, definition = excluded.definition, question = excluded.question`,
        id ?? null,
        grid.id,
        position,
        JSON.stringify(column),
        questionKey(column),
      );
      if (before && keepConfirmed)
        this.#sql.run(
          "UPDATE OR REPLACE confirmed_cells SET question = ? WHERE grid_column = ? AND question = ?",
          ...[column.question, before.id, before.question],
        );
    }
    for (const { id, name } of left.values()) {
      // Whoever sent the list may not have seen that it was added.
      if (!removed.includes(id))
        throw new FootnoteError(
          "conflict",
          `The grid has a column "${name}" that this list lacks. Read the grid again, or delete it with \`removeColumns: [${id}]\`.`,
        );
      this.#sql.run("DELETE FROM grid_columns WHERE id = ?", id);
    }
  }

  #toGrid({ id, name, filter, paused, read_again_by: readAgainBy, moves }: GridRow): StoredGrid {
    const columns = this.#sql
      .all<{ id: number; definition: string }>(
        "SELECT id, definition FROM grid_columns WHERE grid = ? ORDER BY position",
        id,
      )
      .map((column): GridColumn => ({ id: column.id, ...(JSON.parse(column.definition) as Column) }));
    return {
      id,
      name,
      columns,
      filter: filter ? parseMoved<Filter>(filter, moves) : undefined,
      paused: paused === 1,
      readAgainBy: readAgainBy ?? undefined,
    };
  }
}
