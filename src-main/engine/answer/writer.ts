import { FootnoteError } from "../../../src-shared/errors.ts";
import type { IndexedFile } from "../library/types.ts";
import type { ChatModel } from "../models/types.ts";
import { type Budget, budgetFor } from "./budget.ts";
import { filesAt, type Question } from "./question.ts";
import type { Opening } from "./write/opening.ts";

/** The chat model that words an answer, and how much it can read for it. */
export interface Writer {
  model: ChatModel;
  budget: Budget;
  /** Files that it has just read whole, and would not have to read again. */
  cachedFiles: IndexedFile[];
}

/** Loads the model. `lastOpening` is how its last prompt began, whichever question that was for. */
export async function writerFor(
  question: Question,
  model: ChatModel,
  system: string,
  lastOpening?: Opening,
): Promise<Writer> {
  const { text, history, effort, style, thinking } = question;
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
  const cached = lastOpening && model.hasRead(lastOpening.text) ? lastOpening.wholeFiles : [];
  const current = filesAt(
    question,
    cached.map(({ path }) => path),
  );
  const isSame = cached.every(({ version }, at) => current[at]?.version === version);
  return { model, budget, cachedFiles: isSame ? current : [] };
}

/** The model, if it can call a tool and the effort leaves time for that. A server shows that it can't by refusing once. */
export function toolCaller({ writer, question }: { writer?: Writer; question: Question }): ChatModel | undefined {
  const can = writer && !writer.budget.isSmall && writer.model.keepsToSchemas && question.effort !== "quick";
  return can ? writer.model : undefined;
}

/** A request beside the answer, which can do without it. If the model is out of order, writing will say so. */
export function unlessItFails<Result>(request: Promise<Result>, { signal }: Question): Promise<Result | undefined> {
  return request.catch((error: unknown) => {
    if (signal.aborted || !(error instanceof FootnoteError)) throw error;
    return undefined;
  });
}
