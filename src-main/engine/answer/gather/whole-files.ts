import type { IndexedFile } from "../../library/types.ts";
import { sum } from "../../support/lists.ts";
import { type Context, roomFor } from "../context.ts";
import { allOf } from "../excerpt.ts";
import { type Filled, fill, MOST_CHARACTERS_PER_TOKEN } from "../select/fill.ts";

/** A library of up to this size is read whole where there is time. Past it, a search does better. */
export const SMALL_LIBRARY = { files: 40, tokens: 6000 };

export interface Whole extends Filled {
  files: IndexedFile[];
}

/** All of some files' text, if the model has room for it. */
export async function wholeFiles(
  files: readonly IndexedFile[],
  room: number,
  { texts, writer, evidence }: Context,
): Promise<Whole | undefined> {
  if (!writer || files.length === 0) return undefined;
  if (sum(await texts.lengths(files), (length) => length) > room * MOST_CHARACTERS_PER_TOKEN) return undefined;
  const passages = (await texts.passages(files)).flat();
  const filled = await fill(
    passages.map((passage) => [allOf(passage)]),
    room,
    writer.model,
    evidence.all("lasting"),
  );
  return filled.complete ? { ...filled, files: [...files] } : undefined;
}

/** The files that the model has just read, if `file` is among them. They cost room, but no time. */
export async function cachedFiles(file: string | undefined, context: Context): Promise<Whole | undefined> {
  const known = context.writer?.cachedFiles ?? [];
  return known.some(({ path }) => path === file) ? wholeFiles(known, roomFor("prompt", context), context) : undefined;
}
