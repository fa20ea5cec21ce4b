import { z } from "zod";

/** Why a file is listed and not indexed. */
export const ProblemCode = z.enum([
  "locked",
  "damaged",
  "unsupported",
  "empty",
  "too-large",
  "unreadable",
  "placeholder",
]);
export type ProblemCode = z.infer<typeof ProblemCode>;

export const ErrorCode = z.enum([
  ...ProblemCode.options,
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
]);
export type ErrorCode = z.infer<typeof ErrorCode>;

export const Failure = z.object({ code: ErrorCode, message: z.string() });
export type Failure = z.infer<typeof Failure>;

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
  return { code: "internal", message };
}

export function fromFailure({ code, message }: Failure): FootnoteError {
  return new FootnoteError(code, message);
}
