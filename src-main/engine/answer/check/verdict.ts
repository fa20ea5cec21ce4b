import type { CheckedSentence } from "../../../../src-shared/contract/answer.ts";
import { distinctBy } from "../../support/lists.ts";
import type { Range } from "../../text/ranges.ts";
import type { Judgement } from "./checker.ts";
import type { SourceSentence } from "./source-index.ts";

function quotesOf(sentences: readonly SourceSentence[]): CheckedSentence["citations"] {
  return distinctBy(sentences, ({ id }) => id).map(({ source, start, end, text }) => ({
    source,
    start,
    end,
    quote: text,
  }));
}

/** A judgement as callers get it. */
export function verdictOn(answer: string, { start, end }: Range, judgement: Judgement): CheckedSentence {
  const { fault, cited, calculations, reread } = judgement;
  return {
    text: answer.slice(start, end),
    start,
    end,
    support: fault ? "unsupported" : cited.length > 0 ? "supported" : "none",
    ...(fault && { reason: fault.reason }),
    citations: fault ? [] : quotesOf(cited),
    ...(fault?.against && { contradicts: quotesOf(fault.against) }),
    ...(!fault && calculations && { calculations }),
    ...(reread && { reread }),
  };
}
