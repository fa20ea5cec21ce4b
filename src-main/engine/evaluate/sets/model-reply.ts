import { terms } from "../../text/terms.ts";

const QUESTION = /^(?:\W*Question\W*:\W*?\s*)?(?<question>[^\n?？؟]{8,240}[?？؟])/iu;
const ANSWER = /Answer\W*:[\s*]*(?<answer>[^\n]+)/i;
/** Whoever searches has not seen the text. */
const POINTS_AT_THE_TEXT =
  /\b(?:(?:the|this) (?:fact|text|passage|sentence|document|statement|question)|according to the (?:above|given))\b/i;
const YES_OR_NO = /^(?:is|are|was|were|do|does|did|has|have|had|can|could|will|would)\b/i;
/** The least share of a question's terms that its passage must hold, and of an answer's that its fact must. */
const GROUNDED = 0.6;

/** The question in a model's reply, unless it is garbled. Where its short answer is missing or loosely worded, the fact stands in. */
export function readReply(
  reply: string,
  fact: string,
  context: string,
): { question: string; answer: string } | undefined {
  const question = QUESTION.exec(reply.trim())?.groups?.question?.replace(/^[\s*]+/, "");
  if (!question || POINTS_AT_THE_TEXT.test(question) || YES_OR_NO.test(question)) return undefined;
  const said = terms(question);
  const [asked, stated, around] = [new Set(said), new Set(terms(fact)), new Set(terms(context))];
  const heldBy = (holder: Set<string>): number => [...asked].filter((term) => holder.has(term)).length;
  const loops = asked.size < 0.7 * said.length;
  const strays = heldBy(stated) < 2 || heldBy(around) < GROUNDED * asked.size;
  const leavesNothingToFind = heldBy(stated) === stated.size;
  if (loops || strays || leavesNothingToFind) return undefined;
  const answer =
    ANSWER.exec(reply)
      ?.groups?.answer?.trim()
      .replace(/[.。]$/, "") ?? "";
  // A model that answers from elsewhere has asked what the fact does not say.
  const added = terms(answer).filter((term) => !asked.has(term));
  const borneOut = added.filter((term) => stated.has(term)).length;
  if (borneOut < GROUNDED * added.length) return undefined;
  return { question, answer: added.length > 0 && borneOut === added.length ? answer : fact };
}
