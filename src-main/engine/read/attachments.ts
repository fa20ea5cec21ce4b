import { FootnoteError } from "../../../src-shared/errors.ts";
import type { DocumentBuilder } from "./builder.ts";
import { LIMITS } from "./limits.ts";
import { readContent } from "./read-document.ts";
import type { Content, ReadOptions } from "./types.ts";

interface NestedOptions extends ReadOptions {
  /** How many files lie around the one being read. */
  depth?: number;
}

/** Reads a file that lies inside another. One that can't be read costs a warning, not the file around it. */
export async function addAttachment(builder: DocumentBuilder, content: Content, options: NestedOptions): Promise<void> {
  const depth = (options.depth ?? 0) + 1;
  const leftOut = (reason: string): void => builder.warn(`The attachment "${content.name}" was left out. ${reason}`);
  if (depth > LIMITS.nesting)
    return leftOut(`It lies more than ${LIMITS.nesting} files deep. Save it as a file of its own.`);
  const nested: NestedOptions = { ...options, depth };
  const inner = await readContent(content, nested).catch((error: unknown) => {
    if (!(error instanceof FootnoteError)) throw error;
    leftOut(error.message);
  });
  if (!inner) return;
  if (builder.place.part && inner.blocks.length > 0) builder.heading(2, content.name);
  builder.embed(inner, 2);
}
