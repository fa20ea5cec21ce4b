import { toolCaller, unlessItFails } from "../../writer.ts";
import { eachFile } from "../each-file/index.ts";
import { searchAlso } from "../search/index.ts";
import type { Tool } from "../types.ts";
import { computeByModel } from "./by-model.ts";
import { runQuery, tableReading } from "./run.ts";

export const compute: Tool = {
  name: "compute",
  purpose: "adds up, counts, ranks or lists payments, bills or the rows of a table.",
  examples: [
    { request: "what did fuel set me back last year", text: "How much did I spend on fuel last year?" },
    { request: "quels élèves ont plus de 15", text: "Quels élèves ont plus de 15 ?", language: "French" },
  ],

  async call({ text }, context) {
    const [model, { question, draft }] = [toolCaller(context), context];
    const reading = await tableReading(context);
    const planning = model && unlessItFails(computeByModel(question, reading, context, model), question);
    const plan = planning && (await draft.stopwatch.time("plan", () => planning));
    return plan ? runQuery(plan, context) : searchAlso(text, context);
  },

  async claim(text, context) {
    const { query, library, filter } = context.question;
    const plan = query
      ? { tables: context.tables.at(library, query.tables, filter), query, assumptions: [] }
      : (await tableReading(context))?.plan;
    // "The total of each invoice" is not one figure, whichever table could give one.
    const isOneFigure = !query && plan?.query.measure !== undefined && plan.query.groupBy.length === 0;
    const isOfEach = isOneFigure && /\b(?:each|every)\b/i.test(text) && (await eachFile.claim?.(text, context));
    return plan && !isOfEach ? { run: () => runQuery(plan, context), isExact: true } : undefined;
  },
};
