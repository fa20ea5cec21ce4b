import { splitSentences } from "../../text/sentences.ts";
import { type TokenKind, tokenize } from "../check/tokens.ts";

const LONGEST_PLAIN = 200;
const OPEN_ENDED =
  /^\W*(?:please )?(?:explain|describe|discuss|list|outline|compare|summari[sz]e|tell me|give me|calculate|how (?:do|can|should) (?:i|we|you)|how to|what are (?:all|the steps))\b|\b(?:differences?|pros and cons)\b|\band (?:who|what|when|where|why|how)\b/i;

/** Whether a question asks for one fact, which one sentence could hold. */
export function isPlain(question: string): boolean {
  return (
    question.length <= LONGEST_PLAIN &&
    splitSentences(question).length === 1 &&
    !/;|\?.*\?/.test(question) &&
    !OPEN_ENDED.test(question)
  );
}

/** What kind of word an English question asks for. */
const WANTED: [RegExp, TokenKind[]][] = [
  [/^\W*when\b|\bwhen\W*$|\b(?:what|which) (?:year|date|day|month|century|decade)/i, ["number", "date"]],
  [/\bhow (?:many|much|long|old|far|wide|big|large|high|tall)\b|\bwhat (?:percent|number|amount)/i, ["number"]],
  [/^\W*(?:who|whom|whose|where)\b|\bname of\b/i, ["name"]],
];

/** 1 if a sentence has a new date for a "when", a number for a "how many" or a name for a "who", -1 if it lacks it, and 0 for other questions. */
export function offersAnswerType(question: string, sentence: string): number {
  const kinds = WANTED.find(([pattern]) => pattern.test(question))?.[1];
  if (!kinds) return 0;
  const known = new Set(tokenize(question).map(({ key }) => key));
  return tokenize(sentence).some(
    ({ key, kind }) => kinds.includes(kind === "opener" ? "name" : kind) && !known.has(key),
  )
    ? 1
    : -1;
}
