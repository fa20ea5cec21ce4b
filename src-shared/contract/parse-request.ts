import { z } from "zod";
import { FootnoteError } from "../errors.ts";

/** Fills in the defaults, or throws `invalid` with the fields that are at fault. */
export function parseRequest<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues
    .slice(0, 5)
    .map((issue) => `${z.core.toDotPath(issue.path) || "body"}: ${issue.message}`);
  throw new FootnoteError("invalid", `Correct the request and send it again. ${faults.join("; ")}`);
}
