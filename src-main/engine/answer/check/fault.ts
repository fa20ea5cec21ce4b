import type { SourceSentence } from "./source-index.ts";

/** Why a claim is marked. */
export interface Fault {
  reason: string;
  /** The sentences that say otherwise. Without any, the claim only lacks a source. */
  against?: readonly SourceSentence[];
}

export function contradiction(detail: string, ...against: readonly SourceSentence[]): Fault {
  return { reason: `This contradicts its source. ${detail}`, against };
}

export function inPlaceOf(claimed: string, stated: string, sentence: SourceSentence): Fault {
  return contradiction(`The source has “${stated}” where this has “${claimed}”.`, sentence);
}

export function noSource(detail: string): Fault {
  return { reason: `No source was found. ${detail}` };
}
