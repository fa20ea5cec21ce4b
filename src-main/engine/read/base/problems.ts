import { FootnoteError } from "../../../../src-shared/errors.ts";

/** `what` is the kind of file, as in "Word document". */
export function damaged(what: string, cause?: unknown): FootnoteError {
  const remedy = "Open it in the program that made it and save it again, or get a new copy.";
  return new FootnoteError("damaged", `This ${what} is damaged or incomplete. ${remedy}`, { cause });
}

export function locked(what: string): FootnoteError {
  const remedy = "Open it in the program that made it and save a copy without the password.";
  return new FootnoteError("locked", `This ${what} is protected by a password. ${remedy}`);
}

/** `kinds` is plural, as in "Videos". */
export function unsupported(kinds: string, remedy: string): FootnoteError {
  return new FootnoteError("unsupported", `${kinds} can't be read. ${remedy}`);
}

export function tooLarge(cause: string): FootnoteError {
  return new FootnoteError("too-large", `${cause} Split it into smaller files.`);
}

export function empty(): FootnoteError {
  return new FootnoteError(
    "empty",
    "This file holds no text. If it should, check that it was saved or copied in full.",
  );
}

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / 2 ** 20).toLocaleString("en")} MB`;
}

export const HARD_TO_READ =
  "some of the print was hard to read. Check names and figures against the picture, or add its language in Settings.";
