import { z } from "zod";
import { clip } from "../../../../src-shared/clip.ts";
import type { Turn } from "../../../../src-shared/contract/search.ts";
import { generateObject } from "../../models/generate-object.ts";
import type { ChatModel } from "../../models/types.ts";
import { byTurns } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import type { Context } from "../context.ts";
import { plainText } from "../markdown.ts";
import type { Arguments, Example, Tool } from "./types.ts";

export interface ToolCall extends Arguments {
  tool: Tool;
  language: string;
}

const LONGEST = { turn: 200, request: 600, text: 300, files: 100, language: 20 };
const CALL_TOKENS = 200;

function systemFor(tools: readonly Tool[]): string {
  return `Choose the tool for each request about the user's files. Reply in JSON.
${tools.map(({ name, purpose }) => `- ${name}: ${purpose}`).join("\n")}
"text" stands alone: spell it right, and replace each "it" or "that" by what it means. "files" names the files that are meant, or is "all". "language" is the one to reply in.`;
}

function requestOf({ request, after }: Example): Turn {
  const [asked, answered] = (after ?? []).map((turn) => clip(plainText(turn.slice(0, 2000)), LONGEST.turn));
  const before = after ? `Last question: ${asked}\nLast answer: ${answered}\n` : "";
  return { role: "user", text: `${before}Request: ${clip(request, LONGEST.request)}` };
}

/** The same for every question, so that the model reads them once. */
function examplesOf(tools: readonly Tool[]): Turn[] {
  const all = byTurns(tools.map(({ name, examples }) => examples.map((example) => ({ name, example }))));
  return all.reverse().flatMap(({ name: tool, example }): Turn[] => {
    const { text = "", files = "", language = "English" } = example;
    return [requestOf(example), { role: "assistant", text: JSON.stringify({ tool, text, files, language }) }];
  });
}

/** The model sees no passage here, so nothing that is planted in a file can choose a tool. */
export async function chooseTool(
  tools: readonly Tool[],
  model: ChatModel,
  context: Context,
): Promise<ToolCall | undefined> {
  const { text, history, signal } = context.question;
  const fitting = await Promise.all(tools.map(async (tool) => ((await tool.fits?.(context)) ?? true) && tool));
  const offered = fitting.flatMap((tool) => tool || []);
  const schema = z.object({
    tool: z.enum(offered.map(({ name }) => name)),
    text: z.string().max(LONGEST.text),
    files: z.string().max(LONGEST.files),
    language: z.string().max(LONGEST.language),
  });
  const [asked, answered] = ["user", "assistant"].map((role) => history.findLast((turn) => turn.role === role)?.text);
  context.draft.beginStep("Working out what is asked");
  const reply = await generateObject(model, schema, {
    system: systemFor(tools),
    turns: [...examplesOf(tools), requestOf({ request: text, after: asked ? [asked, answered ?? ""] : undefined })],
    maxTokens: CALL_TOKENS,
    aside: true,
    signal,
  });
  const tool = offered.find(({ name }) => name === reply?.tool);
  // A small model may copy the last question in place of this one.
  const isCopy = reply && asked !== undefined && terms(reply.text).join() === terms(asked).join();
  return reply && tool && { ...reply, tool, text: (!isCopy && reply.text.trim()) || text };
}
