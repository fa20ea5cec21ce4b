import { FootnoteError } from "../../../src-shared/errors.ts";
import type { ChatModel, Models } from "../models/types.ts";
import type { Search } from "../search/types.ts";
import { unlessStopped } from "../support/unless-stopped.ts";
import type { Tables } from "../tables/tables.ts";
import { budgetFor } from "./budget.ts";
import type { Draft } from "./draft.ts";
import type { CellStore } from "./extract/cell-store.ts";
import { FileTexts } from "./file-texts.ts";
import { planByRules } from "./plan/by-rules.ts";
import { refinePlan } from "./plan/refine.ts";
import { Subjects } from "./plan/subjects.ts";
import { filesAt, type Question } from "./question.ts";
import { gather, needsModel } from "./steps/gather.ts";
import type { Audience } from "./steps/types.ts";
import type { Opening } from "./write/opening.ts";
import { systemPrompt } from "./write/prompt.ts";
import { writeAnswer } from "./write/write-answer.ts";

export interface Resources {
  search: Search;
  models: Models;
  tables: Tables;
  cells: CellStore;
  /** How the last prompt began, whichever question it was for. */
  lastOpening?: Opening;
}

async function audienceFor(question: Question, model: ChatModel, lastOpening?: Opening): Promise<Audience> {
  const { text, history, effort, style, thinking } = question;
  const system = systemPrompt(question);
  const capacity = await model.capacity(system);
  const lastExchange = history.slice(-2).map((turn) => turn.text);
  const [fixedTokens = 0, lastExchangeTokens = 0] = await model.countTokens([
    `${system}\n${text}`,
    lastExchange.join("\n"),
  ]);
  const budget = budgetFor(capacity, { effort, style, thinking, fixedTokens, lastExchangeTokens });
  if (budget.prompt === 0) {
    const message = `The question leaves ${model.name} no room for sources. Shorten it, or your instructions.`;
    throw new FootnoteError("too-large", message);
  }
  const known = lastOpening && model.hasRead(lastOpening.text) ? lastOpening.wholeFiles : [];
  const current = filesAt(
    question,
    known.map(({ path }) => path),
  );
  const isSame = known.every(({ version }, at) => current[at]?.version === version);
  return { model, budget, knows: isSame ? current : [] };
}

/** Plans, gathers, writes and checks. Every question goes down this once. */
export async function respond(
  question: Question,
  draft: Draft,
  { search, models, tables, cells, lastOpening }: Resources,
): Promise<void> {
  const { library, model, signal } = question;
  const subjects = new Subjects(question, search);
  const rules = await draft.stopwatch.time("plan", () => planByRules(question, subjects, { search, tables }));
  let [audience, fault]: [Audience?, string?] = [];
  try {
    if (model && rules.steps.some(needsModel))
      audience = await unlessStopped(audienceFor(question, model, lastOpening), signal);
  } catch (error) {
    if (signal.aborted || !(error instanceof FootnoteError)) throw error;
    fault = error.message;
  }
  const surroundings = { question, search, models, tables, cells, audience, texts: new FileTexts(library) };
  const evidence = await gather(await refinePlan(rules, surroundings, subjects, draft), surroundings, draft);
  await writeAnswer({ ...surroundings, evidence, draft }, fault);
}
