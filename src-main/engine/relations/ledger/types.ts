// What a ledger is made from.
import type { Column, Dataset, TableSource } from "../../tables/dataset/types.ts";
import type { Day } from "../../text/facts/days.ts";
import type { Days, KeptCategories, Proof } from "./ledger.ts";

/** How a table shows the way that money went: by two columns, or by one with a sign or a flag. */
export type Flow =
  | { moneyIn: Column; moneyOut: Column }
  | { amount: Column; fee?: Column; flag?: { column: Column; signs: Map<number, number>; guess?: string } };

/** What the columns of some tables with one header are for. */
export interface Roles {
  date: Column;
  flow: Flow;
  balance?: Column;
  /** Whether the rows make that balance add up, in most places. */
  addsUp: boolean;
  /** The columns that say what a row is. The first says it best. */
  texts: [Column, ...Column[]];
  category?: Column;
  account?: Column;
  currency?: Column;
}

/** Tables with one header, typed together. */
export interface Format {
  dataset: Dataset;
  roles: Roles;
}

/** One movement of money. */
export interface Entry {
  /** Its row in its format's dataset. */
  row: number;
  day: Day;
  /** Money in is positive. */
  amount: number;
  /** After it, as the file shows it. */
  balance: number | null;
  text: string;
}

/** The rows that one file, or one sheet, has of one account. */
export interface Statement {
  format: Format;
  sources: TableSource[];
  /** The file's name, for the working. */
  name: string;
  /** At least one, the oldest first. */
  entries: Entry[];
  /** From its first entry to its last. */
  span: Days;
  /** The period that it says it is for. */
  stated?: Days;
  /** The digits of its account's number, or its account's name. */
  ids: string[];
  currency?: string;
  isCard: boolean;
  proof: Proof;
  /** How many of its rows are totals or balances. */
  totals: number;
  /** What else was left out for good reason. */
  remarks: string[];
  /** What could make a result from it wrong. */
  doubts: string[];
}

export interface Account {
  /** By their first days. */
  statements: Statement[];
  /** Those that were joined to it with nothing to prove that they belong. */
  assumed: Set<Statement>;
}

/** What the table process needs to join some sources into a ledger. */
export interface LedgerRequest {
  /** All of the library's tables that may be statements, by header. Other accounts show which rows are transfers. */
  formats: TableSource[][];
  categories: KeptCategories;
}
