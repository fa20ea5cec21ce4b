import path from "node:path";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import type { ChatModel } from "../../models/types.ts";
import { contextOf, type Excerpt, follows, rangeOf, textOf } from "../excerpt.ts";
import { headingTrail } from "../heading-trail.ts";

export interface Filled {
  excerpts: Excerpt[];
  tokens: number;
  /** Whether all that was offered is in. */
  complete: boolean;
}

/** What a prompt adds to a file's name, to a passage's headings, and between excerpts. */
const FRAME_TOKENS = { file: 30, place: 8, gap: 2 };
/** No text has longer tokens on average, so more than this can be ruled out without counting. */
export const MOST_CHARACTERS_PER_TOKEN = 7;
const COUNTED_AT_ONCE = 40;
/** Once this many in a row have not fitted, what is left of the room is too little to matter. */
const MOST_MISFITS = 10;

function sourceKey({ path: file, message }: SearchResult): string {
  return `${message} ${file}`;
}

function placeKey(passage: SearchResult): string {
  return `${sourceKey(passage)}\n${passage.page} ${passage.slide}\n${contextOf(passage)}`;
}

/** What a prompt says of a passage's file, and of its place there. */
function namesOf(passage: SearchResult): [string, string] {
  const { path: file, title, columns = [], sheet = "", part = "" } = passage;
  const name = `${path.basename(file)} ${path.parse(file).name === title ? "" : title}`;
  return [name, [sheet, part, ...headingTrail(passage), ...columns].join(" > ")];
}

/** The stretches of an excerpt that none of `held` covers. */
function uncovered(excerpt: Excerpt, held: readonly Excerpt[]): Excerpt[] {
  const { passage } = excerpt;
  let left = [excerpt];
  for (const other of held.filter((each) => each.passage.path === passage.path)) {
    const [start, end] = [rangeOf(other).start - passage.start, rangeOf(other).end - passage.start];
    left = left.flatMap((piece) =>
      end <= piece.start || start >= piece.end
        ? [piece]
        : [
            { passage, start: piece.start, end: start },
            { passage, start: end, end: piece.end },
          ].filter((rest) => rest.start < rest.end),
    );
  }
  return left;
}

/**
 * Takes groups of excerpts in order for as long as they fit in `room` tokens. A group goes in whole or not at all,
 * and what is `held` already costs nothing and is not taken again.
 */
export async function fill(
  groups: readonly (readonly Excerpt[])[],
  room: number,
  model: Pick<ChatModel, "countTokens">,
  held: readonly Excerpt[] = [],
): Promise<Filled> {
  const taken = [...held];
  const framed = new Set(held.flatMap(({ passage }) => [sourceKey(passage), placeKey(passage)]));
  const counts = new Map<string, number>();
  let [tokens, misfits, complete] = [0, 0, true];

  for (const [at, group] of groups.entries()) {
    if (misfits === MOST_MISFITS) break;
    if (at % COUNTED_AT_ONCE === 0) {
      const coming = groups.slice(at, at + COUNTED_AT_ONCE).flat();
      const texts = [...new Set(coming.flatMap((each) => [textOf(each), ...namesOf(each.passage)]))];
      for (const [index, count] of (await model.countTokens(texts)).entries()) counts.set(texts[index] ?? "", count);
    }
    const fresh: Excerpt[] = [];
    const frames = new Map<string, number>();
    let cost = 0;
    for (const excerpt of group) {
      const pieces = uncovered(excerpt, [...taken, ...fresh]);
      if (pieces.length === 0) continue;
      const { passage } = excerpt;
      const share = pieces.reduce((sum, { start, end }) => sum + end - start, 0) / (excerpt.end - excerpt.start);
      const last = fresh.at(-1) ?? taken.at(-1);
      const joins = last?.passage.path === passage.path && follows(rangeOf(last), rangeOf(excerpt));
      cost += Math.ceil((counts.get(textOf(excerpt)) ?? 0) * share) + (joins ? 0 : FRAME_TOKENS.gap);
      const [name, place] = namesOf(passage);
      frames.set(sourceKey(passage), FRAME_TOKENS.file + (counts.get(name) ?? 0));
      frames.set(placeKey(passage), FRAME_TOKENS.place + (counts.get(place) ?? 0));
      fresh.push(...pieces);
    }
    for (const [key, frame] of frames) if (!framed.has(key)) cost += frame;
    if (tokens + cost > room) {
      complete = false;
      misfits++;
      continue;
    }
    misfits = 0;
    tokens += cost;
    taken.push(...fresh);
    for (const key of frames.keys()) framed.add(key);
  }
  return { excerpts: taken.slice(held.length), tokens, complete };
}
