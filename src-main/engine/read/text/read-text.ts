import type { Document } from "../../../../src-shared/document.ts";
import type { Content, ReadOptions } from "../types.ts";
import { decodeText } from "./decode.ts";
import { readMarkdown } from "./markdown.ts";
import { readPlainText } from "./plain-text.ts";

export async function readText(content: Content, options: ReadOptions): Promise<Document> {
  const { text } = await decodeText(content.bytes);
  return /\.(md|markdown)$/i.test(content.name) ? readMarkdown(text, options) : readPlainText(text, options);
}
