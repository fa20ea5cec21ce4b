import type { Column, GridPlan } from "../../../src-shared/contract/columns.ts";
import type { Cell, GridColumn, GridInfo } from "../../../src-shared/contract/grids.ts";
import type { Filter } from "../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { questionKey } from "../answer/extract/cells.ts";
import { insideBounds, Sql } from "../library/records/sql.ts";
import type { Database } from "../storage/database.ts";

export interface StoredGrid extends GridInfo {
  readAgainBy?: string;
}

export interface GridChange {
  name?: string;
  columns?: (Column & { id?: number })[];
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
}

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
    const rows = this.#sql.all<GridRow>("SELECT * FROM grids WHERE library = ? ORDER BY id DESC", library);
    return rows.map((row) => this.#toGrid(row));
  }

  get(library: number, id: number): StoredGrid {
    const row = this.#sql.get<GridRow>("SELECT * FROM grids WHERE library = ? AND id = ?", library, id);
    if (!row) throw new FootnoteError("not-found", "This library has no such grid. It may have been deleted.");
    return this.#toGrid(row);
  }

  create(library: number, { name, ...rest }: GridPlan): StoredGrid {
    return this.#sql.transaction(() => {
      const id = this.#sql.number("INSERT INTO grids (library, name) VALUES (?, ?) RETURNING id", library, name);
      return this.update(library, id, rest);
    });
  }

  update(library: number, id: number, { name, columns, filter, paused, readAgainBy }: GridChange): StoredGrid {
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
      if (columns) this.#setColumns(before, columns);
      return this.get(library, id);
    });
  }

  remove(library: number, id: number): void {
    this.#sql.run("DELETE FROM grids WHERE id = ?", this.get(library, id).id);
  }

  /** By path. */
  confirmed(column: number): Map<string, ConfirmedCell> {
    const cells = this.#sql.json<ConfirmedCell>(
      "SELECT json_group_array(json_object('path', path, 'hash', hash, 'cell', json(cell))) FROM confirmed_cells WHERE grid_column = ?",
      column,
    );
    return new Map(cells.map((each) => [each.path, each]));
  }

  confirm(library: number, column: number, { path, hash, cell }: ConfirmedCell): void {
    const values = [library, path, column, hash, JSON.stringify(cell)];
    this.#sql.run("INSERT OR REPLACE INTO confirmed_cells VALUES (?, ?, ?, ?, ?)", ...values);
  }

  unconfirm(column: number, path: string): void {
    this.#sql.run("DELETE FROM confirmed_cells WHERE grid_column = ? AND path = ?", column, path);
  }

  /** Erases what was confirmed for the files at or under a path. */
  forget(library: number, path: string): void {
    this.#sql.run(
      "DELETE FROM confirmed_cells WHERE library = ? AND (path = ? OR path > ? AND path < ?)",
      library,
      path,
      ...insideBounds(path),
    );
  }

  #setColumns(grid: StoredGrid, columns: NonNullable<GridChange["columns"]>): void {
    const left = new Set(grid.columns.map(({ id }) => id));
    for (const [position, { id, ...column }] of columns.entries()) {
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
    }
    for (const id of left) this.#sql.run("DELETE FROM grid_columns WHERE id = ?", id);
  }

  #toGrid({ id, name, filter, paused, read_again_by: readAgainBy }: GridRow): StoredGrid {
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
      filter: filter ? (JSON.parse(filter) as Filter) : undefined,
      paused: paused === 1,
      readAgainBy: readAgainBy ?? undefined,
    };
  }
}
