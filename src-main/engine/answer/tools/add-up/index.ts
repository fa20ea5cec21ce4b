import { z } from "zod";
import { count } from "../../../../../src-shared/count.ts";
import type { Context } from "../../context.ts";
import type { Finding } from "../../evidence.ts";
import { toolCaller } from "../../writer.ts";
import { chooseBills } from "../bills/choose-bills.ts";
import { findingOf, isForTable } from "../bills/finding.ts";
import { shelfOf } from "../bills/papers.ts";
import { BILL_WORDS, type BillRequest, readRequest, requestByModel } from "../bills/request.ts";
import { compute } from "../compute/index.ts";
import { tableReading } from "../compute/run.ts";
import type { Claim, Tool } from "../types.ts";
import { AMOUNTS, addUpBills, GROUPINGS, MEASURES, type Sum } from "./report.ts";

/** The first that fits holds. */
const MEASURE_WORDS: [Sum["measure"], RegExp][] = [
  ["count", /\b(?:how many|number of|count)\b/i],
  ["mean", /\b(?:average|mean|typical)\b/i],
  ["highest", /\b(?:highest|largest|biggest|dearest|priciest|costliest|most(?: expensive)?)\b/i],
  ["lowest", /\b(?:lowest|smallest|cheapest|least(?: expensive)?)\b/i],
  ["sum", /\b(?:totals?|sum|add(?:s|ed)?|altogether|in all|how much|comes? to|came to|break ?down)\b/i],
];
const TAX = "(?:the )?(?:vat|gst|(?:sales )?tax)";
const NET = new RegExp(String.raw`\b(?:net(?: of ${TAX})?|(?:before|without|excluding|excl?\.?) ${TAX})\b`, "i");
const GROSS = new RegExp(String.raw`\b(?:gross|(?:with|after|including|incl?\.?) ${TAX})\b`, "i");
const TAX_ALONE = new RegExp(String.raw`\b${TAX}\b`, "i");
const GROUPING =
  /\b(?:(?:by|per|each|which|what) (?:(month|quarter|year)|supplier|vendor|customer|client|company)|who(?:m)?)\b/i;
/** What bills cost may be asked without naming them. A bank statement then knows better. */
const SPENT = /\b(?:spent|did .*\b(?:spend|cost)|(?:have|has) .*\bcost)\b/i;
const OWN = new RegExp(
  [/\bspen[dt]\b/, NET, GROSS, TAX_ALONE, GROUPING, ...MEASURE_WORDS.map(([, words]) => words)]
    .map(({ source }) => source)
    .join("|"),
);
const FORM = {
  form: { measure: z.enum(MEASURES), amount: z.enum([...AMOUNTS, "other"]), by: z.enum(GROUPINGS) },
  guide: `"measure": what to work out.
"amount": "total", unless it asks for the amount before tax ("net"), the tax alone, or some "other" figure on a bill.
"by": "nothing", unless it asks for a figure for each party, month, quarter or year.`,
};

function readSum(text: string): Sum | undefined {
  const [noun, , ending] = BILL_WORDS.exec(text) ?? [];
  const measure = MEASURE_WORDS.find(([, words]) => words.test(text))?.[0];
  if (!measure || !(noun ?? SPENT.test(text))) return undefined;
  const isOfOne =
    noun !== undefined && ending === undefined && !/^charged/i.test(noun) && !/\bdid .* (?:bill|invoice)\b/i.test(text);
  // "The total of the invoice" stands in one file, and "of each invoice" in every one.
  if ((isOfOne && (measure === "sum" || measure === "count")) || /\b(?:each|every)\b/i.test(text.replace(GROUPING, "")))
    return undefined;
  const [grouping, unit] = GROUPING.exec(text) ?? [];
  const isOfItsBill = isOfOne && measure !== "mean" && /^wh/i.test(grouping ?? "");
  const by = GROUPINGS.find((each) => each === unit?.toLowerCase()) ?? "party";
  const amount = NET.test(text) ? "net" : TAX_ALONE.test(text) && !GROSS.test(text) ? "tax" : "total";
  return { measure, amount, by: grouping && !isOfItsBill ? by : "nothing" };
}

async function claimOf(request: BillRequest, asked: Sum, context: Context): Promise<Claim | undefined> {
  const chosen = await chooseBills(request, await shelfOf(context), context);
  const report = chosen && addUpBills(chosen, asked, request.when?.words);
  // One bill's total is a fact that a search finds.
  if (!chosen || !report || (chosen.paths.length < 2 && asked.measure !== "count")) return undefined;
  const run = (): Promise<Finding> =>
    findingOf(report, `Adding up ${count(chosen.papers.length, "document")}`, context);
  return { run, isExact: true };
}

async function byRule(text: string, context: Context): Promise<Claim | undefined> {
  const asked = readSum(text);
  const request = asked && readRequest(text, OWN);
  const isOfBills = BILL_WORDS.test(text);
  if (!request || (!isOfBills && request.groups.length === 0)) return undefined;
  return claimOf(request, asked, context);
}

/** Nothing, where the request is not for the sum of some bills. */
async function addUpDocuments(text: string, context: Context): Promise<Finding | undefined> {
  const [ruled, model] = [await byRule(text, context), toolCaller(context)];
  if (ruled || !model || (await shelfOf(context)).papers.length < 2) return ruled?.run();
  const { request, own } = (await requestByModel(text, FORM, model, context)) ?? {};
  if (!request || !own || own.amount === "other") return undefined;
  return (await claimOf(request, { ...own, amount: own.amount }, context))?.run();
}

export const addUp: Tool = {
  name: "add_up_invoices",
  purpose: "adds up, counts or ranks invoices, bills or receipts that are files of their own.",
  examples: [{ request: "what has the garage charged us so far", text: "What is the sum of the garage's invoices?" }],
  // Invoices may also be the rows of a sheet.
  call: async (request, context) => (await addUpDocuments(request.text, context)) ?? compute.call(request, context),

  async claim(text, context) {
    if (context.question.query || !readSum(text) || (await isForTable(context))) return undefined;
    return SPENT.test(text) && (await tableReading(context))?.plan ? undefined : byRule(text, context);
  },
};
