import type { ColumnType, TableRef } from "../../../../src-shared/contract/tables.ts";
import type { Document, Place } from "../../../../src-shared/document.ts";
import type { Ledger } from "../../relations/ledger/ledger.ts";
import type { DecimalMark } from "../../text/facts/digits.ts";
import type { Labels } from "./labels.ts";

/** A table, as the process that computes needs to know it. */
export interface TableSource extends TableRef {
  /** The stored document, or for a grid the document itself. */
  document: string | Document;
  version: string;
  title: string;
  name?: string;
}

/** One cell, before its column has a type. */
export interface RawCell {
  shown: string;
  stored?: number | string | null;
  /** Whether it repeats the cell above, with which it is merged. */
  merged?: boolean;
}

export interface Column {
  /** Its place in the dataset, which is also its name in SQLite. */
  at: number;
  name: string;
  /** In a ledger: what its files call it. */
  aliases?: string[];
  format: ColumnType;
  /** By row: the number, the `Day`, or the code of the label. Null where it is empty or can't be read. */
  cells: (number | null)[];
  /** A text column's values. Other columns have none. */
  labels: Labels;
  /** The cells that are filled in, but not with what the column holds, by row. */
  unreadable: Map<number, string>;
  /** The rows in which a number only repeats a merged cell, and so must not be added again. */
  repeats: Set<number>;
  /** Whether it only numbers the rows: 1, 2, 3. */
  isSerial: boolean;
  distinct: number;
  blanks: number;
  negatives: number;
  mark: DecimalMark;
  dayFirst: boolean;
  /** How it was read, where it could be read another way. */
  guess?: string;
}

export interface SourceRow {
  /** The index of its table among the dataset's sources. */
  source: number;
  block: number;
  start: number;
  text: string;
  place: Place;
}

/** One table, or several with the same columns, typed and without their totals. */
export interface Dataset {
  sources: TableSource[];
  columns: Column[];
  rows: SourceRow[];
  /** Rows that were left out, since they add up other rows or are only a caption. */
  totals: number;
  captions: number;
  /** What the totals are called: "Total net sales". */
  totalLabels: string[];
  /** With several sources, the column that names each. */
  origin?: Column;
  /** Where amounts are in several currencies, the column that says which. */
  currency?: Column;
  /** How many rows repeat one of an earlier source. */
  duplicates: number;
  /** Whether the sources look like versions of one table, and not like parts of it. */
  versions: boolean;
  /** Whether it comes from a spreadsheet, and not from a document. */
  isSheet: boolean;
  /** Set where it is joined from bank statements. */
  ledger?: Ledger<Column>;
}
