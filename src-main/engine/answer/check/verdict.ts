import type { CheckedSentence } from "../../../../src-shared/contract/answer.ts";
import { distinctBy } from "../../support/lists.ts";
import type { Range } from "../../text/ranges.ts";
import type { Fault } from "./fault.ts";
import type { SourceSentence } from "./source-index.ts";

/** What the check makes of a claim. One with neither a fault nor citations claims nothing, unless it is `unchecked`. */
export interface Judgement extends Pick<CheckedSentence, "calculations" | "loose" | "unchecked"> {
  fault?: Fault;
  cited: readonly SourceSentence[];
}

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
  const { fault, cited, calculations, loose, unchecked } = judgement;
  return {
    text: answer.slice(start, end),
    start,
    end,
    support: fault ? "unsupported" : cited.length > 0 && !unchecked ? "supported" : "none",
    ...(fault && { reason: fault.reason }),
    citations: fault ? [] : quotesOf(cited),
    ...(fault?.against && { contradicts: quotesOf(fault.against) }),
    ...(!fault && calculations && { calculations }),
    ...(loose && { loose }),
    ...(unchecked && { unchecked }),
  };
}
