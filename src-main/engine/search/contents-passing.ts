import type { Filter } from "../../../src-shared/contract/search.ts";
import type { Library } from "../library/types.ts";

/** Up to so many files, listing those that pass a filter costs less than a search. */
export const QUICKLY_LISTED = 2000;

export function contentsOf(files: readonly { content: number }[]): number[] {
  return [...new Set(files.map(({ content }) => content))];
}

/** The contents that a filter lets through, where that is quickly known. Otherwise `gather` filters what is found. */
export function contentsPassing(library: Library, filter: Filter | undefined): number[] | undefined {
  if (!filter || !Object.values(filter).some((value) => value?.length)) return undefined;
  return library.counts().documents <= QUICKLY_LISTED ? contentsOf(library.files(filter)) : undefined;
}
