import { readContent } from "../../../src-main/engine/read/read-document.ts";
import type { Document } from "../../../src-shared/document.ts";

export const OPTIONS = { ocr: false, modelFolder: "" };

export function read(name: string, content: string | Uint8Array) {
  return readContent({ name, bytes: typeof content === "string" ? Buffer.from(content) : content }, OPTIONS);
}

export const texts = (document: Document) => document.blocks.map((block) => block.text);

/** Each block as "kind: text", with a heading's level. */
export const outline = (document: Document) =>
  document.blocks.map(({ kind, level, text }) => `${kind}${level ?? ""}: ${text}`);

export const columns = (document: Document) => document.tables?.map((table) => table.columns);
