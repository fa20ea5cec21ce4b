import type { EmbedderSpec } from "../models/types.ts";
import { terms } from "../text/terms.ts";
import type { Conversation } from "./follow-up.ts";
import { type Query, weighTerms, withTerms } from "./query.ts";
import type { Retrieval } from "./retrieve.ts";
import { dot, mix } from "./vectors.ts";
import { WEIGHTS } from "./weights.ts";

/** Gives no vectors where the search goes by keywords alone. */
export type EmbedQueries = (texts: string[]) => Promise<Float32Array[]>;

/** A query's terms and its vector, with as much of the earlier turns as it calls for. */
export async function inContext(
  query: Query,
  { leans, asked, lastAnswer }: Conversation,
  embed: EmbedQueries,
  { similarity }: EmbedderSpec,
): Promise<Pick<Retrieval, "query" | "meaning">> {
  if (asked.length === 0) return { query, meaning: embed([query.text]).then(([vector]) => vector) };
  const earlier = `${asked[0]} ${lastAnswer}`;
  const [own, past] = await embed([query.text, earlier]);
  const related =
    own && past ? (dot(own, past) - similarity.unrelated) / (similarity.related - similarity.unrelated) : 0;
  const share = leans ? WEIGHTS.history : WEIGHTS.looseHistory * Math.max(0, Math.min(1, related * 2));
  const withQuestions = withTerms(query, weighTerms(terms(asked.slice(0, 2).join(" "))), share);
  return {
    query: withTerms(withQuestions, weighTerms(terms(lastAnswer)), share * WEIGHTS.answerShare),
    meaning: Promise.resolve(own && past && mix(own, past, share * WEIGHTS.vecShare)),
  };
}
