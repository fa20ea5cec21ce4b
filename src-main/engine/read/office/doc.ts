import WordExtractor from "word-extractor";
import type { Document } from "../../../../src-shared/document.ts";
import { DocumentBuilder } from "../builder.ts";
import { addTable } from "../sheets/tables.ts";
import type { ReadOptions } from "../types.ts";
import { addMargins } from "./margins.ts";

/** word-extractor gives a line for each paragraph or table row, with a tab after each cell. */
function addBody(builder: DocumentBuilder, body: string): void {
  const rows: string[][] = [];
  for (const line of `${body}\n`.split("\n")) {
    if (line.endsWith("\t")) rows.push(line.slice(0, -1).split("\t"));
    else {
      addTable(builder, rows.splice(0));
      builder.add("paragraph", line);
    }
  }
}

/** Word 97 to 2003. */
export async function readDoc(bytes: Buffer, options: ReadOptions): Promise<Document> {
  const word = await new WordExtractor().extract(bytes);
  const builder = new DocumentBuilder(options);
  const asTyped = { filterUnicode: false };
  addBody(builder, word.getBody(asTyped));
  addBody(builder, word.getTextboxes(asTyped));
  const notes = [word.getFootnotes(asTyped), word.getEndnotes(asTyped), word.getAnnotations(asTyped)];
  for (const note of notes.join("\n").split("\n")) builder.add("note", note);
  addMargins(builder, word.getHeaders(asTyped).split("\n"));
  return builder.finish("doc");
}
