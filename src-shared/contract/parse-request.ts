import { z } from "zod";
import { FootnoteError } from "../errors.ts";

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** A person may be the one who reads it. */
export function inPlainWords(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "invalid_type")
    return issue.input === undefined ? "it is missing" : `it must be ${KINDS[issue.expected] ?? issue.expected}`;
  if (issue.code !== "too_big" && issue.code !== "too_small") return undefined;
  const [side, bound] = issue.code === "too_big" ? ["most", issue.maximum] : ["least", issue.minimum];
  const unit = { string: "characters", array: "items" }[String(issue.origin)];
  if (unit && side === "least" && bound === 1) return "it must not be empty";
  return unit
    ? `it must have at ${side} ${bound.toLocaleString("en")} ${unit}`
    : `it must be at ${side} ${bound.toLocaleString("en")}`;
}

/** Fills in the defaults, or throws `invalid` with the fields that are at fault. */
export function parseRequest<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: inPlainWords });
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues
    .slice(0, 5)
    .map((issue) => `${z.core.toDotPath(issue.path) || "body"}: ${issue.message}`);
  throw new FootnoteError("invalid", `Correct the request and send it again. ${faults.join("; ")}`);
}
