import type { Conversation } from "../../../tables/understand/subjects.ts";
import { readWrittenDay } from "../../../text/facts/days.ts";
import { lastAnswerOf, type Question } from "../../question.ts";

const QUESTIONS_RECALLED = 3;
/** Longer texts are pasted, and name values by chance. */
const LONGEST_TEXT = 600;

/** As much of a question and its chat as the tables' process needs. */
export function conversationOf(question: Question): Conversation {
  const { text, history, today } = question;
  const asked = history.filter(({ role }) => role === "user").slice(-QUESTIONS_RECALLED);
  return {
    text: text.slice(-LONGEST_TEXT),
    earlier: asked.reverse().map((turn) => turn.text.slice(-LONGEST_TEXT)),
    lastAnswer: lastAnswerOf(question).slice(0, LONGEST_TEXT),
    today: readWrittenDay(today)?.dayFirst ?? 0,
  };
}
