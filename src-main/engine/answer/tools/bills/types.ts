import type { Citation } from "../../../../../src-shared/contract/answer.ts";
import type { IndexedFile } from "../../../library/types.ts";
import type { Day } from "../../../text/facts/days.ts";
import type { Line } from "../../evidence.ts";
import type { Bill } from "../../extract/bill.ts";
import type { RowFile } from "../../extract/cells.ts";

/** A bill with a total. Amounts are in cents, and a credit note's are below zero. */
export interface Paper {
  file: IndexedFile;
  text: string;
  /** For a quotation or an order. */
  isOffer: boolean;
  number?: string;
  supplier?: string;
  customer?: string;
  /** Whether the user is its supplier. Nothing, where that is not known. */
  isSent?: boolean;
  /** The side that is not the user's. */
  party?: string;
  day?: Day;
  due?: Day;
  /** The last day of the period that it is for. */
  covers?: Day;
  total: number;
  net?: number;
  tax?: number;
  /** What it says is left to pay, where that is not its total. */
  balance?: number;
  currency?: string;
  /** Of its total. */
  citations: Citation[];
  doubts: string[];
  bill: Bill;
}

export interface Shelf {
  papers: Paper[];
  /** Files that may be bills, and gave no total. Those that could not be read at all have no text. */
  unread: { file: RowFile; text: string }[];
  /** Set where not every file was looked at. */
  doubt?: string;
}

export interface ChosenBills {
  /** The oldest first. */
  papers: Paper[];
  leftOut: Line[];
  /** Why these may not be the ones that were meant, or not all of them. */
  doubts: string[];
  /** Of all that were looked at. */
  paths: string[];
  /** Set where a word of the request fits no file. */
  isGuess: boolean;
}
