import { distinctBy } from "../../../support/lists.ts";
import { isGrid } from "../../../tables/tables.ts";
import type { Context } from "../../context.ts";
import { describeTables } from "../../describe.ts";
import type { Finding } from "../../evidence.ts";
import { escapeMarkdown } from "../../markdown.ts";
import { readTableQuestion } from "./by-grammar.ts";
import { citeRows, MOST_CITED } from "./cite-rows.ts";
import type { QueryPlan, TableDoubt, TableReading } from "./types.ts";

/** Search quotes about so many. */
const FEW_ROWS = 3;
const MOST_COLUMNS_NAMED = 15;
/** With this much speaking for a table, a question is about it even where search finds nothing. */
export const LIKELY_SCORE = 3;

const readings = new WeakMap<Context, Promise<TableReading | undefined>>();

/** What the grammar makes of the question. It is worked out once. */
export function tableReading(context: Context): Promise<TableReading | undefined> {
  const reading = readings.get(context) ?? readTableQuestion(context.question, context);
  readings.set(context, reading);
  return reading;
}

export async function runQuery(
  { tables, query, assumptions, isShaky }: QueryPlan,
  { question, texts, draft, tables: process }: Context,
): Promise<Finding> {
  draft.beginStep(`Computing from ${describeTables(tables)}`);
  const { computation, cited } = await draft.stopwatch.time("compute", () =>
    process.request("compute", tables, { query }, question.signal),
  );
  const grid = tables.find(isGrid)?.grid;
  const caveats = [...assumptions, ...computation.caveats];
  const origin = describeTables(tables);
  if (grid) {
    const used = [query.measure, query.sort, ...query.where, ...query.groupBy].flatMap((each) => each?.column ?? []);
    const citations = cited.flatMap(({ block }) => grid.cite(block, used)).slice(0, MOST_CITED);
    const { paths, isUnfinished } = grid;
    const noted = { ...computation, caveats: [...caveats, ...grid.caveats([...new Set(used)])] };
    return {
      hits: await texts.passagesAt(citations),
      computed: { computation: noted, citations, origin, isShaky, grid: { paths, isUnfinished } },
    };
  }
  const citations = citeRows(cited, tables);
  return {
    hits: await texts.passagesAt(distinctBy(citations, ({ path }) => path)),
    computed: { computation: { ...computation, caveats }, citations, origin, isShaky },
  };
}

/** The doubt that matters: search leads to that table, or nowhere, and no chat model has all of it to read. */
function standing({ doubts, isAmbiguous }: TableReading, { evidence }: Context): TableDoubt | undefined {
  if (isAmbiguous) return doubts[0];
  const best = evidence.all("quotations")[0]?.units[0]?.at(-1)?.passage;
  const has = ({ tables }: TableDoubt, file: string | undefined): boolean =>
    tables.some((table) => table.file.path === file);
  const isLost = evidence.fit === "none" || evidence.fit === "faint";
  const doubt = doubts.find(
    (each) => (best?.columns && has(each, best.path)) || (isLost && each.score >= LIKELY_SCORE),
  );
  const whole = new Set(evidence.all("wholeFiles").map((file) => file.path));
  return doubt?.tables.every(({ file }) => whole.has(file.path)) ? undefined : doubt;
}

/** Whether search can't stand in for the calculation. It can where a few rows, or one that clearly answers, are all there is to it. */
async function needsEveryRow(
  { tables, query }: TableDoubt,
  { question, evidence, tables: process }: Context,
): Promise<boolean> {
  if (!query || query.where.length === 0) return !evidence.first("settled");
  return (await process.countRows(tables, query, question.signal)) > FEW_ROWS;
}

/** A few rows would pass for the answer to a question about all of them, so it says what it lacks instead. */
export async function askBack(context: Context): Promise<Finding> {
  const reading = context.evidence.all("scanned").length > 0 ? undefined : await tableReading(context);
  const doubt = reading && standing(reading, context);
  if (!doubt || !(reading.isAmbiguous || (await needsEveryRow(doubt, context)))) return {};
  // A chat model has the sums of the likeliest rows, and may tell what the words mean.
  if (context.writer?.budget.isSmall === false) return { isUncomputed: true };
  const { tables, unknown, problem = "", query: proposal } = doubt;
  const reply = (text: string): Finding => ({
    statement: { method: "reply", found: false, text: escapeMarkdown(text), proposal },
  });
  if (unknown.length === 0) return reply(problem);
  const words = new Intl.ListFormat("en-GB").format(unknown.map((each) => `“${each}”`));
  const cause = `I can't tell what ${words} ${unknown.length === 1 ? "means" : "mean"} in ${describeTables(tables)}`;
  // Rows that are quoted are no figure, and may be all that was wanted.
  if (!proposal?.measure && !proposal?.limit)
    return proposal?.where.length ? { notice: `${cause}, so other rows may fit too.` } : {};
  const profile = await context.tables.request("describe", tables, {}, context.question.signal);
  const columns = profile.columns
    .slice(0, MOST_COLUMNS_NAMED)
    .map(({ name }) => name)
    .join(", ");
  return reply(`${cause}, so I have computed nothing. Its columns are ${columns}. Can you put it in those terms?`);
}
