import { z } from "zod";
import { Evidence, LabelledQuestion, MAX_QUESTIONS } from "../../../../src-shared/contract/evaluate.ts";
import { inPlainWords } from "../../../../src-shared/contract/parse-request.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { pacedMap } from "../../support/paced.ts";
import { type Entry, entriesIn } from "./question-layouts.ts";

const FAULTS_SHOWN = 5;
const LINES_A_QUESTION = 20;

const Texts = z.union([z.string(), z.number()], "it must be text").transform(String);

/** With the shorter ways to give an answer and one place. */
const Line = LabelledQuestion.extend({
  id: z.union([LabelledQuestion.shape.id, z.number().transform(String)]).optional(),
  evidence: LabelledQuestion.shape.evidence.default([]),
  answer: z
    .union([Texts.transform((answer) => [answer]), z.array(Texts)])
    .pipe(LabelledQuestion.shape.answers.unwrap())
    .optional(),
  file: Evidence.shape.file.optional(),
  page: z.coerce.number().int().min(1).optional(),
  quote: Evidence.shape.quote,
}).transform(({ answer, file, page, quote, ...rest }) => ({
  ...rest,
  ...(answer && !rest.answers && { answers: answer }),
  ...(file && rest.evidence.length === 0 && { evidence: [{ file, page, quote }] }),
}));

/** The question, or what is wrong with the entry. */
function parseEntry({ line, value }: Entry): LabelledQuestion | string {
  if (value === undefined) return "it is not valid JSON";
  const parsed = Line.safeParse(value, { error: inPlainWords });
  if (parsed.success) return { ...parsed.data, id: parsed.data.id ?? `line-${line}` };
  const [issue] = parsed.error.issues;
  return issue?.path.length ? `${z.core.toDotPath(issue.path)}: ${issue.message}` : "it is not a JSON object";
}

/** All of the questions, or `invalid` with the numbers of the lines that are at fault. */
export async function parseQuestionFile(text: string): Promise<LabelledQuestion[]> {
  const plain = text.replace(/^\uFEFF/, "");
  if (plain.includes("\0"))
    throw new FootnoteError("invalid", "This is not a text file. Save the questions as CSV or text, in UTF-8.");
  const lines = plain.split(/\r?\n/, LINES_A_QUESTION * MAX_QUESTIONS + 1);
  const entries = lines.length > LINES_A_QUESTION * MAX_QUESTIONS ? undefined : entriesIn(plain, lines);
  if (!entries || entries.length > MAX_QUESTIONS) {
    throw new FootnoteError("too-large", `A set holds at most ${MAX_QUESTIONS} questions. Split the file.`);
  }
  const questions = new Map<string, LabelledQuestion>();
  const faults: string[] = [];
  await pacedMap(entries, (entry) => {
    const parsed = parseEntry(entry);
    if (typeof parsed === "string") faults.push(`Line ${entry.line}: ${parsed}.`);
    else if (questions.has(parsed.id))
      faults.push(`Line ${entry.line}: an earlier line has the id "${parsed.id}" too.`);
    else questions.set(parsed.id, parsed);
  });
  if (faults.length === 0 && questions.size > 0) return [...questions.values()];
  const more = faults.length > FAULTS_SHOWN ? [`${faults.length - FAULTS_SHOWN} more lines are at fault.`] : [];
  const cause = faults.length > 0 ? [...faults.slice(0, FAULTS_SHOWN), ...more] : ["The file holds no questions."];
  const remedy =
    'Give a question on each line, a CSV table with a column "question", or JSON like {"question": "…", "evidence": [{"file": "report.pdf", "page": 3}]}';
  throw new FootnoteError("invalid", [...cause, remedy].join("\n"));
}

export function writeQuestionFile(questions: readonly LabelledQuestion[]): string {
  return questions.map((question) => `${JSON.stringify(question)}\n`).join("");
}
