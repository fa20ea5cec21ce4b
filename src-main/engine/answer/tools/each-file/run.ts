import path from "node:path";
import { clip } from "../../../../../src-shared/clip.ts";
import type { Column, GridPlan } from "../../../../../src-shared/contract/columns.ts";
import type { Row } from "../../../../../src-shared/contract/grids.ts";
import { count } from "../../../../../src-shared/count.ts";
import { FootnoteError } from "../../../../../src-shared/errors.ts";
import { GRID_LIMITS } from "../../../../../src-shared/grid-columns.ts";
import type { ChatModel } from "../../../models/types.ts";
import type { Context } from "../../context.ts";
import { COULD_NOT_ANSWER, type Finding, type Review } from "../../evidence.ts";
import { isIndexed, type RowFile, rowFiles } from "../../extract/cells.ts";
import { Extraction } from "../../extract/extraction.ts";
import { nameOfPaper } from "../../extract/paper.ts";
import { toolCaller } from "../../writer.ts";
import type { ChosenFiles } from "../files.ts";
import { readFiles } from "../read/read-files.ts";

/** A chat goes through no more than these. A grid takes more, in the background. */
export const MOST_FILES = { byQuotes: 100, byModel: 25 };

const LONGEST_GRID_NAME = 100;

export interface Asking extends Pick<Review, "seeks"> {
  columns: Column[];
}

function offerGrid(files: number, most: number, grid: GridPlan): Finding {
  const fits = files <= GRID_LIMITS.rows;
  const remedy = fits ? "Open it as a grid to have them all read" : "Narrow it with a filter";
  const notice = `This comes from a search, and not from each of the ${count(files, "file")}: a chat goes through at most ${most}. ${remedy}.`;
  return { notice, unfinished: { grid: fits ? grid : undefined } };
}

async function readRows(files: RowFile[], columns: Column[], context: Context, model?: ChatModel): Promise<Row[]> {
  const { question, draft } = context;
  const extraction = new Extraction(question.library, context, model, question.signal);
  const rows: Row[] = [];
  for (const file of files) {
    draft.progress(
      `Reading ${path.basename(file.path)}, ${rows.length + 1} of ${files.length}`,
      rows.length,
      files.length,
    );
    rows.push({ path: file.path, cells: await extraction.rowInForce(file, columns, question.filter) });
  }
  return rows;
}

/** Puts the same questions to each of some files. */
export async function askEachFile({ columns, seeks }: Asking, chosen: ChosenFiles, context: Context): Promise<Finding> {
  const { question, writer, texts, draft } = context;
  const { files, filter = question.filter, because } = chosen;
  const grid = { name: clip(columns.map(({ name }) => name).join(", "), LONGEST_GRID_NAME), columns, filter };
  const others = because ? rowFiles(question.library, question.filter).length - files.length : 0;
  const narrowing =
    others > 0 ? `These are the files ${because}. That leaves out ${count(others, "other file")}.` : undefined;
  const model = question.effort === "quick" ? undefined : writer?.model;
  const isJudged = model !== undefined && !writer?.budget.isSmall;
  const most = isJudged ? MOST_FILES.byModel : MOST_FILES.byQuotes;
  if (files.length > most) return offerGrid(files.length, most, grid);
  // A server that keeps to no schema can fill no cell, but it can read each file's best passages in one prompt.
  if (isJudged && !toolCaller(context)) {
    const reading = { files: files.filter(isIndexed), topics: columns.map(({ name }) => name) };
    return { ...(await readFiles(reading, context)), unfinished: { grid }, notice: narrowing };
  }
  draft.beginStep(`Asking each of ${count(files.length, "file")}`);
  let fault: Finding = {};
  const rows = await draft.stopwatch.time("select", () =>
    readRows(files, columns, context, model).catch((error: unknown) => {
      if (!model || question.signal.aborted || !(error instanceof FootnoteError)) throw error;
      fault = { notice: `${COULD_NOT_ANSWER} ${error.message}`, uncacheable: true };
      return readRows(files, columns, context);
    }),
  );
  const hits = await texts.passagesAt(rows.flatMap(({ cells }) => cells.flatMap(({ citations }) => citations)));
  const papers = new Map<string, string>();
  for (const file of files.filter(isIndexed)) {
    const name = await nameOfPaper(file, texts);
    if (name) papers.set(file.path, name);
  }
  return { ...fault, hits, review: { grid, seeks, narrowing, rows, papers } };
}
