import path from "node:path";
import type { Row } from "../../../../src-shared/contract/grids.ts";
import { count } from "../../../../src-shared/count.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { GRID_LIMITS } from "../../../../src-shared/grid-columns.ts";
import type { ChatModel } from "../../models/types.ts";
import { COULD_NOT_ANSWER, type Finding } from "../evidence.ts";
import { Extraction } from "../extract/extraction.ts";
import type { EachFileStep, StepContext, StepKind } from "./types.ts";

/** A chat goes through no more than these. A grid takes more, in the background. */
export const MOST_FILES = { byQuotes: 100, byModel: 25 };

function modelFor({ question, audience }: StepContext): ChatModel | undefined {
  return question.effort === "quick" ? undefined : audience?.model;
}

function offerGrid({ files, grid }: EachFileStep, most: number): Finding {
  const fits = files.length <= GRID_LIMITS.rows;
  const remedy = fits ? "Open it as a grid to have them all read" : "Narrow it with a filter";
  const notice = `This comes from a search, and not from each of the ${count(files.length, "file")}: a chat goes through at most ${most}. ${remedy}.`;
  return { notice, unfinished: { grid: fits ? grid : undefined } };
}

/** Nothing, if the model turns out to keep to no schema. The search that follows gives it each file's best passages. */
async function readRows(
  { files, grid }: EachFileStep,
  context: StepContext,
  model?: ChatModel,
): Promise<Row[] | undefined> {
  const { library, signal } = context.question;
  const extraction = new Extraction(library, context, model, signal);
  const rows: Row[] = [];
  for (const file of files) {
    context.progress(
      `Reading ${path.basename(file.path)}, ${rows.length + 1} of ${files.length}`,
      rows.length,
      files.length,
    );
    rows.push({ path: file.path, cells: await extraction.row(file, grid.columns) });
    if (model?.keepsToSchemas === false) return undefined;
  }
  return rows;
}

export const eachFile: StepKind<EachFileStep> = {
  describe: ({ files }) =>
    files.length <= MOST_FILES.byModel ? `Asking each of ${count(files.length, "file")}` : "Counting the files to ask",

  async run(step, context) {
    const { grid, seeks, narrowing, files } = step;
    const { question, audience, texts, stopwatch } = context;
    const model = modelFor(context);
    const most = model && !audience?.budget.tiny ? MOST_FILES.byModel : MOST_FILES.byQuotes;
    if (files.length > most) return offerGrid(step, most);
    let fault: Finding = {};
    const rows = await stopwatch.time("select", () =>
      readRows(step, context, model).catch((error: unknown) => {
        if (!model || question.signal.aborted || !(error instanceof FootnoteError)) throw error;
        fault = {
          notice: `${COULD_NOT_ANSWER} ${error.message}`,
          makeshift: true,
        };
        return readRows(step, context);
      }),
    );
    if (!rows) return { unfinished: { grid } };
    const hits = await texts.passagesAt(rows.flatMap(({ cells }) => cells.flatMap(({ citations }) => citations)));
    return { ...fault, hits, review: { grid, seeks, narrowing, rows } };
  },
};
