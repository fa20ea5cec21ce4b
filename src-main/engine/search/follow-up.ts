import type { Turn } from "../../../src-shared/contract/search.ts";
import { terms } from "../text/terms.ts";
import { isNumber, isYear, words } from "../text/words.ts";
import { isRequestWord } from "./query.ts";

/** What a question takes from the turns before it. */
export interface Conversation {
  /** The question, standing alone where it was only a fragment. */
  question: string;
  /** Whether its wording points back: a pronoun, "and…", or too few words to have a subject. */
  leans: boolean;
  /** Earlier questions, the latest first. */
  asked: string[];
  lastAnswer: string;
}

const TURNS = 3;
const LONGEST_TURN = 600;
const CONTINUES = /^\W*(?:and|but|or|also|so|then|what about|how about|same|und|et|y|e|а|и)(?!\p{L})[\s,]*/iu;
const POINTS_BACK = new Set(
  "it its they them their theirs he him his she her this these those that there one ones same such else other another more former latter".split(
    " ",
  ),
);

function tellingTerms(text: string): string[] {
  return terms(text).filter((term) => !isRequestWord(term));
}

/** "And for 2021?" after "What was the revenue in 2020?" asks for the revenue in 2021. */
function complete(fragment: string, previous: string): string {
  const years = words(fragment).filter((word) => isYear(word.text));
  const replaced = years.length > 0 ? words(previous).filter((word) => isYear(word.text)) : [];
  let kept = previous;
  for (const word of replaced.reverse()) kept = kept.slice(0, word.start) + years.at(-1)?.text + kept.slice(word.end);
  const saysMore = replaced.length === 0 || tellingTerms(fragment).some((term) => !/\d/.test(term) && term.length > 2);
  return saysMore ? `${kept} ${fragment}` : kept;
}

function standAlone(question: string, previous: string | undefined): string {
  const telling = tellingTerms(question);
  const isFragment =
    telling.every(isNumber) || (CONTINUES.test(question) && telling.some(isYear) && telling.length <= 4);
  return previous && isFragment ? complete(question, previous) : question;
}

export function readConversation(question: string, history: readonly Turn[] = []): Conversation {
  const recent = history.slice(-4 * TURNS).map(({ role, text }) => ({ role, text: text.slice(0, LONGEST_TURN) }));
  const asked: string[] = [];
  for (const { role, text } of recent) if (role === "user") asked.unshift(standAlone(text, asked[0]));
  const pointer = words(question).find((word) => POINTS_BACK.has(word.text));
  // Late in a question, a pronoun more likely means something in the question itself.
  const pointsBack = pointer !== undefined && tellingTerms(question.slice(0, pointer.start)).length <= 1;
  return {
    question: question.trim() && standAlone(question, asked[0]),
    leans: asked.length > 0 && (CONTINUES.test(question) || pointsBack || tellingTerms(question).length <= 1),
    asked: asked.slice(0, TURNS),
    lastAnswer: recent.findLast(({ role }) => role === "assistant")?.text ?? "",
  };
}
