import type { Reranker } from "./types.ts";

/** A reranker's scores on a scale that all of them share: 0 is irrelevant and 1 relevant. */
export async function relevances(
  reranker: Reranker,
  query: string,
  texts: string[],
  signal: AbortSignal,
): Promise<number[]> {
  const { irrelevant, relevant } = reranker.spec.score;
  const scores = await reranker.score(query, texts, signal);
  return scores.map((score) => (score - irrelevant) / (relevant - irrelevant));
}
