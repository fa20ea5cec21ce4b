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
  /** The other files that have the same bytes. */
  copies?: string[];
}

export type CellType = ColumnType["type"];

/** Something that an answer must say about how a table was read. */
export interface Note {
  text: string;
  /** Whether the table could be meant otherwise, which lowers the confidence. */
  isDoubt: boolean;
  /** The index of the one source that it is about. */
  source?: number;
  /** It bears only on a query that uses this column. */
  column?: string;
  /** It bears on no query that uses one of these. */
  unless?: string[];
}

/** One cell, before its column has a type. */
export interface RawCell {
  shown: string;
  stored?: number | string | null;
  /** Whether it repeats the cell above, with which it is merged. */
  merged?: boolean;
  /** What its number must be multiplied by: a scale that the table states, or a sign that it leaves out. */
  factor?: number;
}

export interface RawRow {
  cells: RawCell[];
  origin: SourceRow;
  hidden?: boolean;
  /** The heading or the title that it stands under. */
  section?: string;
}

/** One source's rows, with what stands around them. */
export interface RawTable {
  source: TableSource;
  rows: RawRow[];
  sheet?: string;
  /** Whether its whole sheet is. */
  isHidden: boolean;
  title?: string;
  /** The lines right above it. */
  captions: string[];
  /** The text before it, the nearest first, and then the names of its file. */
  context: string[];
  notes: Note[];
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

/** A table with a column for each month, year or group, as a row for each. */
export interface LongForm {
  dataset: Dataset;
  /** The columns that only this form has. The first holds the month, the year or the group. */
  added: string[];
  /** The columns that they stand for. */
  spread: string[];
  /** Whether a question must name that first one. */
  mustNameKey: boolean;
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
  notes: Note[];
  long?: LongForm;
}
