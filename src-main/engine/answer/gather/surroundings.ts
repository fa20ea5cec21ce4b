import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { Context } from "../context.ts";

/** What is left of a hit's pull one passage further from it. */
const FADING = 0.6;
const FURTHEST = 8;
const LONGEST_SURROUNDED = 1000;
/** The larger, the less the first hits outweigh later ones. */
const RANK_OFFSET = 3;
/** A file's opening says what it is, and what period and parties all the rest is about. */
const OPENING_PULL = 0.15;

/**
 * The passages of some files, by how near they lie to the hits. A discussion or an argument runs on over passages
 * that never repeat its subject, so those between two hits count for more than a stray hit does.
 */
function withSurroundings(hits: readonly SearchResult[], files: readonly SearchResult[][]): SearchResult[] {
  const pulls = files.flatMap((passages) => {
    const own = passages.map(({ path, start, end }, at) => {
      const rank = hits.findIndex((hit) => hit.path === path && hit.start < end && start < hit.end);
      return (rank < 0 ? 0 : 1 / (rank + RANK_OFFSET)) + (at === 0 ? OPENING_PULL : 0);
    });
    return passages.map((passage, at) => {
      let pull = 0;
      for (let step = -FURTHEST; step <= FURTHEST; step++) pull += (own[at + step] ?? 0) * FADING ** Math.abs(step);
      return { passage, pull: pull + (own[at] ?? 0) };
    });
  });
  return pulls
    .filter(({ pull }) => pull > 0)
    .sort((a, b) => b.pull - a.pull)
    .map(({ passage }) => passage);
}

/** The passages of some files, by how near they lie to the hits. */
export async function aroundHits(
  hits: readonly SearchResult[],
  files: readonly IndexedFile[],
  { texts }: Context,
): Promise<SearchResult[]> {
  return withSurroundings(hits, await texts.passages(files.filter(({ passages }) => passages <= LONGEST_SURROUNDED)));
}
