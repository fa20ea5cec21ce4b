import type { Family } from "../../../relations/types.ts";
import { isGrid } from "../../../tables/tables.ts";
import type { AnyTable } from "../../../tables/types.ts";
import type { Context } from "../../context.ts";
import { describeFiles } from "../../describe.ts";
import type { Finding } from "../../evidence.ts";
import { firstLook } from "../../gather/look.ts";
import { seriesNamed } from "../../gather/widen.ts";
import { fewFilesInReach } from "../../question.ts";
import { toolCaller, unlessItFails } from "../../writer.ts";
import { eachFile } from "../each-file/index.ts";
import { searchAlso } from "../search/index.ts";
import type { Tool } from "../types.ts";
import { computeByModel } from "./by-model.ts";
import { runQuery, tableReading } from "./run.ts";
import type { QueryPlan } from "./types.ts";

/** The documents that a question is about, where a table fits too: the bills, and not the payments for them. */
async function rivalSeries(tables: readonly AnyTable[], context: Context): Promise<Family | undefined> {
  if (tables.some(isGrid) || fewFilesInReach(context.question, tables.length).length > 0) return undefined;
  const series = await seriesNamed(await firstLook(context), context);
  return series?.files.some(({ path }) => tables.some(({ file }) => file.path === path)) && !context.question.model
    ? undefined
    : series;
}

export const compute: Tool = {
  name: "compute",
  purpose: "adds up, counts, ranks or lists payments or the rows of a table.",
  examples: [
    { request: "what did fuel set me back last year", text: "How much did I spend on fuel last year?" },
    { request: "quels élèves ont plus de 15", text: "Quels élèves ont plus de 15 ?", language: "French" },
  ],

  async call(request, context) {
    const [model, { question, draft }] = [toolCaller(context), context];
    // A search gives the model the sums of both.
    if (await rivalSeries([], context)) return searchAlso(request.text, context);
    const reading = await tableReading(context);
    const planning = model && unlessItFails(computeByModel(question, reading, context, model), question);
    const plan = planning && (await draft.stopwatch.time("plan", () => planning));
    if (plan) return runQuery(plan, context);
    // Whatever the chat model makes of some rows is then its own arithmetic.
    const isUncomputed = (await firstLook(context)).ranked[0]?.passage.columns !== undefined;
    return { ...(await searchAlso(request.text, context)), isUncomputed };
  },

  async claim(text, context) {
    const { query, library, filter } = context.question;
    const plan: QueryPlan | undefined = query
      ? { tables: context.tables.at(library, query.tables, filter), query, assumptions: [] }
      : (await tableReading(context))?.plan;
    // "The total of each invoice" is not one figure, whichever table could give one.
    const isOneFigure = !query && plan?.query.measure !== undefined && plan.query.groupBy.length === 0;
    const isOfEach = isOneFigure && /\b(?:each|every)\b/i.test(text) && (await eachFile.claim?.(text, context));
    if (!plan || isOfEach) return undefined;
    const series = query ? undefined : await rivalSeries(plan.tables, context);
    // A chat model is given the sums of both.
    if (series && context.question.model) return undefined;
    const rivals = series
      ? [`${describeFiles(series.files.slice(0, 1))} and the files like it fit the question too, and were not used.`]
      : [];
    const run = (): Promise<Finding> => runQuery({ ...plan, assumptions: [...plan.assumptions, ...rivals] }, context);
    // Of two readings, a chat model chooses.
    return { run, isExact: !plan.readings?.length };
  },
};
