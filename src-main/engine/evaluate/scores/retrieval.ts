import type { RetrievalScores } from "../../../../src-shared/contract/evaluate.ts";
import { mean, sum } from "./averages.ts";
import { finding, type Shown, type Target, touches } from "./finding.ts";

/** In the budgeted score, reading this many characters costs as much as one rank does in nDCG. */
const CHARACTERS_PER_RANK = 1000;

function discount(rank: number): number {
  return 1 / Math.log2(rank + 1);
}

/** The scores of one search, whose first `limit` results are judged. There must be a target. */
export function scoreRetrieval(
  all: readonly Shown[],
  targets: readonly Target[],
  limit: number,
): RetrievalScores & { rank?: number } {
  const results = all.slice(0, limit);
  const found = targets.flatMap((target) => {
    const rank = finding(results, target)?.rank;
    return rank ? [{ target, rank }] : [];
  });
  const ranks = found.map(({ rank }) => rank);
  const rank = ranks.length > 0 ? Math.min(...ranks) : undefined;
  const ideal = sum(targets.slice(0, limit).map((_, at) => discount(at + 1)));
  return {
    rank,
    hitRate: rank ? 1 : 0,
    precision: results.filter((result) => found.some(({ target }) => touches(result, target))).length / limit,
    recall: found.length / targets.length,
    mrr: rank ? 1 / rank : 0,
    // One passage can hold several pieces of evidence, which is as good as it gets.
    ndcg: Math.min(1, sum(ranks.map(discount)) / ideal),
  };
}

/** Goes by characters read, not by ranks, so that larger or more passages buy nothing. */
export function scoreWithinBudget(results: readonly Shown[], targets: readonly Target[], budget: number): number {
  return mean(
    targets.map((target) => {
      const read = finding(results, target)?.read;
      return read === undefined || read > budget ? 0 : discount(1 + read / CHARACTERS_PER_RANK);
    }),
  );
}
