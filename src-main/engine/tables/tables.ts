import path from "node:path";
import type { Filter } from "../../../src-shared/contract/search.ts";
import type { TableQuery, TableRef } from "../../../src-shared/contract/tables.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { IndexedTable, Library } from "../library/types.ts";
import { mayBeStatements } from "../relations/ledger/candidates.ts";
import type { CategoryStore } from "../relations/ledger/category-store.ts";
import { Child, ChildCrash, workerFile } from "../support/child.ts";
import { distinctBy, groupBy, sum } from "../support/lists.ts";
import type { Log } from "../support/log.ts";
import { spellingOf } from "./dataset/labels.ts";
import type { TableSource } from "./dataset/types.ts";
import type { AnyTable, GridTable, GridTables, LedgerTable } from "./types.ts";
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
const REMEDY = "Ask about fewer files, or split the table.";

type Request<Name extends keyof TableMethods> = Omit<Parameters<TableMethods[Name]>[0], "sources" | "ledger">;

/** What is known of a library's statements, as of one revision of its files. */
interface Surveyed {
  revision: number;
  /** The tables that may be statements, by header. */
  formats: TableSource[][];
  /** The keys of those that turned out not to be. */
  others: Set<string>;
  /** The ledger of each statement, by its content and table, the oldest first. */
  ledgers: Map<string, string>;
}

/** Tables with the same key can be asked as one: those with the same columns, or the statements of one account. */
export function columnsKey(table: Pick<IndexedTable, "columns"> & Partial<Pick<LedgerTable, "ledger">>): string {
  return table.ledger?.key ?? JSON.stringify(table.columns.map(spellingOf).sort());
}

export function isLedger(table: AnyTable): table is LedgerTable {
  return "ledger" in table;
}

function idOf({ file, table }: IndexedTable): string {
  return `${file.content} ${table}`;
}

export function isGrid(table: AnyTable): table is GridTable {
  return "grid" in table;
}

export function refOf(table: AnyTable): TableRef {
  return {
    path: table.file.path,
    table: table.table,
    ...(isGrid(table) && { grid: table.grid.id }),
    ...(isLedger(table) && { ledger: true }),
  };
}

function toSource(table: AnyTable): TableSource {
  const { version, title } = table.file;
  return {
    ...refOf(table),
    version,
    title,
    name: table.name,
    copies: table.copies,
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
  if (!refs.some(({ ledger }) => ledger) && new Set(tables.map(columnsKey)).size > 1)
    throw new FootnoteError(
      "invalid",
      "These tables have different columns, so they can't be asked as one. Ask each by itself.",
    );
  return distinctBy(tables, idOf);
}

/** The process that types tables and computes from them. It can be killed, which is how a query's time is limited. */
export class Tables {
  readonly #child: Child<TableMethods>;
  readonly #grids: GridTables;
  readonly #surveys = new WeakMap<Library, Surveyed>();
  readonly categories: CategoryStore;
  #rest?: NodeJS.Timeout;

  constructor(log: Log, grids: GridTables, categories: CategoryStore) {
    this.categories = categories;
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
  each(library: Library, filter?: Filter): AnyTable[] {
    return [...library.tables(filter), ...this.#grids(library, filter)];
  }

  /** As `each`, but with bank statements as parts of their accounts' ledgers. */
  async within(library: Library, filter?: Filter, signal?: AbortSignal): Promise<AnyTable[]> {
    const all = this.each(library, filter);
    if (all.every(isGrid)) return all;
    const { ledgers } = await this.#survey(library, signal);
    const byId = new Map(all.flatMap((table) => (isGrid(table) ? [] : [[idOf(table), table] as const])));
    const statements = [...ledgers].flatMap(([id, key]) => {
      const table = byId.get(id);
      return table ? { ...table, ledger: this.#ledger(key, library) } : [];
    });
    return [...statements, ...all.filter((table) => isGrid(table) || !ledgers.has(idOf(table)))];
  }

  #ledger(key: string, library: Library): LedgerTable["ledger"] {
    return {
      key,
      library,
      categories: this.categories,
      counterparties: (tables, signal) => this.request("counterparties", tables, {}, signal),
    };
  }

  /** Accounts are told apart over the whole library, so that no filter changes what a row is. */
  async #survey(library: Library, signal?: AbortSignal): Promise<Surveyed> {
    const [known, revision] = [this.#surveys.get(library), library.filesRevision()];
    if (known?.revision === revision) return known;
    const groups = [...groupBy(library.tables(), columnsKey).values()].filter(mayBeStatements).map((tables) => ({
      tables,
      key: tables.map(({ file, table }) => `${file.version} ${table} ${file.path}`).join(),
    }));
    const open = groups.filter(({ key }) => !known?.others.has(key));
    const formats = open.map(({ tables }) => tables.map(toSource));
    const found = open.length > 0 ? await this.#send("survey", { formats }, signal) : { ledgers: [], others: [] };
    const isOpen = new Set(open.filter((_, at) => !found.others.includes(at)));
    const ids = new Map(
      open.flatMap(({ tables }) => tables.map((each) => [`${each.table} ${each.file.path}`, idOf(each)])),
    );
    const surveyed = {
      revision,
      formats: formats.filter((_, at) => !found.others.includes(at)),
      others: new Set(groups.flatMap((group) => (isOpen.has(group) ? [] : group.key))),
      ledgers: new Map(
        found.ledgers.flatMap((own, at) =>
          own.map((each) => [ids.get(`${each.table} ${each.path}`) ?? "", `ledger ${at}`]),
        ),
      ),
    };
    this.#surveys.set(library, surveyed);
    return surveyed;
  }

  /** The tables that a query names. It can name none outside its library and filter. */
  at(library: Library, refs: readonly TableRef[], filter?: Filter): AnyTable[] {
    if (refs.every(({ grid }) => grid === undefined)) {
      const tables = fileTablesAt(library, refs, filter);
      const ledger = this.#ledger("ledger", library);
      return refs.some((ref) => ref.ledger) ? tables.map((table) => ({ ...table, ledger })) : tables;
    }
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
    if (sum(tables, ({ rows, columns }) => rows * columns.length) > TABLE_LIMITS.cells)
      throw new FootnoteError(
        "too-large",
        `Footnote computes from at most ${TABLE_LIMITS.cells.toLocaleString("en")} cells at once. ${REMEDY}`,
      );
    const library = tables.find(isLedger)?.ledger.library;
    const ledger = library && {
      formats: (await this.#survey(library, signal)).formats,
      categories: this.categories.all(library.id),
    };
    const input = { ...request, sources: tables.map(toSource), ledger } as Parameters<TableMethods[Name]>[0];
    return this.#send(method, input, signal);
  }

  async #send<Name extends keyof TableMethods>(
    method: Name,
    input: Parameters<TableMethods[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<TableMethods[Name]>>> {
    clearTimeout(this.#rest);
    this.#rest = setTimeout(() => void this.#child.stop(), REST_MS).unref();
    try {
      return await this.#child.request(method, input, { signal, silenceMs: TABLE_LIMITS.silenceMs });
    } catch (error) {
      if (!(error instanceof ChildCrash && /heap|memory/i.test(error.stderr))) throw error;
      throw new FootnoteError("too-large", `This table does not fit in memory. ${REMEDY}`);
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
