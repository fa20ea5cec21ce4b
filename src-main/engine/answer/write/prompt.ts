import type { AnswerStyle } from "../../../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { ChatModel, GenerateRequest } from "../../models/types.ts";
import type { Excerpt } from "../citations.ts";
import { clip } from "../clip.ts";
import type { Question } from "../draft.ts";
import { fitConversation, TURN_TOKENS } from "./conversation.ts";

const ROLE =
  "Answer the question from the sources alone, in the language of the question. If they do not answer it, say so.";

const STYLES: Record<AnswerStyle, { manner: string; replyTokens: number }> = {
  concise: { manner: "Reply in one sentence.", replyTokens: 160 },
  standard: { manner: "Reply briefly, in full sentences.", replyTokens: 400 },
  detailed: { manner: "Reply thoroughly, with every relevant point, in paragraphs or lists.", replyTokens: 1000 },
  technical: {
    manner: "Reply precisely, for an expert. Keep exact terms, figures, units and code, and show any calculation.",
    replyTokens: 1000,
  },
};

const THINKING_TOKENS = 2000;
/** Shares of the context. Reading the prompt is most of the wait, so history has a fixed limit too. */
const REPLY_SHARE = 0.3;
const HISTORY_SHARE = 0.3;
const MOST_HISTORY_TOKENS = 1200;
/** For the words around the sources, the summary and the question. */
const FRAME_TOKENS = 24;

/** What a route wants the model to read: the excerpts that matter most come first. */
export interface Reading {
  sources: readonly SearchResult[];
  excerpts: readonly Excerpt[];
  /** The most tokens that they may take. The first excerpt may exceed it, as long as it fits the context. */
  tokens: number;
}

export interface Prompt extends Pick<GenerateRequest, "system" | "turns" | "maxTokens"> {
  /** Those that fitted. */
  excerpts: Excerpt[];
}

/** The same for every question, so that the model reads it once. */
export function systemPrompt({ style, instructions }: Pick<Question, "style" | "instructions">): string {
  return [`${ROLE} ${STYLES[style].manner}`, instructions.trim()].filter(Boolean).join("\n");
}

function label({ title, headings, columns }: SearchResult): string {
  const trail = [...new Set([title, ...headings.slice(-2)])].map((name) => clip(name, 80)).join(" > ");
  return [`Source: ${trail}`, columns && clip(columns.join(" | "), 600)].filter(Boolean).join("\n");
}

function textOf({ source, start, end }: Excerpt, sources: readonly SearchResult[]): string {
  return sources[source]?.text.slice(start, end) ?? "";
}

/** Each document's excerpts in their own order, under their headings and column names. */
function layOut(excerpts: readonly Excerpt[], sources: readonly SearchResult[]): string {
  const placed = excerpts.flatMap((excerpt) => {
    const passage = sources[excerpt.source];
    return passage ? [{ passage, at: passage.start + excerpt.start, text: textOf(excerpt, sources) }] : [];
  });
  const files = [...new Set(placed.map(({ passage }) => passage.path))];
  placed.sort((a, b) => files.indexOf(a.passage.path) - files.indexOf(b.passage.path) || a.at - b.at);
  const lines = placed.map(({ passage, text }, at) => {
    const before = placed[at - 1]?.passage;
    return before?.path === passage.path && label(before) === label(passage) ? text : `\n${label(passage)}\n${text}`;
  });
  return lines.join("\n").trim();
}

/** An excerpt goes in whole or not at all. */
async function fitExcerpts({ sources, excerpts, tokens }: Reading, room: number, model: ChatModel): Promise<Excerpt[]> {
  const costs = await model.countTokens([
    ...sources.map(label),
    ...excerpts.map((excerpt) => textOf(excerpt, sources)),
  ]);
  const kept: Excerpt[] = [];
  let spent = 0;
  for (const [at, excerpt] of excerpts.entries()) {
    const labelCost = kept.some(({ source }) => source === excerpt.source) ? 0 : (costs[excerpt.source] ?? 0) + 3;
    const cost = (costs[sources.length + at] ?? 0) + 2 + labelCost;
    if (spent + cost > (kept.length === 0 ? room : Math.min(room, tokens))) continue;
    kept.push(excerpt);
    spent += cost;
  }
  return kept;
}

/** Shares the model's context out among the reply, the question, the history and the sources, so that it never overflows. */
export async function buildPrompt(question: Question, reading: Reading, model: ChatModel): Promise<Prompt> {
  const system = systemPrompt(question);
  const context = await model.contextTokens();
  const wanted = STYLES[question.style].replyTokens + (question.thinking ? THINKING_TOKENS : 0);
  const maxTokens = Math.min(wanted, Math.floor(context * REPLY_SHARE));
  const [fixed = 0] = await model.countTokens([`${system}\n${question.text}`]);
  const room = context - maxTokens - fixed - FRAME_TOKENS - 2 * TURN_TOKENS;
  const historyRoom = question.history.length > 0 ? Math.min(MOST_HISTORY_TOKENS, room * HISTORY_SHARE) : 0;

  const excerpts = await fitExcerpts(reading, room - historyRoom, model);
  if (excerpts.length === 0) {
    throw new FootnoteError(
      "too-large",
      `The question leaves ${model.name} no room for sources. Shorten it, or your instructions.`,
    );
  }
  const { summary, turns } = await fitConversation(question.history, historyRoom, model);
  turns.push({ role: "user", text: `${layOut(excerpts, reading.sources)}\n\nQuestion: ${question.text}` });
  // The summary quotes documents, so it gets no place in the system prompt.
  if (summary && turns[0]) turns[0].text = `Earlier in this chat:\n${summary}\n\n${turns[0].text}`;
  return { system, turns, maxTokens, excerpts };
}

export function showPrompt({ system, turns }: Pick<Prompt, "system" | "turns">): string {
  return [{ role: "system", text: system }, ...turns].map(({ role, text }) => `[${role}]\n${text}`).join("\n\n");
}
