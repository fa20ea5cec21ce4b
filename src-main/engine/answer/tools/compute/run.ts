import { distinctBy } from "../../../support/lists.ts";
import { isGrid } from "../../../tables/tables.ts";
import type { Finding } from "../../evidence.ts";
import { escapeMarkdown } from "../../markdown.ts";
import { describeTables } from "../../steps/describe.ts";
import type { ClarifyStep, QueryStep, StepContext, StepKind } from "../../steps/types.ts";
import { citeRows, MOST_CITED } from "./cite-rows.ts";
import type { TableDoubt } from "./types.ts";

/** Search quotes about so many. */
const FEW_ROWS = 3;
const MOST_COLUMNS_NAMED = 15;
/** With this much speaking for a table, a question is about it even where search finds nothing. */
export const LIKELY_SCORE = 3;

export const query: StepKind<QueryStep> = {
  describe: ({ tables }) => `Computing from ${describeTables(tables)}`,

  async run({ tables, query, assumptions, isShaky }, { question, texts, stopwatch, tables: process }) {
    const { computation, cited } = await stopwatch.time("compute", () =>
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
  },
};

/** The doubt that matters: search leads to that table, or nowhere, and no chat model has all of it to read. */
function standing({ doubts, always }: ClarifyStep, { evidence }: StepContext): TableDoubt | undefined {
  if (always) return doubts[0];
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
  { question, evidence, tables: process }: StepContext,
): Promise<boolean> {
  if (!query || query.where.length === 0) return !evidence.first("settled");
  return (await process.countRows(tables, query, question.signal)) > FEW_ROWS;
}

/** A few rows would pass for the answer to a question about all of them, so it says what it lacks instead. */
export const clarify: StepKind<ClarifyStep> = {
  describe: () => undefined,

  async run(step, context) {
    const doubt = standing(step, context);
    if (!doubt || !(step.always || (await needsEveryRow(doubt, context)))) return {};
    const { tables, unknown, problem = "", query: proposal } = doubt;
    const askBack = (text: string): Finding => ({
      statement: { method: "reply", found: false, text: escapeMarkdown(text), proposal },
    });
    if (unknown.length === 0) return askBack(problem);
    const words = new Intl.ListFormat("en-GB").format(unknown.map((each) => `“${each}”`));
    const cause = `I can't tell what ${words} ${unknown.length === 1 ? "means" : "mean"} in ${describeTables(tables)}`;
    // Rows that are quoted are no figure, and may be all that was wanted.
    if (!proposal?.measure && !proposal?.limit)
      return proposal?.where.length ? { notice: `${cause}, so other rows may fit too.` } : {};
    const columns = tables[0]?.columns.filter(Boolean).slice(0, MOST_COLUMNS_NAMED).join(", ");
    return askBack(`${cause}, so I have computed nothing. Its columns are ${columns}. Can you put it in those terms?`);
  },
};
