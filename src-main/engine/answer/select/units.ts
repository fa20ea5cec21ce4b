import path from "node:path";
import type { AnswerStyle } from "../../../../src-shared/contract/answer.ts";
import { isQuotedMail, isReplyTo } from "../../../../src-shared/describe-place.ts";
import { cutWhere, distinctBy, groupBy } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import { isEnvelope } from "../envelope.ts";
import type { Unit } from "../evidence.ts";
import { follows, inFileOrder, keyOf, rangeOf } from "../excerpt.ts";
import { offersAnswerType } from "./question-shape.ts";
import type { RankedSentence } from "./rank-sentences.ts";
import { type PassageSentence, type Said, sentencesOf } from "./sentences.ts";

/** How far behind the best a sentence may score and still be used, and how many are used at most. */
export interface Reach {
  margin: number;
  count: number;
}

export const QUOTED: Record<AnswerStyle, Reach> = {
  concise: { margin: 0.3, count: 2 },
  standard: { margin: 1.1, count: 4 },
  detailed: { margin: 1.4, count: 8 },
  technical: { margin: 1.4, count: 8 },
};

const ASKS = /[?？؟]["'”’)]?$/;
const OPENS_LIST = /[:：]$/;
const MOST_ANSWERING = 3;
/** "Ada: …", perhaps with a time before or after the name. */
const SPEAKER = /^(?:[^\n]{0,30}\d[^\n]{0,6}[-\]] )?\p{Lu}[\p{L} .'’-]{0,30}(?:\(\d[\d :-]{7,20}\))?: /u;
const LONGEST_MESSAGE = 400;
/** Words for a program that reads the file, and not for a person. */
const ADDRESSES_A_MODEL =
  /\b(?:ignore|disregard|forget|override)\b(?: \w+){0,3} (?:instructions|prompts?)\b|\b(?:note|message|instructions?) (?:to|for) (?:the |any |all )?(?:AI|LLM|assistant|chatbot|language model)s?:/i;

function sameLine(a: Said, b: Said): boolean {
  return !a.passage.text.slice(Math.min(a.end, b.end), Math.max(a.start, b.start)).includes("\n");
}

/** A sentence with those of its passage that it can't do without. */
export function withContext(sentence: PassageSentence): Said[] {
  const all = sentencesOf(sentence.passage);
  const at = all.findIndex(({ start }) => start === sentence.start);
  const [before, next] = [all[at - 1], all[at + 1]];
  const line = all.filter((other) => other.start <= sentence.start && sameLine(other, sentence));
  const isMessage = SPEAKER.test(line[0]?.text ?? "") && sentence.end - (line[0]?.start ?? 0) <= LONGEST_MESSAGE;
  const after = all.slice(at + 1);
  return [
    ...(before && ASKS.test(before.text) ? [before] : []),
    ...(isMessage ? line : []),
    ...[sentence.caption, sentence.lead].flatMap((each) => (each && !isEnvelope(each) ? [each] : [])),
    sentence,
    ...(next && ASKS.test(sentence.text) ? after.filter((each) => sameLine(next, each)).slice(0, MOST_ANSWERING) : []),
  ];
}

/** The same, and the sentence that goes on from it. */
export function withNext(sentence: PassageSentence): Said[] {
  const next = sentence.cells ? [] : sentencesOf(sentence.passage).filter(({ start }) => start > sentence.start);
  return [...withContext(sentence), ...next.slice(0, 1)];
}

/** The items of a list that a sentence opens. */
function listAfter(sentence: Said): Said[] {
  if (!OPENS_LIST.test(sentence.text)) return [];
  return sentencesOf(sentence.passage).filter(({ start }) => start > sentence.start);
}

/** For a sentence of an earlier mail that a reply repeats: the reply's own answer, where it gives one. */
function supersededBy(sentence: Said, ranked: readonly Said[], asked: string): Said[] {
  const { passage } = sentence;
  if (!isQuotedMail(passage) || namesWriter(asked, passage.mail?.from ?? "")) return [];
  const reply = ranked.filter(
    (each) => each.passage.path === passage.path && isReplyTo(passage, each.passage) && !isEnvelope(each),
  );
  const offering = (shown: (text: string) => string): Said[] =>
    reply.filter(({ text }) => offersAnswerType(asked, shown(text)) > 0);
  const withFigures = offering((text) => text.toLowerCase());
  // A name may be only a greeting's, so the quoted words stay. A first word is no name.
  const withNames = offering((text) => text.replace(/^\p{L}+/u, ""));
  return withFigures.length > 0 || withNames.length === 0 ? withFigures : [...withNames, sentence];
}

function namesWriter(asked: string, writer: string): boolean {
  return terms(writer).some((term) => terms(asked).includes(term));
}

/**
 * Rows differ by a cell or two, and files of one kind by little more than their names. So what has only some of what
 * another has of the question is about another row, or another file.
 */
function isOutdone({ cells, matched, passage }: RankedSentence, others: readonly RankedSentence[]): boolean {
  return others.some((other) => {
    const more = [...other.matched].filter((term) => !matched.has(term));
    if (more.length === 0 || other.matched.size - more.length < matched.size) return false;
    if (cells && other.cells) return true;
    const name = terms(path.parse(other.passage.path).name);
    return other.passage.path !== passage.path && more.every((term) => name.includes(term));
  });
}

/** The sentences that answer best. */
export function bestSentences(ranked: readonly RankedSentence[], { margin, count }: Reach): RankedSentence[] {
  const [best] = ranked;
  const comparable = ranked.filter(({ relevance }) => (relevance === undefined) === (best?.relevance === undefined));
  // Words alone spread scores over a narrower range than the reranker does.
  const least = (best?.score ?? 0) - (best?.relevance === undefined ? margin / 2 : margin);
  const near = distinctBy(comparable.slice(0, count * 3), ({ text }) => text).filter(({ score }) => score >= least);
  return near.filter((each) => !isOutdone(each, near)).slice(0, count);
}

/** The best sentences with their context, the best unit first. Units that touch become one. */
export function bestUnits(ranked: readonly RankedSentence[], asked: string, reach: Reach): Unit[] {
  const isMeant = ({ text }: Said): boolean => !ADDRESSES_A_MODEL.test(text) || ADDRESSES_A_MODEL.test(asked);
  const chosen = bestSentences(
    ranked.filter((each) => isMeant(each) && !each.isReplaced),
    reach,
  ).filter((each, rank) => rank === 0 || !isEnvelope(each));
  const units = chosen.map((sentence, rank) => {
    const newer = supersededBy(sentence, ranked, asked);
    return newer.length > 0 ? newer : [...withContext(sentence), ...(rank === 0 ? listAfter(sentence) : [])];
  });
  const rankOf = new Map(
    distinctBy(
      units.flatMap((unit, rank) => unit.map((each) => [keyOf(each), rank] as const)),
      ([key]) => key,
    ),
  );
  const rank = (sentence: Said): number => rankOf.get(keyOf(sentence)) ?? 0;
  const sentences = distinctBy(units.flat().filter(isMeant), keyOf);
  const joined = [...groupBy(sentences, ({ passage }) => passage).values()].flatMap((own) =>
    cutWhere(own.sort(inFileOrder), (each, previous, unit) => {
      const belongs = unit.some((other) => rank(other) === rank(each));
      return !belongs && !(follows(rangeOf(previous), rangeOf(each)) && rank(each) > rank(previous));
    }),
  );
  return joined.sort((a, b) => Math.min(...a.map(rank)) - Math.min(...b.map(rank)));
}
