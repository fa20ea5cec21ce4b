// Reads an invoice, a receipt, a credit note or a quotation with no chat model.
import type { Block } from "../../../../src-shared/document.ts";
import type { IndexedFile } from "../../library/types.ts";
import { datesIn } from "../../text/facts/dates.ts";
import type { Day } from "../../text/facts/days.ts";
import type { FileTexts } from "../file-texts.ts";
import { type BillKind, daysIn, kindIn, numberIn, partiesIn } from "./bill-head.ts";
import { sumsIn } from "./bill-sums.ts";
import { type Line, linesOf, type Stated } from "./form.ts";
import { type Cited, citeStated } from "./stated.ts";

export interface BillValues {
  number: string;
  supplier: string;
  customer: string;
  date: Day;
  due: Day;
  net: number;
  tax: number;
  /** What this bill charges, with tax, and with the sign that it is printed with. A credit note's may have none. */
  total: number;
  /** What is left to pay, where a payment or an older debt makes that differ from the total. */
  balance: number;
  /** As `signOf` spells it. */
  currency: string;
}

export type StatedBill = { kind: BillKind } & { [Field in keyof BillValues]?: Stated<BillValues[Field]> };
export type Bill = { kind: BillKind } & { [Field in keyof BillValues]?: Cited<BillValues[Field]> };

/** A longer file is no bill, and is not opened. */
export const LONGEST_BILL = { passages: 40, lines: 600 };
/** Of a file that does not say what it is. */
const UNTITLED = { mostCharacters: 4000, mostDatedRows: 3 };

function looksLikeBill(lines: readonly Line[]): boolean {
  const dated = lines.filter(({ boxes: [first, second] }) => second && datesIn(first?.text ?? "").length > 0);
  return (lines.at(-1)?.end ?? 0) <= UNTITLED.mostCharacters && dated.length <= UNTITLED.mostDatedRows;
}

/** A file that is no bill has no values. `isPresumed` takes one that does not say what it is for a bill. */
export function billIn(blocks: readonly Block[], isPresumed: boolean = false): StatedBill {
  const lines = linesOf(blocks.slice(0, LONGEST_BILL.lines + 1));
  const titled = lines.length > LONGEST_BILL.lines ? "none" : kindIn(lines)?.value;
  if (titled === "none" || (!titled && !looksLikeBill(lines))) return { kind: "none" };
  const { addsUp, ...sums } = sumsIn(lines);
  const days = daysIn(lines, sums.currency?.value);
  const kind = titled ?? "invoice";
  const number = numberIn(lines, kind);
  const isBill = titled ? (sums.total ?? number) : (addsUp && days.date) || (isPresumed && (sums.total ?? days.date));
  return isBill ? { kind, number, ...partiesIn(lines), ...days, ...sums } : { kind: "none" };
}

export async function readBill(file: IndexedFile, texts: FileTexts): Promise<Bill> {
  if (file.passages > LONGEST_BILL.passages) return { kind: "none" };
  const { blocks } = await texts.document(file);
  const { kind, ...values } = billIn(blocks);
  const cited = Object.entries(values).map(([field, stated]) => [
    field,
    stated && citeStated<unknown>(stated, file, blocks),
  ]);
  return { kind, ...Object.fromEntries(cited) };
}
