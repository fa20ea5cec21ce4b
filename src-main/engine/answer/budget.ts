import type { AnswerStyle, Effort } from "../../../src-shared/contract/answer.ts";
import { THOUGHT_TOKENS } from "../models/thinking.ts";
import type { Capacity } from "../models/types.ts";

/**
 * What a model may be given to read:
 * - `fact`: where one sentence clearly answers
 * - `cell`: the best sentences of one file, for one cell of a grid
 * - `passages`: the best of a search
 * - `file`: a named file, or its best parts. One that goes in whole is read once for all its follow-ups
 * - `summary`: files that are asked about as a whole, over as many prompts as it takes
 */
export type Portion = "fact" | "cell" | "passages" | "file" | "summary";

/** Every size of one answer, in tokens. */
export interface Budget extends Record<Portion, number> {
  /** The most sources that one prompt has room for. */
  prompt: number;
  history: number;
  reply: number;
  /** Set for a model that calls tools at random, and loses its way in a long prompt. Quotes may replace its words. */
  isSmall: boolean;
}

export interface Demand {
  effort: Effort;
  style: AnswerStyle;
  thinking?: boolean;
  /** The system prompt and the question. */
  fixedTokens: number;
  /** The last exchange, which a follow-up needs whole. Nothing at the start of a chat. */
  lastExchangeTokens: number;
}

/** At normal effort: how long a person waits for it, the least that is of use, and the most that still helps. */
const PORTIONS: Record<Portion, { seconds: number; least: number; most: number }> = {
  fact: { seconds: 2, least: 200, most: 4000 },
  cell: { seconds: 2, least: 400, most: 1500 },
  passages: { seconds: 10, least: 600, most: 7000 },
  file: { seconds: 20, least: 1200, most: 24_000 },
  summary: { seconds: 90, least: 1500, most: 100_000 },
};
const EFFORTS: Record<Effort, { time: number; size: number }> = {
  quick: { time: 0.25, size: 0.5 },
  normal: { time: 1, size: 1 },
  thorough: { time: 10, size: 4 },
};
const REPLY_TOKENS: Record<AnswerStyle, number> = { concise: 400, standard: 900, detailed: 2000, technical: 2000 };
/** Models that are sold as 2B are just above this. */
const SMALL_PARAMETERS = 1.8e9;
/** Of the context. */
const SHARES = { reply: 0.25, history: 0.3 };
const USUAL_HISTORY = 1200;
/** For the words around the sources and the question. */
const FRAME_TOKENS = 100;
/** The notes on the parts of a summary share half a prompt, and with fewer tokens each they say nothing. */
const LEAST_NOTE_TOKENS = 100;

/** Shares out the time and the context. Whatever the model, sources, history, thoughts and reply fit in it together. */
export function budgetFor({ contextTokens, readingSpeed, parameters }: Capacity, demand: Demand): Budget {
  const { effort, style, thinking, fixedTokens, lastExchangeTokens } = demand;
  const isSmall = parameters !== undefined && parameters < SMALL_PARAMETERS;
  // A translation of the last answer is longer than it.
  const wanted = Math.max(REPLY_TOKENS[style] / (isSmall ? 3 : 1), 2 * lastExchangeTokens);
  const reply = Math.floor(Math.min(wanted, contextTokens * SHARES.reply));
  const history =
    lastExchangeTokens && Math.floor(Math.min(USUAL_HISTORY + lastExchangeTokens, contextTokens * SHARES.history));
  const thoughts = thinking ? Math.floor(Math.min(THOUGHT_TOKENS, contextTokens * SHARES.reply)) : 0;
  const prompt = Math.max(0, contextTokens - reply - thoughts - history - fixedTokens - FRAME_TOKENS);

  function size(portion: Portion, room: number): number {
    const { seconds, least, most } = PORTIONS[portion];
    const { time, size } = EFFORTS[effort];
    const inTime = isSmall ? 0 : seconds * time * readingSpeed;
    return Math.floor(Math.min(room, most * size, Math.max(least * size, inTime)));
  }

  return {
    fact: size("fact", prompt),
    cell: size("cell", prompt),
    passages: size("passages", prompt),
    file: size("file", prompt),
    summary: size("summary", isSmall ? prompt : prompt * Math.max(1, Math.floor(prompt / 4 / LEAST_NOTE_TOKENS))),
    prompt,
    history,
    reply,
    isSmall,
  };
}
