import path from "node:path";
import type { Filter } from "../../../src-shared/contract/search.ts";
import type { TableQuery, TableRef } from "../../../src-shared/contract/tables.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { IndexedTable, Library } from "../library/types.ts";
import { Child, ChildCrash, workerFile } from "../support/child.ts";
import { distinctBy, sum } from "../support/lists.ts";
import type { Log } from "../support/log.ts";
import { spellingOf } from "./dataset/labels.ts";
import type { TableSource } from "./dataset/types.ts";
import type { AnyTable, GridTable, GridTables } from "./types.ts";
import type { TableMethods } from "./worker-methods.ts";

export const TABLE_LIMITS = {
  /** Of all the tables of one query. */
  cells: 10_000_000,
  /** For one query, or one stage of loading. */
  silenceMs: 60_000,
  heapMegabytes: 3072,
} as const;
/** Follow-ups come within this time. After it, the memory is given back. */
const REST_MS = 5 * 60_000;

type Request<Name extends keyof TableMethods> = Omit<Parameters<TableMethods[Name]>[0], "sources">;

/** Tables with the same key can be asked as one. */
export function columnsKey({ columns }: Pick<IndexedTable, "columns">): string {
  return JSON.stringify(columns.map(spellingOf).sort());
}

export function isGrid(table: AnyTable): table is GridTable {
  return "grid" in table;
}

export function refOf(table: AnyTable): TableRef {
  return { path: table.file.path, table: table.table, ...(isGrid(table) && { grid: table.grid.id }) };
}

function toSource(table: AnyTable): TableSource {
  const { version, title } = table.file;
  return {
    ...refOf(table),
    version,
    title,
    name: table.name,
    document: isGrid(table) ? table.document : table.documentFile,
  };
}

function fileTablesAt(library: Library, refs: readonly TableRef[], filter?: Filter): IndexedTable[] {
  const own = library.tables({ paths: refs.map((ref) => ref.path) });
  const allowed =
    filter &&
    new Set(
      library
        .filesWith(
          own.map(({ file }) => file.content),
          filter,
        )
        .map(({ content }) => content),
    );
  const contents = new Map(library.files({ paths: refs.map((ref) => ref.path) }).map((file) => [file.path, file]));
  const tables = refs.map((ref) => {
    const file = contents.get(path.resolve(ref.path));
    const table = own.find((each) => each.file.content === file?.content && each.table === ref.table);
    if (file && table && (!allowed || allowed.has(file.content))) return { ...table, file };
    throw new FootnoteError(
      "not-found",
      `${path.basename(ref.path)} has no such table in this library. It may have changed or gone. Ask again.`,
    );
  });
  if (new Set(tables.map(columnsKey)).size > 1)
    throw new FootnoteError(
      "invalid",
      "These tables have different columns, so they can't be asked as one. Ask each by itself.",
    );
  return distinctBy(tables, ({ file, table }) => `${file.content} ${table}`);
}

/** The process that types tables and computes from them. It can be killed, which is how a query's time is limited. */
export class Tables {
  readonly #child: Child<TableMethods>;
  readonly #grids: GridTables;
  #rest?: NodeJS.Timeout;

  constructor(log: Log, grids: GridTables) {
    this.#grids = grids;
    const file = workerFile(import.meta.url, "table-worker");
    this.#child = new Child({
      name: "The calculation",
      file,
      log,
      heapMegabytes: TABLE_LIMITS.heapMegabytes,
      restartAlways: true,
    });
  }

  /** The tables of the files that pass a filter, and the grids whose files all do. */
  within(library: Library, filter?: Filter): AnyTable[] {
    return [...library.tables(filter), ...this.#grids(library, filter)];
  }

  /** The tables that a query names. It can name none outside its library and filter. */
  at(library: Library, refs: readonly TableRef[], filter?: Filter): AnyTable[] {
    if (refs.every(({ grid }) => grid === undefined)) return fileTablesAt(library, refs, filter);
    if (refs.length > 1)
      throw new FootnoteError("invalid", "A grid can't be asked as one with other tables. Ask it by itself.");
    const [found] = this.#grids(library, filter, refs[0]?.grid);
    if (found) return [found];
    throw new FootnoteError("not-found", `This library has no grid ${refs[0]?.path}. It may have been deleted.`);
  }

  async request<Name extends keyof TableMethods>(
    method: Name,
    tables: readonly AnyTable[],
    request: Request<Name>,
    signal: AbortSignal,
  ): Promise<Awaited<ReturnType<TableMethods[Name]>>> {
    const remedy = "Ask about fewer files, or split the table.";
    if (sum(tables, ({ rows, columns }) => rows * columns.length) > TABLE_LIMITS.cells)
      throw new FootnoteError(
        "too-large",
        `Footnote computes from at most ${TABLE_LIMITS.cells.toLocaleString("en")} cells at once. ${remedy}`,
      );
    clearTimeout(this.#rest);
    this.#rest = setTimeout(() => void this.#child.stop(), REST_MS).unref();
    const input = { ...request, sources: tables.map(toSource) } as Parameters<TableMethods[Name]>[0];
    try {
      return await this.#child.request(method, input, { signal, silenceMs: TABLE_LIMITS.silenceMs });
    } catch (error) {
      if (!(error instanceof ChildCrash && /heap|memory/i.test(error.stderr))) throw error;
      throw new FootnoteError("too-large", `This table does not fit in memory. ${remedy}`);
    }
  }

  /** How many rows meet a query's conditions, whatever it does with them. */
  async countRows(
    tables: readonly AnyTable[],
    { tables: refs, where, unsigned }: TableQuery,
    signal: AbortSignal,
  ): Promise<number> {
    const query: TableQuery = { tables: refs, where, unsigned, measure: { of: "count" }, groupBy: [] };
    return (await this.request("compute", tables, { query }, signal)).computation.matched;
  }

  close(): Promise<void> {
    clearTimeout(this.#rest);
    return this.#child.stop();
  }
}
