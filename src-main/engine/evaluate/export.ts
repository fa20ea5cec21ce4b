import type { Run, ScoreRun, TrialRun } from "../../../src-shared/contract/evaluate.ts";
import { ANSWER_MEASURES, RETRIEVAL_MEASURES } from "../../../src-shared/evaluation.ts";
import { type Cell, toCsv } from "../support/csv.ts";
import { fileNameFor } from "../support/file-name.ts";

function rounded(cell: Cell): Cell {
  return typeof cell === "number" ? Number(cell.toFixed(4)) : cell;
}

function keysOf<Key extends string>(measures: Record<Key, unknown>): Key[] {
  return Object.keys(measures) as Key[];
}

function questionRows({ results, problems, modelLabelled }: ScoreRun): Cell[][] {
  const searching = ["rank" as const, ...keysOf(RETRIEVAL_MEASURES)];
  const answering = keysOf(ANSWER_MEASURES);
  const notes = new Map<string, string>();
  for (const { questionId, message } of problems)
    notes.set(questionId, `${notes.get(questionId) ?? ""} ${message}`.trim());
  return [
    [
      "id",
      "question",
      "modelLabelled",
      ...searching,
      "searchMilliseconds",
      "answer",
      ...answering,
      "answerMilliseconds",
      "problems",
    ],
    ...results.map(({ id, question, retrieval, answer }) => [
      ...[id, question, modelLabelled, ...searching.map((key) => retrieval?.[key]), retrieval?.milliseconds],
      ...[answer?.text, ...answering.map((key) => answer?.[key]), answer?.milliseconds, notes.get(id)],
    ]),
  ];
}

function candidateRows({ candidates, winner, heldOut, better }: TrialRun): Cell[][] {
  return [
    [
      "role",
      "chunkTokens",
      "semanticWeight",
      "passages",
      "rerank",
      "score",
      "milliseconds",
      "heldOutScore",
      "pValue",
      "better",
    ],
    ...candidates.map(({ chunking, tuning, score, milliseconds }, at) => {
      const tried = [chunking.tokens, tuning.semanticWeight, tuning.passages, tuning.rerank, score, milliseconds];
      if (at === 0) return ["current", ...tried, heldOut?.current, undefined, undefined];
      if (at === winner) return ["winner", ...tried, heldOut?.winner, heldOut?.pValue, better];
      return ["tried", ...tried, undefined, undefined, undefined];
    }),
  ];
}

export function exportRun(run: Run, format: "json" | "csv"): { fileName: string; text: string } {
  const fileName = fileNameFor(`${run.kind} of ${run.set}`, format, "Run");
  if (format === "json") return { fileName, text: `${JSON.stringify(run, null, 2)}\n` };
  return {
    fileName,
    text: toCsv((run.kind === "score" ? questionRows(run) : candidateRows(run)).map((row) => row.map(rounded))),
  };
}
