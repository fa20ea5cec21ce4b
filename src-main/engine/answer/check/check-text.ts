import { setImmediate as breathe } from "node:timers/promises";
import type { CheckedSentence } from "../../../../src-shared/contract/answer.ts";
import { type CheckMeans, ClaimCheck } from "./claim-check.ts";
import { splitClaims } from "./claims.ts";
import { SourceIndex } from "./source-index.ts";
import { typedRows } from "./typed-tables.ts";
import { verdictOn } from "./verdict.ts";

/** Checks any answer against any texts. */
export async function checkText(
  answer: string,
  sources: readonly string[],
  means: CheckMeans,
): Promise<CheckedSentence[]> {
  const { question, signal } = means;
  const index = await SourceIndex.of(
    sources.map((text) => ({ text, rows: typedRows(text) })),
    signal,
    question,
  );
  const check = new ClaimCheck(index, means);
  const sentences: CheckedSentence[] = [];
  for (const claim of splitClaims(answer)) {
    await breathe(undefined, { signal });
    sentences.push(verdictOn(answer, claim, await check.judge(claim)));
  }
  return sentences;
}
