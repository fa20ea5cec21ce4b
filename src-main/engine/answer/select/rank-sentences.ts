import { clip } from "../../../../src-shared/clip.ts";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { relevances } from "../../models/relevance.ts";
import type { Reranker } from "../../models/types.ts";
import { holds, type Time, timesIn } from "../../search/time/times.ts";
import { sum } from "../../support/lists.ts";
import { dateTerms } from "../../text/date-terms.ts";
import { dayAt, readDay } from "../../text/facts/days.ts";
import { blankOut } from "../../text/ranges.ts";
import { termSpans, terms } from "../../text/terms.ts";
import { words } from "../../text/words.ts";
import { contextOf } from "../excerpt.ts";
import { inWords } from "../rows.ts";
import { offersAnswerType } from "./question-shape.ts";
import { type PassageSentence, sentencesOf } from "./sentences.ts";

/** A sentence or row of the passages found, with how well it answers the question. */
export interface RankedSentence extends PassageSentence {
  /** The question's terms that it holds, with its headings and its table's caption. */
  matched: ReadonlySet<string>;
  /** The share of the question's words, by weight, that those are. */
  overlap: number;
  /** The same for it and its two neighbours. */
  nearby: number;
  /** The reranker's score: 0 is irrelevant and 1 relevant. Only the likeliest sentences get one. */
  relevance?: number;
  /** Whether a newer version of its file says it anew. */
  isReplaced?: boolean;
  score: number;
}

const RERANKED = 10;
/** Beside `overlap` and `relevance`, which weigh 1. The reranker counts shared words too, so they then weigh less. */
const WEIGHTS = { nearby: 0.3, behind: 0.5, answerType: 0.15, overlapRepeated: 0.7 };
/** What the words of the question before a follow-up weigh beside its own. */
const EARLIER_WORDS = 0.3;

/** Whether a sentence names a day of some time, or stands under one, or in a file of it. */
function isOfTime({ text, passage }: PassageSentence, { period, terms }: Time): boolean {
  const all = `${passage.headings.join("\n")}\n${text}`;
  const said = [...dateTerms(all, words(all)), ...termSpans(all)].some((term) => terms.includes(term.text));
  return said || (passage.date !== undefined && holds(period, readDay(passage.date.day, true) ?? 0));
}

/** Every sentence of the passages, best first, going by words alone. */
export function rankSentences(asked: string, passages: readonly SearchResult[], earlier = ""): RankedSentence[] {
  // A date counts as one word, however it is written.
  const times = timesIn(asked, dayAt(Date.now()));
  const timesOf = (sentence: PassageSentence): string[] =>
    times.flatMap((time) => (isOfTime(sentence, time) ? `@${time.start}` : []));
  const sentences = passages.flatMap((passage) => {
    const context = terms(contextOf(passage));
    return sentencesOf(passage).map((sentence) => ({
      sentence,
      terms: new Set([...terms(`${sentence.caption?.text ?? ""}\n${sentence.text}`), ...context, ...timesOf(sentence)]),
    }));
  });
  const own = new Set([
    ...terms(blankOut(asked, times).replace(/\bhow (?:many|much)\b/gi, "")),
    ...times.map(({ start }) => `@${start}`),
  ]);
  const wanted = [...new Set([...own, ...terms(earlier)])].map((term) => {
    const holders = sentences.filter((sentence) => sentence.terms.has(term)).length;
    return { term, weight: Math.log(1 + sentences.length / (1 + holders)) * (own.has(term) ? 1 : EARLIER_WORDS) };
  });
  const total = sum(wanted, ({ weight }) => weight) || 1;
  const heldBy = (some: typeof sentences): typeof wanted =>
    wanted.filter(({ term }) => some.some((sentence) => sentence.terms.has(term)));
  const shareIn = (some: typeof sentences): number => sum(heldBy(some), ({ weight }) => weight) / total;

  const ranked = sentences.map((each, at): RankedSentence => {
    const { passage, text } = each.sentence;
    const around = sentences.slice(Math.max(0, at - 1), at + 2).filter((other) => other.sentence.passage === passage);
    const [overlap, nearby] = [shareIn([each]), shareIn(around)];
    const behind = (passages[0]?.score ?? 0) - passage.score;
    const score =
      overlap + WEIGHTS.nearby * nearby - WEIGHTS.behind * behind + WEIGHTS.answerType * offersAnswerType(asked, text);
    return { ...each.sentence, matched: new Set(heldBy([each]).map(({ term }) => term)), overlap, nearby, score };
  });
  return ranked.sort((a, b) => b.score - a.score);
}

/** Has the reranker read the likeliest sentences. They stay ahead of the rest. */
export async function rerankSentences(
  asked: string,
  ranked: readonly RankedSentence[],
  reranker: Reranker,
  signal: AbortSignal,
): Promise<RankedSentence[]> {
  const likeliest = ranked.slice(0, RERANKED);
  const times = timesIn(asked, dayAt(Date.now()));
  const texts = likeliest.map(({ passage: { title, headings }, text, cells, lead, caption, matched }) => {
    // The reranker does not know that two spellings are one date.
    const when = times.filter(({ start }) => matched.has(`@${start}`)).map(({ start, end }) => asked.slice(start, end));
    const trail = [...new Set([title, ...headings.slice(-1), ...when.filter((each) => !text.includes(each))])]
      .map((name) => clip(name, 60))
      .join(", ");
    const before = lead ?? caption;
    return `${trail}: ${before ? `${clip(before.text, 200)} ` : ""}${inWords({ text, cells })}`;
  });
  const scores = await relevances(reranker, asked, texts, signal);
  const reranked = likeliest.map((each, at) => {
    const relevance = scores[at] ?? 0;
    return { ...each, relevance, score: each.score - WEIGHTS.overlapRepeated * each.overlap + relevance };
  });
  return [...reranked.sort((a, b) => b.score - a.score), ...ranked.slice(RERANKED)];
}
