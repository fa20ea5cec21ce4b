import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import type { Reranker } from "../../models/types.ts";
import { terms } from "../../text/terms.ts";
import { contextOf, type Excerpt } from "../citations.ts";
import { quotableSentences } from "../source-sentences.ts";
import { readable } from "../write/compose.ts";

/** A sentence or row of the passages found, with how well it answers the question. */
export interface Evidence extends Excerpt {
  text: string;
  /** The share of the question's words, by weight, that it holds with its headings. */
  overlap: number;
  /** The reranker's score, from 0 for irrelevant to 1 for relevant and beyond. Only the likeliest sentences get one. */
  relevance?: number;
  score: number;
}

const RERANKED = 14;

export async function rankEvidence(
  focus: string,
  sources: readonly SearchResult[],
  reranker: Reranker | undefined,
  signal: AbortSignal,
): Promise<Evidence[]> {
  const sentences = sources.flatMap((passage, source) =>
    quotableSentences(passage.text).map((sentence) => ({
      ...sentence,
      source,
      passage,
      terms: new Set(terms(`${sentence.text}\n${contextOf(passage)}`)),
    })),
  );
  const asked = [...new Set(terms(focus))].map((term) => ({
    term,
    weight: Math.log(1 + sentences.length / (1 + sentences.filter((each) => each.terms.has(term)).length)),
  }));
  const total = asked.reduce((sum, { weight }) => sum + weight, 0) || 1;
  const evidence = sentences
    .map(({ source, start, end, text, terms: own }): Evidence => {
      const overlap = asked.reduce((sum, { term, weight }) => sum + (own.has(term) ? weight : 0), 0) / total;
      return { source, start, end, text, overlap, score: overlap + 0.3 / (1 + source) };
    })
    .sort((a, b) => b.score - a.score);
  if (!reranker) return evidence;
  const likeliest = evidence.slice(0, RERANKED);
  const scores = await reranker.score(
    focus,
    likeliest.map(({ source, text }) => `${sources[source]?.title}: ${readable(text, sources[source]?.columns)}`),
    signal,
  );
  const { irrelevant, relevant } = reranker.spec.score;
  likeliest.forEach((each, at) => {
    each.relevance = ((scores[at] ?? irrelevant) - irrelevant) / (relevant - irrelevant);
    each.score += each.relevance + 2;
  });
  return evidence.sort((a, b) => b.score - a.score);
}
