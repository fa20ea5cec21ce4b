import type { ReactNode } from "react";
import type { Latency, QuestionResult, ScoreRun } from "../../src-shared/contract/evaluate.ts";
import { ANSWER_MEASURES, type Measure, measured, RETRIEVAL_MEASURES } from "../../src-shared/evaluation.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { count, formatMilliseconds } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { type Bar, BarChart, percent, RankChart } from "./Charts.tsx";
import { ShortList } from "./ShortList.tsx";

function asBars(measures: (Measure & { value: number })[]): Bar[] {
  return measures.map(({ label, meaning, value }) => ({ label, hint: meaning, value }));
}

function describeLatency({ median, p95 }: Latency): string {
  return `typically takes ${formatMilliseconds(median)}, and 95% take at most ${formatMilliseconds(p95)}`;
}

function merit({ retrieval, answer }: QuestionResult): number {
  return (retrieval?.mrr ?? 1) + (answer?.correctness ?? 1);
}

function Outcome({ question, retrieval, answer }: QuestionResult): ReactNode {
  const { go } = useWorkspace();
  return (
    <li>
      <div className="row">
        <button
          type="button"
          className="grow asked"
          dir="auto"
          title="Search for it"
          onClick={() => go({ view: "search", query: question, searchFilter: {} })}
        >
          {question}
        </button>
        {retrieval && (
          <span className={retrieval.rank ? "badge" : "badge warning"}>
            {retrieval.rank ? `Result ${retrieval.rank}` : "Not found"}
          </span>
        )}
        {answer?.correctness !== undefined && (
          <span className={answer.correctness < 0.5 ? "badge warning" : "badge"}>
            {percent(answer.correctness)} correct
          </span>
        )}
      </div>
      {answer && (
        <p className="caption clamp" dir="auto">
          {answer.text}
        </p>
      )}
    </li>
  );
}

export function ScoreReport({ run }: { run: ScoreRun }): ReactNode {
  const { retrieval, answers, results, limit, incomplete } = run;
  const scored = results.filter((result) => result.retrieval || result.answer).sort((a, b) => merit(a) - merit(b));
  return (
    <>
      {incomplete && (
        <Notice tone="warning">The library was still being indexed, so these scores may be too low.</Notice>
      )}
      {!retrieval && (
        <Notice>
          Search can't be scored, since no question says where its answer stands. Give each a file, and import them
          again.
        </Notice>
      )}
      {retrieval && (
        <>
          <p className="finding">
            A right passage was among the first {limit} for {percent(retrieval.hitRate)} of{" "}
            {count(retrieval.questions, "question")}.{" "}
            <span className="muted">A search {describeLatency(retrieval.latency)}.</span>
          </p>
          <div className="charts">
            <BarChart title={`Search, top ${limit}`} bars={asBars(measured(RETRIEVAL_MEASURES, retrieval))} />
            <RankChart shares={retrieval.hitRateByRank} />
          </div>
          <p className="caption">
            Each score runs from 0 to 1, and 1 is the best. Precision is the exception: where one passage holds the
            answer, {(1 / limit).toFixed(2)} is perfect.
          </p>
        </>
      )}
      {answers && (
        <>
          {answers.failed && (
            <Notice tone="warning">
              The chat model failed on {answers.failed} of {count(answers.questions, "question")}, and those score zero.{" "}
              {run.results.find(({ answer }) => answer?.failure)?.answer?.failure}
            </Notice>
          )}
          <BarChart
            title={answers.model ? `Answers by ${answers.model}` : "Answers as quotations"}
            bars={asBars(measured(ANSWER_MEASURES, answers))}
          />
          <p className="caption">The best score is 1. An answer {describeLatency(answers.latency)}.</p>
        </>
      )}
      <ShortList title="Each question, weakest first">
        {scored.map((result) => (
          <Outcome key={result.id} {...result} />
        ))}
      </ShortList>
    </>
  );
}
