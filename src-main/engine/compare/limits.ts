import path from "node:path";
import { FootnoteError } from "../../../src-shared/errors.ts";

/** Of each file's text: about 1,500 pages. */
export const MOST_CHARACTERS = 5_000_000;
export const MOST_CHANGES = 20_000;

export function checkLength(file: string, characters: number): void {
  if (characters <= MOST_CHARACTERS) return;
  throw new FootnoteError(
    "too-large",
    `${path.basename(file)} has more than ${MOST_CHARACTERS.toLocaleString("en")} characters, too many to compare. Split it into parts.`,
  );
}
