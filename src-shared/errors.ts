// Without zod, which would add a third to the start of every child process. The schemas are in `contract/failure.ts`.

/** Why a file is listed and not indexed. */
export const PROBLEM_CODES = [
  "locked",
  "damaged",
  "unsupported",
  "empty",
  "too-large",
  "unreadable",
  "placeholder",
] as const;
export type ProblemCode = (typeof PROBLEM_CODES)[number];

export function isProblemCode(code: string): code is ProblemCode {
  return PROBLEM_CODES.some((each) => each === code);
}

export const ERROR_CODES = [
  ...PROBLEM_CODES,
  "invalid",
  "not-found",
  "conflict",
  "unauthorized",
  "forbidden",
  "busy",
  "cancelled",
  "crashed",
  "timeout",
  "model",
  "network",
  "disk-full",
  "newer-data",
  "internal",
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

export interface Failure {
  code: ErrorCode;
  message: string;
}

/** The one error that crosses processes. Its message names the cause and the remedy. */
export class FootnoteError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = "FootnoteError";
    this.code = code;
  }
}

const DISK_FULL = /ENOSPC|SQLITE_FULL|No space left on device|database or disk is full/i;

export function toFailure(error: unknown): Failure {
  if (error instanceof FootnoteError) return { code: error.code, message: error.message };
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof Error && error.name === "AbortError") return { code: "cancelled", message: "Stopped." };
  if (DISK_FULL.test(message)) {
    return { code: "disk-full", message: "The disk is full. Free some space, then try again." };
  }
  if (/database disk image is malformed/.test(message)) {
    return {
      code: "damaged",
      message: "Footnote's database is damaged. Start Footnote again, and it offers its last good copy.",
    };
  }
  return { code: "internal", message };
}

export function fromFailure({ code, message }: Failure): FootnoteError {
  return new FootnoteError(code, message);
}

export function isDiskFull(error: unknown): boolean {
  return toFailure(error).code === "disk-full";
}
