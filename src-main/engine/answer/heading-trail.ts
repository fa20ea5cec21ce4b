import { clip } from "../../../src-shared/clip.ts";
import type { SearchResult } from "../../../src-shared/contract/search.ts";

const NEAREST_HEADINGS = 3;
const LONGEST_HEADING = 60;

/** The nearest headings over a passage, less those that only name its file or sheet. */
export function headingTrail({ headings, title, sheet }: SearchResult): string[] {
  const own = headings.filter((heading) => heading !== title && heading !== sheet);
  return own.slice(-NEAREST_HEADINGS).map((heading) => clip(heading, LONGEST_HEADING));
}
