import { readConversation } from "../../search/follow-up.ts";
import { withApostrophes } from "../../search/respell.ts";
import { type Context, record } from "../context.ts";
import type { Finding } from "../evidence.ts";
import { firstLook, rivalFiles } from "../gather/look.ts";
import { familiesOf } from "../gather/widen.ts";
import { languageOf } from "../language.ts";
import { toolCaller, unlessItFails } from "../writer.ts";
import { addUp } from "./add-up/index.ts";
import { chooseTool } from "./choose.ts";
import { compare } from "./compare/index.ts";
import { compute } from "./compute/index.ts";
import { deadline } from "./deadline/index.ts";
import { eachFile } from "./each-file/index.ts";
import { list } from "./list/index.ts";
import { match } from "./match/index.ts";
import { read } from "./read/index.ts";
import { rework } from "./rework/index.ts";
import { search, searchAlso } from "./search/index.ts";
import type { Claim, Tool } from "./types.ts";

/** In the order in which their rules are tried. */
const TOOLS: Tool[] = [search, match, addUp, compute, list, eachFile, compare, read, rework, deadline];

/** A longer question is no command, whatever its words. */
const LONGEST_COMMAND = 400;
const MOST_RIVALS = 2;

export async function claimBy(context: Context): Promise<Claim | undefined> {
  const { text: typed, query } = context.question;
  const text = withApostrophes(typed.replace(/\s+/g, " ").replaceAll("’", "'")).replace(/[ ?.!]+$/, "");
  for (const tool of text.length <= LONGEST_COMMAND || query ? TOOLS : []) {
    const claim = await tool.claim?.(text, context);
    if (claim) return claim;
  }
  return undefined;
}

/** Whether prose that belongs with nothing else closely fits a question that stands alone. That needs no tool. */
async function isPlainFact(context: Context): Promise<boolean> {
  const { text, history, effort } = context.question;
  if (effort === "thorough" || readConversation(text, history).leans || languageOf(text) !== "English") return false;
  const look = await firstLook(context);
  const fits = look.plain && look.fit === "close" && rivalFiles(look).length <= MOST_RIVALS;
  return fits && (await familiesOf(look, context)).length === 0;
}

/** A follow-up that the chat model has made to stand alone may be one that the table grammar can read. */
async function computeAsRestated(text: string, context: Context): Promise<Finding | undefined> {
  if (context.question.history.length === 0 || text === context.question.text) return undefined;
  const restated = { ...context, question: { ...context.question, text, history: [], earlier: [] } };
  const claim = await compute.claim?.(text, restated);
  const finding = claim?.isExact ? await claim.run() : undefined;
  if (!finding?.computed) return undefined;
  finding.computed.computation.caveats.unshift(`The chat model took the question for “${text}”.`);
  return { ...finding, computed: { ...finding.computed, isShaky: true } };
}

/** The chat model chooses a tool where it can, and a rule where it can't. Neither keeps the search's evidence out. */
export async function useTool(claim: Claim | undefined, context: Context): Promise<Finding | undefined> {
  const { question, draft } = context;
  const model = toolCaller(context);
  if (!model || (!claim && (await isPlainFact(context)))) return claim?.run();
  const call = await draft.stopwatch.time("plan", () => unlessItFails(chooseTool(TOOLS, model, context), question));
  if (!call) return claim ? claim.run() : searchAlso(question.text, context);
  record({ language: call.language, tool: call.tool.name }, context);
  const computed = [search, compute].includes(call.tool) ? await computeAsRestated(call.text, context) : undefined;
  return computed ?? (await call.tool.call(call, context)) ?? (await claim?.run()) ?? searchAlso(call.text, context);
}
