import { chanceBy, type Logistic } from "../../support/logistic.ts";
import type { BestAnswer } from "../evidence.ts";
import type { Judgement } from "./judge.ts";
import { asksTheReverse, offersAnswerType } from "./question-shape.ts";

/** Of the sentence that fits a question best. */
export interface Signs {
  /** The reranker's score. */
  relevance: number;
  /** The share of the question's words that it holds. */
  overlap: number;
  /** How far it is ahead of the next. */
  lead: number;
  /** Whether it has the kind of word that is asked for, from -1 to 1. */
  answerType: number;
  /** 1 if the question asks for the reverse. */
  reversed: number;
}

/** From `npm run fit -- sureness`. */
const SURENESS: Logistic<keyof Signs> = {
  bias: -2.36,
  weights: { relevance: 1.99, overlap: 0.81, lead: 0.71, answerType: 0.43, reversed: -2.54 },
};
export const SURE = 0.67;
const MOST_LEAD = 1.5;

/** Nothing where the reranker had no say. */
export function surenessSigns({ asked, ranked }: Judgement): Signs | undefined {
  const [best, next] = ranked;
  if (best?.relevance === undefined) return undefined;
  return {
    relevance: best.relevance,
    overlap: best.overlap,
    lead: Math.min(MOST_LEAD, next ? best.score - next.score : MOST_LEAD),
    answerType: offersAnswerType(asked, best.text),
    reversed: Number(asksTheReverse(asked, best.text)),
  };
}

export function bestAnswer(judgement: Judgement): BestAnswer | undefined {
  const [best] = judgement.ranked;
  const signs = surenessSigns(judgement);
  // Without the reranker, only a sentence that holds all of the question's words is sure.
  return best && { excerpt: best, sureness: signs ? chanceBy(SURENESS, signs) : Number(best.overlap > 0.99) };
}
