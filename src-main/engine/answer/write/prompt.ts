import type { AnswerStyle } from "../../../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { ChatModel, GenerateRequest } from "../../models/types.ts";
import { terms } from "../../text/terms.ts";
import type { Excerpt } from "../citations.ts";
import { clip } from "../clip.ts";
import type { Question } from "../draft.ts";
import { fitConversation, TURN_TOKENS } from "./conversation.ts";

const ROLE =
  "You help people with their files. Use only the sources given, and write in the user's language. If the sources lack what is asked, say so.";
/** A model that keeps close to its sources errs less, and can be checked. */
const TASK = "Reply in full sentences, restating the relevant facts from";

const STYLES: Record<AnswerStyle, { manner: string; replyTokens: number }> = {
  concise: { manner: "Be as brief as you can: one sentence if that is enough.", replyTokens: 200 },
  standard: { manner: "Be brief.", replyTokens: 500 },
  detailed: { manner: "Be thorough: give every relevant point, in paragraphs, lists or tables.", replyTokens: 1000 },
  technical: {
    manner: "Write for an expert. Keep exact terms, figures, units and code, and show any calculation.",
    replyTokens: 1000,
  },
};

const THINKING_TOKENS = 2000;
/** Shares of the context. Reading the prompt is most of the wait, so history has a fixed limit too. */
const REPLY_SHARE = 0.3;
const HISTORY_SHARE = 0.3;
const MOST_HISTORY_TOKENS = 1200;
/** For the words around the sources, the summary and the question. */
const FRAME_TOKENS = 60;
/** After this many characters of sources, the question is recalled. */
const LONG_READING = 1500;

/** What a route wants the model to read: the excerpts that matter most come first. */
export interface Reading {
  sources: readonly SearchResult[];
  excerpts: readonly Excerpt[];
  /** The most tokens that they may take. The first excerpt may exceed it, as long as it fits the context. */
  tokens: number;
  /** A limit on the reply below the style's own, where there is little to tell. */
  replyTokens?: number;
  /** Whether the sources are parts of whole files, to be read in their own order. */
  inOrder?: boolean;
}

export interface Prompt extends Pick<GenerateRequest, "system" | "turns" | "maxTokens"> {
  /** Those that fitted. */
  excerpts: Excerpt[];
}

/** The same for every question, so that the model reads it once. */
export function systemPrompt({ style, instructions }: Pick<Question, "style" | "instructions">): string {
  return [`${ROLE} ${STYLES[style].manner}`, instructions.trim()].filter(Boolean).join("\n");
}

function trail({ title, headings }: SearchResult): string {
  return [...new Set([title, ...headings.slice(-2)])].map((name) => clip(name, 80)).join(" > ");
}

function columnLine({ columns }: SearchResult): string {
  return columns?.length ? `${clip(columns.join(" | "), 600)}\n` : "";
}

function label(passage: SearchResult): string {
  return `Source: ${trail(passage)}\n${columnLine(passage)}`;
}

/** The lines that are ours and no part of an answer. A title alone may be a heading, or the answer itself. */
export function labelLines(sources: readonly SearchResult[]): string[] {
  return sources.map(trail).flatMap((line) => [`Source: ${line}`, ...(line.includes(" > ") ? [line] : [])]);
}

function textOf({ source, start, end }: Excerpt, sources: readonly SearchResult[]): string {
  return sources[source]?.text.slice(start, end) ?? "";
}

interface Section {
  passage: SearchResult;
  lines: string[];
}

/** A lone source needs its title only to show that it is about what the question names. Else it is one more thing to copy. */
function titleIfTelling(question: string, { passage, lines }: Section): string {
  const [titled, said] = [new Set(terms(trail(passage))), new Set(terms(lines.join("\n")))];
  const telling = passage.columns !== undefined || terms(question).some((term) => titled.has(term) && !said.has(term));
  return telling ? ` (${trail(passage)})` : "";
}

/** The excerpts under their headings and column names, the most telling passage first and each in its own order. */
function request(
  question: string,
  excerpts: readonly Excerpt[],
  sources: readonly SearchResult[],
  inOrder = false,
): string {
  const order = [...new Set(excerpts.map(({ source }) => source))].sort((a, b) => (inOrder ? a - b : 0));
  const sections: Section[] = [];
  for (const source of order) {
    const passage = sources[source];
    if (!passage) continue;
    const own = excerpts.filter((excerpt) => excerpt.source === source).sort((a, b) => a.start - b.start);
    const lines = own.map((excerpt) => textOf(excerpt, sources));
    const last = sections.at(-1);
    if (last?.passage.path === passage.path && label(last.passage) === label(passage)) last.lines.push(...lines);
    else sections.push({ passage, lines });
  }
  const [only, another] = sections;
  const body =
    only && !another
      ? `this text${titleIfTelling(question, only)}:\n\n${columnLine(only.passage)}${only.lines.join("\n")}`
      : `these sources:\n\n${sections.map(({ passage, lines }) => label(passage) + lines.join("\n")).join("\n\n")}`;
  return `${question}\n\n${TASK} ${body}${body.length > LONG_READING ? `\n\nNow reply to: ${question}` : ""}`;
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
  const { contextTokens: context } = await model.capacity(system);
  const wanted =
    (reading.replyTokens ?? STYLES[question.style].replyTokens) + (question.thinking ? THINKING_TOKENS : 0);
  const maxTokens = Math.min(wanted, Math.floor(context * REPLY_SHARE));
  const [fixed = 0] = await model.countTokens([`${system}\n${question.text}\n${question.text}`]);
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
  turns.push({ role: "user", text: request(question.text, excerpts, reading.sources, reading.inOrder) });
  // The summary quotes documents, so it gets no place in the system prompt.
  if (summary && turns[0]) turns[0].text = `Earlier in this chat:\n${summary}\n\n${turns[0].text}`;
  return { system, turns, maxTokens, excerpts };
}

export function showPrompt({ system, turns }: Pick<Prompt, "system" | "turns">): string {
  return [{ role: "system", text: system }, ...turns].map(({ role, text }) => `[${role}]\n${text}`).join("\n\n");
}
