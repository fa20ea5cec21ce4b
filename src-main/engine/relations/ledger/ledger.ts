// What the rest of the engine sees of a ledger.
import type { ColumnType, LedgerWorking } from "../../../../src-shared/contract/tables.ts";
import type { Day } from "../../text/facts/days.ts";

export const KINDS = ["payment", "income", "transfer", "card repayment", "refund"] as const;
export type Kind = (typeof KINDS)[number];

/** Both days are included. */
export interface Days {
  from: Day;
  to: Day;
}

export interface Proof {
  verdict: LedgerWorking["balance"];
  /** What the rows were held against. */
  by?: "balance" | "totals";
  /** Where it first fails, if the running balance shows that. */
  failsOn?: Day;
  /** In cents, with a debt below zero. */
  opening?: number;
  closing?: number;
}

/** What an account's statements cover. */
export interface Coverage {
  periods: Days[];
  gaps: Days[];
  /** Its ends, with the quiet days at the start or end of a month. */
  reach: Days;
}

export interface StatementSummary {
  name: string;
  period: Days;
  proof: Proof;
  remarks: string[];
  /** Set where its balance does not carry on from the one before, although no day is missing. */
  isBreak: boolean;
}

export interface LedgerAccount extends Coverage {
  name: string;
  statements: StatementSummary[];
  /** The days of the rows that were in a second file too, and were left out there. */
  repeats: Day[];
  /** What could make a result for some days wrong. */
  doubts: (Days & { text: string })[];
}

/** Who was paid or paid in, and what that is sorted under. */
export interface Counterparty {
  key: string;
  name: string;
  /** The description of one of its rows. */
  example: string;
  rows: number;
  kinds: Kind[];
  /** The files that name it. */
  paths: string[];
  category?: string;
  by?: "user" | "file" | "model";
}

/** A row, with all that its text columns say. Money in is positive. */
export interface Movement {
  day: Day;
  amount: number;
  text: string;
  currency?: string;
  kind: Kind;
  account: string;
}

/** By a counterparty's key. */
export type KeptCategories = [key: string, category: string, by: "user" | "model"][];

/** What a dataset has besides, where it was joined from statements. `Column` is the dataset's. */
export interface Ledger<Column> {
  date: Column;
  description: Column;
  moneyIn: Column;
  moneyOut: Column;
  /** Where any statement has one. */
  balance?: Column;
  kind: Column;
  category: Column;
  /** One, unless a file has several or the query names several. */
  accounts: LedgerAccount[];
  periods: Days[];
  gaps: Days[];
  /** Whether every statement agrees with its balance or its totals. */
  isProved: boolean;
  /** The columns that some statements lack. */
  partial: Set<Column>;
  counterparties: Counterparty[];
  /** The rows whose category a chat model chose. */
  sortedByModel: Set<number>;
  /** By row. */
  movements: Movement[];
  /** By row, how its amount is written. */
  styles: ColumnType[];
}
