import { clip } from "../../../../src-shared/clip.ts";
import type { Turn } from "../../../../src-shared/contract/search.ts";
import type { ChatModel } from "../../models/types.ts";
import { splitSentences } from "../../text/sentences.ts";
import { plainText } from "../markdown.ts";

/** A chat template's own tokens around each turn. */
const TURN_TOKENS = 8;
/** Exchanges leave the verbatim part this many at a time, so that the prompt's start stays cached in between. */
const STEP = 2;
const SUMMARY_SHARE = 0.35;
const SUMMARY_LINES = 40;

interface Round {
  asked: string;
  answered: string;
}

export interface Conversation {
  /** What came before `turns`, a line for each exchange. */
  summary: string;
  /** The user's and the assistant's by turns, which is all that some chat templates accept. */
  turns: Turn[];
}

function toRounds(history: readonly Turn[]): Round[] {
  const rounds: Round[] = [];
  for (const { role, text } of history) {
    const last = rounds.at(-1);
    if (role === "user") rounds.push({ asked: text, answered: "" });
    else if (last) last.answered = `${last.answered}\n${text}`.trim();
  }
  return rounds.map((round) => ({ asked: round.asked, answered: round.answered || "(No answer.)" }));
}

/** The question and the answer's opening. No model words it, so it costs no wait and can invent nothing. */
function gist({ asked, answered }: Round): string {
  const opening = splitSentences(plainText(answered.slice(0, 1000)))[0]?.text ?? "";
  return `- ${clip(asked.slice(0, 1000), 100)} → ${clip(opening, 140)}`;
}

/** How many of the last costs fit in a budget. */
function lastThatFit(costs: readonly number[], budget: number): number {
  let left = budget;
  const tooMuch = costs.findLastIndex((cost) => {
    left -= cost;
    return left < 0;
  });
  return costs.length - 1 - tooMuch;
}

/** Fits a history of any length in `budget` tokens: the last exchanges whole, and the gist of those before. */
export async function fitConversation(
  history: readonly Turn[],
  budget: number,
  model: ChatModel,
): Promise<Conversation> {
  const rounds = toRounds(history);
  if (rounds.length === 0) return { summary: "", turns: [] };
  const recent = rounds.slice(Math.max(0, Math.floor(rounds.length / STEP) - 1) * STEP);
  const costs = await model.countTokens(recent.map(({ asked, answered }) => `${asked}\n${answered}`));
  const kept = lastThatFit(
    costs.map((cost) => cost + 2 * TURN_TOKENS),
    budget * (1 - SUMMARY_SHARE),
  );

  const lines = rounds
    .slice(0, rounds.length - kept)
    .slice(-SUMMARY_LINES)
    .map(gist);
  const lineCosts = await model.countTokens(lines.map((line) => `${line}\n`));
  return {
    summary: lines.slice(lines.length - lastThatFit(lineCosts, budget * SUMMARY_SHARE)).join("\n"),
    turns: rounds.slice(rounds.length - kept).flatMap(({ asked, answered }): Turn[] => [
      { role: "user", text: asked },
      { role: "assistant", text: answered },
    ]),
  };
}
