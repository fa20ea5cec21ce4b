import { FootnoteError } from "../../../src-shared/errors.ts";
import { unlessStopped } from "../support/unless-stopped.ts";
import { type Context, type Resources, record } from "./context.ts";
import type { Draft } from "./draft.ts";
import { Evidence } from "./evidence.ts";
import { FileTexts } from "./file-texts.ts";
import { gather } from "./gather/gather.ts";
import { firstLook } from "./gather/look.ts";
import type { Question } from "./question.ts";
import { smallTalkReply, withoutSmallTalk } from "./small-talk.ts";
import { askBack } from "./tools/compute/run.ts";
import { claimBy, useTool } from "./tools/index.ts";
import type { Opening } from "./write/opening.ts";
import { systemPrompt } from "./write/prompt.ts";
import { writeAnswer } from "./write/write-answer.ts";
import { writerFor } from "./writer.ts";

/** Resolves to why there is no writer, though a model is set up. */
async function wakeWriter(context: Context, lastOpening?: Opening): Promise<string | undefined> {
  const { question } = context;
  const { model, signal } = question;
  try {
    if (model)
      context.writer = await unlessStopped(writerFor(question, model, systemPrompt(question), lastOpening), signal);
    return undefined;
  } catch (error) {
    if (signal.aborted || !(error instanceof FootnoteError)) throw error;
    return error.message;
  }
}

/** Gathers, writes and checks. Every question goes down this once. */
export async function respond(
  asked: Question,
  draft: Draft,
  resources: Resources,
  lastOpening?: Opening,
): Promise<void> {
  const question = withoutSmallTalk(asked);
  const evidence = new Evidence();
  const context: Context = { ...resources, question, draft, evidence, texts: new FileTexts(question.library) };
  const reply = !question.query && smallTalkReply(question.text);
  if (reply) return draft.say(reply);

  const claim = await draft.stopwatch.time("plan", () => claimBy(context));
  const fault = claim?.isExact ? undefined : await wakeWriter(context, lastOpening);
  record((await useTool(claim, context)) ?? {}, context);
  // A rule takes "summarise the lease" only if no word of it is left over to search for.
  const isRead = claim !== undefined && evidence.all("scanned").length > 0;
  if (!evidence.isAnswered && ((context.writer && !isRead) || evidence.isEmpty || evidence.first("hasTopic"))) {
    await gather([...evidence.all("looks"), await firstLook(context)], context);
    record(await askBack(context), context);
  }
  await writeAnswer(context, fault);
}
