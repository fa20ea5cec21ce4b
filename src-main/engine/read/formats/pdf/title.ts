import type { Block } from "../../../../../src-shared/document.ts";

const OPENING_BLOCKS = 60;

const squash = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/**
 * The title in a PDF's properties is often a file name, or was left over from a template.
 * It is trusted only if the document's opening says the same.
 */
export function trustedTitle(stated: unknown, blocks: readonly Block[]): string {
  const title = typeof stated === "string" ? stated.replace(/\s+/g, " ").trim() : "";
  if (squash(title).length < 4 || /^(untitled|document|slide|title|page|form)? ?[\w-]{0,4}$/i.test(title)) return "";
  const opening = blocks.slice(0, OPENING_BLOCKS).filter(({ page = 1 }) => page <= 2);
  return squash(opening.map((block) => block.text).join("")).includes(squash(title)) ? title : "";
}
