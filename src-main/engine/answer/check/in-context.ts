import { opensWithPronoun } from "../source-sentences.ts";
import { ENTAILED, type Inquiry } from "./entailment.ts";
import { hypothesisFor } from "./hypothesis.ts";
import type { SourceSentence } from "./source-index.ts";
import { FRAGMENT } from "./weigh.ts";

/** A claim that was confirmed, with what confirms it. */
export interface Confirmed {
  statement: string;
  cited: readonly SourceSentence[];
}

/** Nothing, for a claim that means the same without its context. */
export type InContext = "entailed" | "open" | "of-another" | undefined;

/** A longer one is a request, and no part of what the answer says. */
const LONGEST_QUESTION = 200;
const CONTRADICTED_AS_ANSWER = 0.8;
const LEAST_ENTAILED_AFTER_CLAIM = 0.25;

/** "Oregon." is true of any text that names it. So an answer that is only a fragment is read again after its question. */
export async function afterQuestion(
  question: string,
  cited: readonly SourceSentence[],
  inquiry: Inquiry,
): Promise<InContext> {
  const { claim, cover, workedOut, premises, checker, signal } = inquiry;
  if (cover.size > FRAGMENT || workedOut.length > 0 || question === "" || question.length > LONGEST_QUESTION)
    return undefined;
  const premise = premises.text(cited.concat(premises.forQuestion() ?? []));
  const { entails, contradicts } = await checker.judge(
    premise,
    `${question} ${hypothesisFor(claim, premise, [])}`,
    signal,
  );
  return entails >= ENTAILED ? "entailed" : contradicts >= CONTRADICTED_AS_ANSWER ? "of-another" : "open";
}

/** "It covers floods" is true of whatever does. So it is read again after the claim that says what "it" is. */
export async function afterClaim(
  last: Confirmed,
  cited: readonly SourceSentence[],
  inquiry: Inquiry,
): Promise<InContext> {
  const { claim, workedOut, premises, checker, signal } = inquiry;
  if (!opensWithPronoun(claim) || workedOut.length > 0) return undefined;
  const premise = `${premises.text([...last.cited, ...cited])} ${last.statement}`;
  const { entails } = await checker.judge(premise, `${last.statement} ${hypothesisFor(claim, premise, [])}`, signal);
  return entails >= ENTAILED ? "entailed" : entails < LEAST_ENTAILED_AFTER_CLAIM ? "of-another" : "open";
}
