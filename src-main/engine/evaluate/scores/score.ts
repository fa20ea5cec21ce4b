import type { QuestionResult, ScoreRun } from "../../../../src-shared/contract/evaluate.ts";
import type { RequestOf } from "../../../../src-shared/contract/index.ts";
import { ANSWER_MEASURES, RETRIEVAL_MEASURES } from "../../../../src-shared/evaluation.ts";
import type { Answers } from "../../answer/types.ts";
import type { Library } from "../../library/types.ts";
import type { Search } from "../../search/types.ts";
import { inTurn, type Reporter } from "../reporter.ts";
import type { Located } from "../sets/locate.ts";
import { scoreAnswer } from "./answers.ts";
import { latencyOf, meansOf, shareOf } from "./averages.ts";
import { scoreRetrieval } from "./retrieval.ts";

interface Parts {
  library: Library;
  search: Search;
  answers: Answers;
  /** The name of the chat model. */
  model?: string;
}

type Request = Pick<RequestOf<"evaluation.score">, "limit" | "mode" | "rerank" | "answers">;

function summariseRetrieval(results: readonly QuestionResult[], limit: number): ScoreRun["retrieval"] {
  const scores = results.flatMap(({ retrieval }) => retrieval ?? []);
  const [first] = scores;
  if (!first) return undefined;
  const { rank: _rank, milliseconds: _milliseconds, ...measures } = first;
  return {
    questions: scores.length,
    ...measures,
    ...meansOf(RETRIEVAL_MEASURES, scores),
    hitRateByRank: Array.from(
      { length: limit },
      (_, at) => shareOf(scores, ({ rank }) => rank !== undefined && rank <= at + 1) ?? 0,
    ),
    latency: latencyOf(scores.map(({ milliseconds }) => milliseconds)),
  };
}

function summariseAnswers(results: readonly QuestionResult[], model?: string): ScoreRun["answers"] {
  const scores = results.flatMap(({ answer }) => answer ?? []);
  if (scores.length === 0) return undefined;
  const latency = latencyOf(scores.map(({ milliseconds }) => milliseconds));
  const failed = scores.filter(({ failure }) => failure !== undefined).length;
  return {
    questions: scores.length,
    model,
    ...(failed > 0 && { failed }),
    ...meansOf(ANSWER_MEASURES, scores),
    latency,
  };
}

export async function scoreQuestions(
  { library, search, answers, model }: Parts,
  questions: readonly Located[],
  { limit, mode, rerank, answers: answering }: Request,
  reporter: Reporter,
): Promise<Pick<ScoreRun, "retrieval" | "answers" | "results">> {
  const { signal } = reporter;

  async function searched({ question: query, history, targets }: Located): Promise<QuestionResult["retrieval"]> {
    if (targets.length === 0) return undefined;
    const { results, timings } = await search.find(library, { query, history, limit, mode, rerank }, { signal });
    return { ...scoreRetrieval(results, targets, limit), milliseconds: timings.total ?? 0 };
  }

  async function answered(located: Located): Promise<QuestionResult["answer"]> {
    const { question, history } = located;
    const answer = await answers.rehearse(library, { question, history }, { signal, emit: () => {} });
    const { failure, text, timings } = answer;
    const [scores, milliseconds] = [scoreAnswer(answer, located), timings.total ?? 0];
    if (failure === undefined) return { ...scores, text, milliseconds };
    // The quotes that stand in for the model's answer are not the model's.
    return {
      ...scores,
      correctness: 0,
      faithfulness: 0,
      utilisation: 0,
      completeness: 0,
      text: "",
      failure,
      milliseconds,
    };
  }

  // Loading the models is no part of a search's latency.
  await search.find(library, { query: questions[0]?.question ?? "", limit, mode, rerank }, { signal });
  const results = await inTurn(questions, answering ? "Answering" : "Searching", reporter, async (located) => ({
    id: located.id,
    question: located.question,
    retrieval: await searched(located),
    answer: answering ? await answered(located) : undefined,
  }));
  return { retrieval: summariseRetrieval(results, limit), answers: summariseAnswers(results, model), results };
}
