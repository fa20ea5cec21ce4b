import type { Citation } from "../../../src-shared/contract/answer.ts";
import type { Filter } from "../../../src-shared/contract/search.ts";
import type { Document } from "../../../src-shared/document.ts";
import type { IndexedTable, Library } from "../library/types.ts";
import type { CategoryStore } from "../relations/ledger/category-store.ts";
import type { Counterparty } from "../relations/ledger/ledger.ts";

/** A grid, as a table. Its `file` is no file: it has the grid's name for a path. */
export interface GridTable extends Omit<IndexedTable, "documentFile"> {
  document: Document;
  grid: {
    id: number;
    /** The files that are its rows. */
    paths: string[];
    /** The quote behind a row's value in the first of some columns that has one. */
    cite(block: number, columns: readonly string[]): Citation[];
    /** What could make a result from these columns wrong. */
    caveats(columns: readonly string[]): string[];
    isUnfinished: boolean;
  };
}

/** A bank statement, as a part of its account's ledger. Its `columns` are still those of its file. */
export interface LedgerTable extends IndexedTable {
  ledger: {
    /** The same for the tables that can be asked as one. */
    key: string;
    library: Library;
    categories: CategoryStore;
    counterparties(tables: readonly AnyTable[], signal: AbortSignal): Promise<Counterparty[]>;
  };
}

/** What can be computed from. */
export type AnyTable = IndexedTable | GridTable | LedgerTable;

/** The grids whose files all pass a filter. With `id`, that one alone. */
export type GridTables = (library: Library, filter?: Filter, id?: number) => GridTable[];
