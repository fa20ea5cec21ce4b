import type { EmbedderSpec } from "../models/types.ts";
import { terms } from "../text/terms.ts";
import type { Conversation } from "./follow-up.ts";
import { type Query, weighTerms, withTerms } from "./query.ts";
import type { Retrieval } from "./retrieve.ts";
import { dot, mix } from "./vectors.ts";
import { WEIGHTS } from "./weights.ts";

/** Gives no vector where the search goes by keywords alone. */
export type EmbedQuery = (text: string) => Promise<Float32Array | undefined>;

/** Embeds each text once, so that a vector can be asked for before it is sure to be needed. */
export function embeddingOnce(embed: EmbedQuery): EmbedQuery {
  const vectors = new Map<string, ReturnType<EmbedQuery>>();
  return (text) => {
    const vector = vectors.get(text) ?? embed(text);
    vectors.set(text, vector);
    // Its failure reaches whoever waits for it, and may find nobody waiting.
    void Promise.allSettled([vector]);
    return vector;
  };
}

/** From 0 for a change of subject to 1, which is reached halfway to the cosine of a question and its answer. */
function continuity(
  own: Float32Array,
  past: Float32Array,
  { similarity: { unrelated, related } }: EmbedderSpec,
): number {
  return Math.max(0, Math.min(1, (2 * (dot(own, past) - unrelated)) / (related - unrelated)));
}

/** "What did it find at Titan?" goes on from a question about Jupiter, but should not find Jupiter again. */
function newNames(question: string, earlier: string): string[] {
  const known = new Set(terms(earlier));
  const names = question.match(/(?<=\p{L} )\p{Lu}\p{L}+/gu) ?? [];
  return terms(names.join(" ")).filter((term) => !known.has(term));
}

/** A query's terms and its vector, with as much of the earlier turns as it calls for. */
export async function inContext(
  query: Query,
  { leans, asked, lastAnswer }: Conversation,
  embed: EmbedQuery,
  spec: EmbedderSpec,
): Promise<Pick<Retrieval, "query" | "meaning" | "newNames">> {
  if (asked.length === 0) return { query, meaning: embed(query.text) };
  const earlier = `${asked[0]} ${lastAnswer}`;
  const [own, past] = await Promise.all([embed(query.text), embed(earlier)]);
  const share = WEIGHTS.history * (leans ? 1 : own && past ? continuity(own, past, spec) : 0);
  if (share === 0) return { query, meaning: Promise.resolve(own) };
  const withQuestions = withTerms(query, weighTerms(terms(asked.slice(0, 2).join(" "))), share);
  return {
    query: withTerms(withQuestions, weighTerms(terms(lastAnswer)), share * WEIGHTS.lastAnswer),
    newNames: newNames(query.text, earlier),
    meaning: Promise.resolve(own && past ? mix(own, past, share) : own),
  };
}
