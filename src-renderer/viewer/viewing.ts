import type { Citation } from "../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../src-shared/contract/search.ts";

/** A whole file, or the stretches that can be stepped through, in whichever files they lie. */
export type Viewing = { path: string } | { kind: "Citation" | "Passage"; stops: Citation[]; index: number };

export function viewPassages(passages: SearchResult[], index: number): Viewing {
  return { kind: "Passage", stops: passages.map((passage) => ({ ...passage, quote: passage.text })), index };
}

export function stopOf(viewing: Viewing | undefined): Citation | undefined {
  return viewing && "stops" in viewing ? viewing.stops[viewing.index] : undefined;
}

export function stretchKey({ path, start, end }: Pick<Citation, "path" | "start" | "end">): string {
  return `${start} ${end} ${path}`;
}

export function isViewed(viewing: Viewing | undefined, stretch: Pick<Citation, "path" | "start" | "end">): boolean {
  const stop = stopOf(viewing);
  return stop !== undefined && stretchKey(stop) === stretchKey(stretch);
}
