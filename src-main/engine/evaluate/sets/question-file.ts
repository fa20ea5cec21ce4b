import { z } from "zod";
import { LabelledQuestion, MAX_QUESTIONS } from "../../../../src-shared/contract/evaluate.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { pacedMap } from "../../support/paced.ts";

const FAULTS_SHOWN = 5;

const Line = LabelledQuestion.extend({
  id: z.union([LabelledQuestion.shape.id, z.number().transform(String)]).optional(),
  evidence: LabelledQuestion.shape.evidence.default([]),
});

/** The question, or what is wrong with the line. */
function parseLine(line: string, number: number): LabelledQuestion | string {
  let value: unknown;
  try {
    // Data frames write null for a field that has no value.
    value = JSON.parse(line, (_, field: unknown) => field ?? undefined);
  } catch {
    return "it is not valid JSON";
  }
  const parsed = Line.safeParse(value);
  if (parsed.success) return { id: `line-${number}`, ...parsed.data };
  const [issue] = parsed.error.issues;
  return issue?.path.length ? `${z.core.toDotPath(issue.path)}: ${issue.message}` : "it is not a JSON object";
}

/** All of the questions, or `invalid` with the numbers of the lines that are at fault. */
export async function parseQuestionFile(text: string): Promise<LabelledQuestion[]> {
  const lines = text.replace(/^\uFEFF/, "").split("\n", 4 * MAX_QUESTIONS + 1);
  const filled = [...lines.entries()].filter(([, line]) => line.trim());
  if (filled.length > MAX_QUESTIONS || lines.length > 4 * MAX_QUESTIONS) {
    throw new FootnoteError("too-large", `A set holds at most ${MAX_QUESTIONS} questions. Split the file.`);
  }
  const questions = new Map<string, LabelledQuestion>();
  const faults: string[] = [];
  await pacedMap(filled, ([index, line]) => {
    const parsed = parseLine(line, index + 1);
    if (typeof parsed === "string") faults.push(`Line ${index + 1}: ${parsed}.`);
    else if (questions.has(parsed.id)) faults.push(`Line ${index + 1}: an earlier line has the id "${parsed.id}" too.`);
    else questions.set(parsed.id, parsed);
  });
  if (faults.length === 0 && questions.size > 0) return [...questions.values()];
  const more = faults.length > FAULTS_SHOWN ? [`${faults.length - FAULTS_SHOWN} more lines are at fault.`] : [];
  const cause = faults.length > 0 ? [...faults.slice(0, FAULTS_SHOWN), ...more] : ["The file holds no questions."];
  const remedy = 'Each line should be like {"question": "…", "evidence": [{"file": "report.pdf", "page": 3}]}';
  throw new FootnoteError("invalid", [...cause, remedy].join("\n"));
}

export function writeQuestionFile(questions: readonly LabelledQuestion[]): string {
  return questions.map((question) => `${JSON.stringify(question)}\n`).join("");
}
