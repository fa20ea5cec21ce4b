import { splitSentences } from "../../text/sentences.ts";
import { stem } from "../../text/stems.ts";
import { isNegation } from "../../text/stop-words.ts";
import { terms } from "../../text/terms.ts";
import { type TokenKind, tokenize } from "../check/tokens.ts";
import { DENIALS } from "../check/vocabulary.ts";
import { type Shape, wantedBy } from "../extract/wanted.ts";

const LONGEST_PLAIN = 200;
const OPEN_ENDED =
  /^\W*(?:please )?(?:explain|describe|discuss|list|outline|compare|summari[sz]e|tell me|give me|calculate|how (?:do|can|should) (?:i|we|you)|how to|what are (?:all|the steps))\b|\b(?:differences?|pros and cons)\b|\band (?:who|what|when|where|why|how)\b|^what (?:are|were) (?:\S+ ){1,4}and /i;

const OPPOSITES =
  `most/least, more/less, more/fewer, first/last, before/after, largest/smallest, larger/smaller, biggest/smallest,
  highest/lowest, higher/lower, high/low, maximum/minimum, best/worst, oldest/youngest, earliest/latest, early/late,
  longest/shortest, major/minor, increase/decrease, rise/fall, gain/lose, win/lose, won/lost, open/close,
  buy/sell, import/export, accept/reject, support/oppose, allow/forbid, include/exclude, add/remove, succeed/fail,
  north/south, east/west, northern/southern, eastern/western, inside/outside, internal/external, above/below, strong/weak`
    .split(",")
    .map((pair) => pair.trim().split("/").map(stem));

/** Whether a question asks for the reverse of what a sentence says: by a "not" that it lacks, or "least" for its "most". */
export function asksTheReverse(question: string, sentence: string): boolean {
  const [asked, said] = [question, sentence].map(
    (text) => new Set(terms(text).map((term) => (term === "non" || isNegation(term) ? "not" : term))),
  );
  if (!asked || !said) return false;
  // "Is it not allowed?" is answered by "It is allowed".
  const wantsWhatIsNot = asked.has("not") && /^\W*(?:what|which|who|where)\b/i.test(question);
  if (wantsWhatIsNot && !said.has("not") && ![...said].some((term) => DENIALS.has(term))) return true;
  const reverses = (one = "", other = ""): boolean =>
    asked.has(one) && !asked.has(other) && said.has(other) && !said.has(one);
  return OPPOSITES.some(([one, other]) => reverses(one, other) || reverses(other, one));
}

/** Whether a question asks for one fact, which one sentence could hold. */
export function isPlain(question: string): boolean {
  return (
    question.length <= LONGEST_PLAIN &&
    splitSentences(question).length === 1 &&
    !/;|\?.*\?/.test(question) &&
    !OPEN_ENDED.test(question)
  );
}

const OF_A_WHOLE =
  /\b(?:all|total|overall|altogether|average|most|least|fewest|(?:high|low|larg|small|long|short|old|new|cheap|lat|bigg|earli)est|best|worst)\b/gi;

export function wantsDate(question: string): boolean {
  return wantedBy({ question }).shape === "date";
}

/** The words with which a question asks about all of something. */
export function wordsOfAWhole(question: string): string[] {
  return question.replace(/\bat (?:least|most|all)\b/gi, "").match(OF_A_WHOLE) ?? [];
}

const KINDS_WANTED: Partial<Record<Shape, TokenKind[]>> = {
  date: ["number", "date"],
  number: ["number"],
  period: ["number"],
  amount: ["number"],
  name: ["name"],
};

/** 1 if a sentence has a new date for a "when", a number for a "how many" or a name for a "who", -1 if it lacks it, and 0 for other questions. */
export function offersAnswerType(question: string, sentence: string): number {
  const kinds = KINDS_WANTED[wantedBy({ question }).shape];
  if (!kinds) return 0;
  const known = new Set(tokenize(question).map(({ key }) => key));
  return tokenize(sentence).some(
    ({ key, kind }) => kinds.includes(kind === "opener" ? "name" : kind) && !known.has(key),
  )
    ? 1
    : -1;
}
