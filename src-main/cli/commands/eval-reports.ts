import type { LabelProblem, Latency, Run, ScoreRun, TrialRun } from "../../../src-shared/contract/evaluate.ts";
import {
  ANSWER_MEASURES,
  describeSetup,
  describeVerdict,
  type Measure,
  measured,
  RETRIEVAL_MEASURES,
} from "../../../src-shared/evaluation.ts";
import { count, table } from "../format.ts";

const PROBLEMS_SHOWN = 10;

export function describeProblems(problems: readonly LabelProblem[]): string {
  if (problems.length === 0) return "";
  const lines = problems.slice(0, PROBLEMS_SHOWN).map(({ questionId, message }) => `  ${questionId}: ${message}`);
  if (problems.length > PROBLEMS_SHOWN) lines.push("  …and more, which --json lists.");
  return [`${count(problems.length, "problem")} with the labels:`, ...lines].join("\n");
}

function section(heading: string, measures: (Measure & { value: number })[], { median, p95 }: Latency): string {
  const rows = measures.map(({ label, value, meaning }) => [`  ${label}`, value.toFixed(3), meaning]);
  rows.push(["  Latency", `${Math.round(median)} ms`, `The median; 95% take at most ${Math.round(p95)} ms`]);
  return `${heading}\n${table(rows)}`;
}

function describeScore({ retrieval, answers, results, limit, incomplete }: ScoreRun): (string | false | undefined)[] {
  return [
    incomplete && "The library is not fully indexed, so these scores may be too low. `footnote sync` finishes it.",
    retrieval &&
      section(
        `Search, top ${limit}: ${retrieval.questions} of ${count(results.length, "question")} have evidence`,
        measured(RETRIEVAL_MEASURES, retrieval),
        retrieval.latency,
      ),
    answers &&
      section(
        `Answers ${answers.model ? `by ${answers.model}` : "as quotations"}: ${count(answers.questions, "question")}${answers.failed ? `, of which the model failed on ${answers.failed}` : ""}`,
        measured(ANSWER_MEASURES, answers),
        answers.latency,
      ),
  ];
}

function describeTrial(run: TrialRun): (string | false | undefined)[] {
  const { candidates, winner, heldOut, setup, questions, better, id } = run;
  const rows = candidates.map((candidate, at) => [
    `  ${describeSetup(candidate, setup)}`,
    candidate.score.toFixed(3),
    `${Math.round(candidate.milliseconds)} ms`,
    at === winner ? "winner" : "",
  ]);
  return [
    `Tried on ${count(questions.choosing, "question")}\n${table(rows)}`,
    heldOut && `Held out: ${heldOut.winner.toFixed(3)} for the winner, against ${heldOut.current.toFixed(3)}.`,
    describeVerdict(run),
    better && `To use it: footnote eval apply ${id}`,
  ];
}

export function describeRun(run: Run): string {
  return [
    `${run.set}${run.modelLabelled ? " (model-labelled)" : ""}`,
    ...(run.kind === "score" ? describeScore(run) : describeTrial(run)),
    describeProblems(run.problems),
  ]
    .filter(Boolean)
    .join("\n\n");
}
