import type { Candidate, SearchSetup, TrialRun } from "../../../../src-shared/contract/evaluate.ts";
import type { RequestOf } from "../../../../src-shared/contract/index.ts";
import type { SearchTuning } from "../../../../src-shared/contract/library.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { describeSetup, differences } from "../../../../src-shared/evaluation.ts";
import type { Library } from "../../library/types.ts";
import type { Search } from "../../search/types.ts";
import { shuffled } from "../../support/seeded.ts";
import { inTurn, type Reporter } from "../reporter.ts";
import { latencyOf, mean } from "../scores/averages.ts";
import { scoreWithinBudget } from "../scores/retrieval.ts";
import type { Located } from "../sets/locate.ts";
import { compare, isBetter } from "./paired-test.ts";

/** With fewer, not even a win on every held-out question would be clear of chance by much. */
const FEWEST_QUESTIONS = 12;
const TEXT_BUDGET = 4000;
/** A change must gain this much to be kept, so that noise does not pile settings up. */
const MARGIN = 0.002;

type Request = Pick<RequestOf<"evaluation.trial">, "chunkTokens" | "semanticWeights" | "passages" | "reranker">;
type Outcome = Pick<TrialRun, "textBudget" | "questions" | "candidates" | "winner" | "heldOut" | "better">;

/** The halves follow from the questions' wording, so a trial that is run again can't draw luckier ones. */
export function split(questions: readonly Located[]): { choosing: Located[]; heldOut: Located[] } {
  const keyOf = ({ question, history }: Located): string => JSON.stringify([question.toLowerCase(), history]);
  const distinct = new Map(questions.filter(({ targets }) => targets.length > 0).map((each) => [keyOf(each), each]));
  if (distinct.size < FEWEST_QUESTIONS) {
    throw new FootnoteError(
      "invalid",
      `A trial needs ${FEWEST_QUESTIONS} different questions with evidence in this library, and these have ${distinct.size}. Add more; 50 or more are best.`,
    );
  }
  const order = shuffled([...distinct.values()], keyOf);
  const half = Math.floor(order.length / 2);
  return { choosing: order.slice(0, half), heldOut: order.slice(half) };
}

/** The changes to try, one kind after another. The reranker is slow, so it comes last. */
function stepsOf({ semanticWeights, passages, reranker }: Request, own: SearchTuning): SearchTuning[][] {
  return [
    // Of weights that tie, the first is kept, and an even one is the safest.
    semanticWeights
      .toSorted((a, b) => Math.abs(a - 0.5) - Math.abs(b - 0.5))
      .map((semanticWeight) => ({ semanticWeight })),
    passages.map((count) => ({ passages: count })),
    reranker ? [{ rerank: !own.rerank }] : [],
  ];
}

export async function runTrial(
  { library, search, usualPassages }: { library: Library; search: Search; usualPassages: number },
  questions: readonly Located[],
  request: Request,
  reporter: Reporter,
): Promise<Outcome> {
  const { signal, emit } = reporter;
  const { choosing, heldOut } = split(questions);
  const { chunking, tuning, embedder } = library.info();
  const own: SearchSetup = { chunking, tuning };
  const { windowTokens } = (await library.embedder()).spec;
  const sizes = new Set(request.chunkTokens.map((tokens) => Math.min(tokens, windowTokens)));
  sizes.delete(Math.min(chunking.tokens, windowTokens));
  const steps = stepsOf(request, tuning);
  const planned = (sizes.size + 1) * (steps.flat().length + 1);
  const candidates: Candidate[] = [];

  function measure(
    index: Library,
    setup: SearchSetup,
    asked: Located[],
    label: string,
  ): Promise<{ score: number; milliseconds: number }[]> {
    const limit = setup.tuning.passages ?? usualPassages;
    return inTurn(asked, label, reporter, async ({ question: query, history, targets }) => {
      const found = await search.find(
        index,
        { query, history, limit, mode: "hybrid" },
        { signal, tuning: setup.tuning },
      );
      return { score: scoreWithinBudget(found.results, targets, TEXT_BUDGET), milliseconds: found.timings.total ?? 0 };
    });
  }

  async function attempt(index: Library, setup: SearchSetup): Promise<Candidate> {
    const known = candidates.find((candidate) => differences(candidate, setup).length === 0);
    if (known) return known;
    const runs = await measure(
      index,
      setup,
      choosing,
      `Trying ${candidates.length + 1} of ${planned}: ${describeSetup(setup, own)}`,
    );
    const milliseconds = latencyOf(runs.map((run) => run.milliseconds)).median;
    const candidate = { ...setup, score: mean(runs.map(({ score }) => score)), milliseconds };
    candidates.push(candidate);
    return candidate;
  }

  async function bestOn(index: Library): Promise<Candidate> {
    let best = await attempt(index, { chunking: index.info().chunking, tuning });
    for (const changes of steps) {
      const start = best;
      for (const change of changes) {
        const tried = await attempt(index, { chunking: start.chunking, tuning: { ...start.tuning, ...change } });
        if (tried.score > best.score + MARGIN) best = tried;
      }
    }
    return best;
  }

  const heldOutScores = async (index: Library, setup: SearchSetup): Promise<number[]> =>
    (await measure(index, setup, heldOut, "Checking on the held-out questions")).map(({ score }) => score);

  let leader: { candidate: Candidate; heldOut?: number[] } = { candidate: await attempt(library, own) };
  // A scratch index is gone before the winner is known, so each leader's held-out scores are taken at once. They choose nothing.
  async function challenge(index: Library): Promise<void> {
    const candidate = await bestOn(index);
    if (candidate.score > leader.candidate.score + MARGIN)
      leader = { candidate, heldOut: await heldOutScores(index, candidate) };
  }

  await challenge(library);
  for (const tokens of sizes) {
    const onProgress = (done: number): void =>
      emit({ type: "progress", label: `Indexing a copy with ${tokens}-token passages`, done, total: 1 });
    onProgress(0);
    await library.withChunking({ tokens }, { signal, onProgress }, challenge);
  }

  const comparison = leader.heldOut && (await compare(await heldOutScores(library, own), leader.heldOut));
  const now = library.info();
  if (now.embedder !== embedder || differences(now, own).length > 0) {
    throw new FootnoteError("conflict", "The library's settings were changed during the trial. Run it again.");
  }
  return {
    textBudget: TEXT_BUDGET,
    questions: { choosing: choosing.length, heldOut: heldOut.length },
    candidates,
    winner: candidates.indexOf(leader.candidate),
    heldOut: comparison,
    better: comparison !== undefined && isBetter(comparison),
  };
}
