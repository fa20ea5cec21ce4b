import type { PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { Block } from "../../../../src-shared/document.ts";

const OPENING_BLOCKS = 60;

const squash = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/**
 * The title in a PDF's properties is often a file name, or was left over from a template.
 * It is trusted only if the document's opening says the same.
 */
export async function trustedTitle(pdf: PDFDocumentProxy, blocks: readonly Block[]): Promise<string> {
  const { info } = await pdf.getMetadata();
  const title = "Title" in info && typeof info.Title === "string" ? info.Title.replace(/\s+/g, " ").trim() : "";
  if (squash(title).length < 4 || /^(untitled|document|slide|title|page|form)? ?[\w-]{0,4}$/i.test(title)) return "";
  const opening = blocks.slice(0, OPENING_BLOCKS).filter(({ page = 1 }) => page <= 2);
  return squash(opening.map((block) => block.text).join("")).includes(squash(title)) ? title : "";
}
