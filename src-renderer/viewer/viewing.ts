import type { Citation } from "../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../src-shared/contract/search.ts";
import type { TableQuery } from "../../src-shared/contract/tables.ts";

/** With a query, it stands for all the rows that a computed answer rests on. */
export type Stop = Citation & { query?: TableQuery };

/** A whole file, or the stretches that can be stepped through, in whichever files they lie. */
export type Viewing = { path: string } | { kind: "Citation" | "Passage"; stops: Stop[]; index: number };

export function viewPassages(passages: SearchResult[], index: number): Viewing {
  return { kind: "Passage", stops: passages.map((passage) => ({ ...passage, quote: passage.text })), index };
}

export function stopOf(viewing: Viewing | undefined): Stop | undefined {
  return viewing && "stops" in viewing ? viewing.stops[viewing.index] : undefined;
}

export function stretchKey({ path, start, end }: Pick<Citation, "path" | "start" | "end">): string {
  return `${start} ${end} ${path}`;
}

export function isViewed(viewing: Viewing | undefined, stretch: Pick<Citation, "path" | "start" | "end">): boolean {
  const stop = stopOf(viewing);
  return stop !== undefined && stretchKey(stop) === stretchKey(stretch);
}
