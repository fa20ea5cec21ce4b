import type { Reranker } from "../models/types.ts";
import type { Candidate } from "./candidate.ts";
import { WEIGHTS } from "./weights.ts";

const DEPTH = 10;

/** Mixes the cross-encoder's opinion into the scores of the best candidates, which stay ahead of the rest. */
export async function rerank(
  reranker: Reranker,
  query: string,
  candidates: readonly Candidate[],
  signal?: AbortSignal,
): Promise<Candidate[]> {
  const top = candidates.slice(0, DEPTH);
  const texts = top.map(({ passage }) =>
    [...passage.headings.slice(-1).filter((heading) => !passage.text.includes(heading)), passage.text].join("\n"),
  );
  const scores = await reranker.score(query, texts, signal);
  const lowest = Math.min(...scores);
  const range = reranker.spec.score.relevant - reranker.spec.score.irrelevant;
  const reranked = top.map((candidate, at) => {
    const score = scores[at] ?? lowest;
    return {
      ...candidate,
      score: candidate.score + (WEIGHTS.rerank * (score - lowest)) / range,
      scores: { ...candidate.scores, rerank: score },
    };
  });
  return [...reranked.sort((a, b) => b.score - a.score), ...candidates.slice(DEPTH)];
}
