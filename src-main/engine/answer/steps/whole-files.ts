import type { IndexedFile } from "../../library/types.ts";
import { sum } from "../../support/lists.ts";
import { allOf } from "../excerpt.ts";
import { type Filled, fill, MOST_CHARACTERS_PER_TOKEN } from "../select/fill.ts";
import type { StepContext } from "./types.ts";

/** A library of up to this size is read whole where there is time. Past it, a search does better. */
export const SMALL_LIBRARY = { files: 40, tokens: 6000 };

export interface Whole extends Filled {
  files: IndexedFile[];
}

/** All of some files' text, if the model has room for it. */
export async function wholeFiles(
  files: readonly IndexedFile[],
  room: number,
  { texts, audience, evidence }: StepContext,
): Promise<Whole | undefined> {
  if (!audience || files.length === 0) return undefined;
  if (sum(await texts.lengths(files), (length) => length) > room * MOST_CHARACTERS_PER_TOKEN) return undefined;
  const passages = (await texts.passages(files)).flat();
  const filled = await fill(
    passages.map((passage) => [allOf(passage)]),
    room,
    audience.model,
    evidence.all("lasting"),
  );
  return filled.complete ? { ...filled, files: [...files] } : undefined;
}

/** The files that the model has just read, if `file` is among them. They cost room, but no time. */
export async function knownFiles(file: string | undefined, context: StepContext): Promise<Whole | undefined> {
  const known = context.audience?.knows ?? [];
  return known.some(({ path }) => path === file) ? wholeFiles(known, context.room("prompt"), context) : undefined;
}
