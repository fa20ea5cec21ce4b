// Cells that a file's layout gives: a bill's values, a contract's parties, and a paper's title, authors and year.
import type { Cell } from "../../../../src-shared/contract/grids.ts";
import type { Document } from "../../../../src-shared/document.ts";
import { documentText } from "../../../../src-shared/document-text.ts";
import type { IndexedFile } from "../../library/types.ts";
import { isoOf } from "../../text/facts/days.ts";
import { blankOut } from "../../text/ranges.ts";
import { terms } from "../../text/terms.ts";
import type { FileTexts } from "../file-texts.ts";
import { topicTerms } from "../file-words.ts";
import { type BillValues, billIn, LONGEST_BILL } from "./bill.ts";
import { TWO_READINGS } from "./bill-head.ts";
import { labelsIn } from "./bill-labels.ts";
import { BLANK } from "./cells.ts";
import type { Stated } from "./form.ts";
import { LONGEST_PAPER, type Paper, paperIn } from "./paper.ts";
import { contractPartiesIn } from "./parties.ts";
import { citeStated } from "./stated.ts";
import type { Shape, Wanted } from "./wanted.ts";

type Field = Exclude<keyof BillValues, "currency">;
type Found = Stated<unknown> & Pick<Cell, "typed" | "unit">;

/** A question that has no other words than these asks for that, and nothing narrower. */
const OWN_WORDS: Record<keyof Paper | "parties", string> = {
  title: "title",
  authors: "authors wrote",
  year: "year publication published",
  parties: "between parties made",
};
const SHAPES: Record<Field, readonly Shape[]> = {
  due: ["date", "text"],
  date: ["date", "text"],
  tax: ["amount", "number", "text"],
  net: ["amount", "number", "text"],
  balance: ["amount", "number", "text"],
  total: ["amount", "number", "text"],
  supplier: ["name", "text"],
  customer: ["name", "text"],
  number: ["text", "number"],
};
const FILLERS = new Set(terms("amount much name"));

/** A question names a bill's value as the bill itself would label it. */
function fieldOf({ question, shape }: Wanted): Field | undefined {
  const found = labelsIn(question);
  const labels = found.map(({ label }) => label);
  const isNarrower = labels.some((label) =>
    ["none", "other", "carried", "change", "including", "excluding"].includes(label),
  );
  if (isNarrower || topicTerms(blankOut(question, found)).some((term) => !FILLERS.has(term))) return undefined;
  const own = labels.map((label) => (label === "payable" ? (labels.includes("total") ? "total" : "balance") : label));
  if (labels.includes("paid") && !labels.includes("due")) return undefined;
  return (Object.keys(SHAPES) as Field[]).find((field) => own.includes(field) && SHAPES[field].includes(shape));
}

/** `null` where a bill is known to lack the value. */
function inBill(field: Field, { blocks }: Document): Found | null | undefined {
  const bill = billIn(blocks, field === "total" || field === "date");
  const stated = field === "balance" ? (bill.balance ?? bill.total) : bill[field];
  if (!stated) return bill.kind !== "none" && field !== "total" && field !== "supplier" ? null : undefined;
  if (typeof stated.value !== "number") return stated;
  if (field !== "date" && field !== "due") return { ...stated, typed: stated.value, unit: bill.currency?.value };
  return { ...stated, typed: stated.doubt === TWO_READINGS ? undefined : isoOf(stated.value) };
}

/** Nothing, where the layout has no say in this question or this file. */
export async function findByLayout(wanted: Wanted, file: IndexedFile, texts: FileTexts): Promise<Cell | undefined> {
  const topic = topicTerms(wanted.question);
  const isOpen = topic.length > 0 && !["yes-no", "choice", "tone", "period", "amount"].includes(wanted.shape);
  const own = (Object.keys(OWN_WORDS) as (keyof typeof OWN_WORDS)[]).find(
    (key) => isOpen && topic.every((term) => terms(OWN_WORDS[key]).includes(term)),
  );
  const field = file.passages <= LONGEST_BILL.passages ? fieldOf(wanted) : undefined;
  if ((!own && !field) || file.passages > LONGEST_PAPER.passages) return undefined;
  const document = await texts.document(file);
  const found: Found | null | undefined =
    own === "parties"
      ? contractPartiesIn(documentText(document.blocks))
      : own
        ? paperIn(document)?.[own]
        : field && inBill(field, document);
  if (!found) return found === null ? BLANK : undefined;
  const { text, doubt, citation } = citeStated(found, file, document.blocks);
  const { typed, unit } = found;
  return {
    state: "filled",
    found: true,
    value: text,
    typed,
    unit,
    citations: [citation],
    by: "quotes",
    warning: doubt,
  };
}
