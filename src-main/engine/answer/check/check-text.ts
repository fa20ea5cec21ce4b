import { setImmediate as breathe } from "node:timers/promises";
import type { CheckedSentence } from "../../../../src-shared/contract/answer.ts";
import type { InputOf } from "../../../../src-shared/contract/index.ts";
import type { ChatModel, Embedder } from "../../models/types.ts";
import { Checker } from "./checker.ts";
import { splitClaims } from "./claims.ts";
import { secondOpinion } from "./second-opinion.ts";
import { SourceIndex } from "./source-index.ts";
import { typedRows } from "./typed-tables.ts";
import { verdictOn } from "./verdict.ts";

interface Means {
  embedder: Embedder;
  /** For a second opinion. */
  model?: ChatModel;
  signal: AbortSignal;
}

const MOST_REREAD = 24;

/** Checks any answer against any texts. */
export async function checkText(
  { answer, sources, question }: InputOf<"check">,
  { embedder, model, signal }: Means,
): Promise<CheckedSentence[]> {
  const index = await SourceIndex.of(
    sources.map((text) => ({ text, rows: typedRows(text) })),
    signal,
    question,
  );
  const checker = new Checker(index, embedder, { question });
  const sentences: CheckedSentence[] = [];
  let rereads = 0;
  for (const claim of splitClaims(answer)) {
    await breathe(undefined, { signal });
    let judgement = await checker.judge(claim);
    if (model && judgement.unsureOf && rereads++ < MOST_REREAD) {
      const doubted = { statement: claim.statement, before: sentences.at(-1)?.text, judgement };
      judgement = await secondOpinion(doubted, index, model, signal);
    }
    sentences.push(verdictOn(answer, claim, judgement));
  }
  return sentences;
}
