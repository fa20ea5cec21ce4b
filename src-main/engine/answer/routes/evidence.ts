import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import type { Reranker } from "../../models/types.ts";
import { terms } from "../../text/terms.ts";
import { contextOf, type Excerpt, readable } from "../citations.ts";
import { clip } from "../clip.ts";
import { isLabel, quotableSentences } from "../source-sentences.ts";
import { offersAnswerType } from "./question-shape.ts";

/** A sentence or row of the passages found, with how well it answers the question. */
export interface Evidence extends Excerpt {
  text: string;
  /** The sentence before it, where it leans on that one: "It was sold in 1990." */
  lead?: Excerpt & { text: string };
  /** The share of the question's words, by weight, that it holds with its headings. */
  overlap: number;
  /** The same for it and its two neighbours. */
  nearby: number;
  /** The reranker's score: 0 is irrelevant and 1 relevant. Only the likeliest sentences get one. */
  relevance?: number;
  score: number;
}

const RERANKED = 10;
/** Beside `overlap` and `relevance`, which weigh 1. The reranker counts shared words too, so they then weigh less. */
const WEIGHTS = { nearby: 0.3, behind: 0.5, answerType: 0.15, overlapRepeated: 0.7 };
/** What the words of the question before a follow-up weigh beside its own. */
const EARLIER_WORDS = 0.3;
const POINTS_BACK = /^(?:\S+ ){0,4}?(?:he|she|it|they|his|her|its|their|this|these|those|such)\b/i;

/** Every sentence of the passages, best first, going by words alone. */
export function findEvidence(asked: string, sources: readonly SearchResult[], earlier = ""): Evidence[] {
  const sentences = sources.flatMap((passage, source) => {
    const context = terms(contextOf(passage));
    const all = quotableSentences(passage.text);
    const body = all.filter(({ text }) => !isLabel(text, passage));
    return (body.length > 0 ? body : all).map((sentence) => ({
      ...sentence,
      source,
      terms: new Set([...terms(sentence.text), ...context]),
    }));
  });
  const own = new Set(terms(asked.replace(/\bhow (?:many|much)\b/gi, "")));
  const wanted = [...new Set([...own, ...terms(earlier)])].map((term) => {
    const holders = sentences.filter((sentence) => sentence.terms.has(term)).length;
    return { term, weight: Math.log(1 + sentences.length / (1 + holders)) * (own.has(term) ? 1 : EARLIER_WORDS) };
  });
  const total = wanted.reduce((sum, { weight }) => sum + weight, 0) || 1;
  const shareIn = (some: typeof sentences): number =>
    wanted.reduce(
      (sum, { term, weight }) => sum + (some.some((sentence) => sentence.terms.has(term)) ? weight : 0),
      0,
    ) / total;

  const evidence = sentences.map((sentence, at): Evidence => {
    const { source, start, end, text } = sentence;
    const around = sentences.slice(Math.max(0, at - 1), at + 2).filter((other) => other.source === source);
    const [overlap, nearby] = [shareIn([sentence]), shareIn(around)];
    const [before] = around;
    const lead =
      before && before !== sentence && POINTS_BACK.test(text)
        ? { source, start: before.start, end: before.end, text: before.text }
        : undefined;
    const behind = (sources[0]?.score ?? 0) - (sources[source]?.score ?? 0);
    const score =
      overlap + WEIGHTS.nearby * nearby - WEIGHTS.behind * behind + WEIGHTS.answerType * offersAnswerType(asked, text);
    return { source, start, end, text, lead, overlap, nearby, score };
  });
  return evidence.sort((a, b) => b.score - a.score);
}

/** Has the reranker read the likeliest sentences. They stay ahead of the rest. */
export async function rerankEvidence(
  asked: string,
  evidence: readonly Evidence[],
  sources: readonly SearchResult[],
  reranker: Reranker,
  signal: AbortSignal,
): Promise<Evidence[]> {
  const likeliest = evidence.slice(0, RERANKED);
  const texts = likeliest.map(({ source, text, lead }) => {
    const { title = "", headings = [], columns } = sources[source] ?? {};
    const trail = [...new Set([title, ...headings.slice(-1)])].map((name) => clip(name, 60)).join(", ");
    return `${trail}: ${lead ? `${clip(lead.text, 200)} ` : ""}${readable(text, columns)}`;
  });
  const scores = await reranker.score(asked, texts, signal);
  const { irrelevant, relevant } = reranker.spec.score;
  const reranked = likeliest.map((each, at) => {
    const relevance = ((scores[at] ?? irrelevant) - irrelevant) / (relevant - irrelevant);
    return { ...each, relevance, score: each.score - WEIGHTS.overlapRepeated * each.overlap + relevance };
  });
  return [...reranked.sort((a, b) => b.score - a.score), ...evidence.slice(RERANKED)];
}
