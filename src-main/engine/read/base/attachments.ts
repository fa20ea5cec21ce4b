import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { DocumentBuilder } from "./builder.ts";
import type { Member, ReadContext } from "./types.ts";

/** Reads a file into the one around it. One that can't be read costs a warning, and no more. */
export async function addAttachment(
  builder: DocumentBuilder,
  { name, load }: Pick<Member, "name" | "load">,
  context: ReadContext,
): Promise<void> {
  try {
    const inner = await context.readMember({ name, bytes: await load() });
    if (builder.place.part && inner.blocks.length > 0) builder.heading(2, name);
    builder.embed(inner, 2);
  } catch (error) {
    if (!(error instanceof FootnoteError) || builder.isFull) throw error;
    builder.warn(`The attachment "${name}" was left out. ${error.message}`);
  }
  context.onProgress?.();
}
