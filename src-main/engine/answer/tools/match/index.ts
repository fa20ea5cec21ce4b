import { z } from "zod";
import { count } from "../../../../../src-shared/count.ts";
import type { Context } from "../../context.ts";
import type { Finding } from "../../evidence.ts";
import { toolCaller } from "../../writer.ts";
import { chooseBills, sift } from "../bills/choose-bills.ts";
import { findingOf, isForTable } from "../bills/finding.ts";
import { shelfOf } from "../bills/papers.ts";
import { BILL_WORDS, type BillRequest, readRequest, requestByModel } from "../bills/request.ts";
import { withSides } from "../bills/sides.ts";
import { compute } from "../compute/index.ts";
import type { Claim, Tool } from "../types.ts";
import { reportOn } from "./report.ts";
import { settle } from "./settle.ts";
import { statementsOf } from "./statements.ts";

const OPEN =
  /\b(?:unpaid|outstanding|unsettled|owe[sd]?|owing|reconcile|(?:not|never|\w+n'?t)\b.*\b(?:paid|settled)|(?:still|yet|left) to (?:pay|be paid))\b/i;
/** "When must it be paid?" and "how much was paid?" ask for something else. */
const WAS_PAID =
  /^(?!how much|.*\b(?:be|to) (?:paid|settled|pay)\b).*\b(?:paid|settled|did (?:i|we|\S+) (?:ever )?pay|match)\b/i;
const OWN =
  /\b(?:unpaid|outstanding|unsettled|owe[sd]?|owing|reconcile|match|paid|settled|pay|payments?|not|never|\w+n't|(?:have|has|is|are|did|was)nt|still|yet|left|already|in full|fully|against|going|bank|statements?|number|no)\b/;
const FORM = { form: { wants: z.enum(["unpaid", "paid"]) }, guide: '"wants": which of them the request asks for.' };

async function claimOf(request: BillRequest, isPaidFirst: boolean, context: Context): Promise<Claim | undefined> {
  const statements = await statementsOf(context);
  if (statements.rows.length === 0) return undefined;
  const shelf = await shelfOf(context);
  const papers = withSides(shelf.papers, statements.rows);
  const chosen = await chooseBills(request, { ...shelf, papers }, context);
  if (!chosen) return undefined;
  async function run(asked: NonNullable<typeof chosen>): Promise<Finding> {
    // The bills that were asked about come first, so that a copy elsewhere does not stand in for one.
    const all = sift([...new Set([...asked.papers, ...papers])]).papers;
    const debts = all.map((paper) => ({ ...paper, cents: paper.total }));
    const report = reportOn(asked, settle(debts, statements.rows), statements, isPaidFirst);
    return findingOf(report, `Matching ${count(asked.papers.length, "document")} with the bank statements`, context);
  }
  return { run: () => run(chosen), isExact: true };
}

async function byRule(text: string, context: Context): Promise<Claim | undefined> {
  const isOpen = OPEN.test(text);
  const isOfBills = BILL_WORDS.test(text) || /\bowe[sd]?\b/i.test(text) || /\p{L}[-/]?\d/u.test(text);
  const request = isOfBills && (isOpen || WAS_PAID.test(text)) ? readRequest(text, OWN) : undefined;
  return request && claimOf(request, !isOpen, context);
}

export const match: Tool = {
  name: "match_payments",
  purpose: "says which invoices or bills are paid or still owed, and when one was paid, by the bank statements.",
  examples: [{ request: "has the dentist had his money", text: "Was the dentist's invoice paid?" }],

  async call({ text }, context) {
    const [ruled, model] = [await byRule(text, context), toolCaller(context)];
    const read = ruled || !model ? undefined : await requestByModel(text, FORM, model, context);
    const claim = ruled ?? (read && (await claimOf(read.request, read.own.wants === "paid", context)));
    // A sheet may say which are paid.
    return (await claim?.run()) ?? compute.call({ text, files: "" }, context);
  },

  async claim(text, context) {
    const claim = context.question.query ? undefined : await byRule(text, context);
    return claim && !(await isForTable(context)) ? claim : undefined;
  },
};
