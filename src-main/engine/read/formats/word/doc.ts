import WordExtractor from "word-extractor";
import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { repack } from "../../base/compound.ts";
import { addMargins } from "../../base/margins.ts";
import { locked, unsupported } from "../../base/problems.ts";
import { type Specimen, streamOf } from "../../base/specimen.ts";
import { addTable } from "../../base/tables/add-table.ts";
import type { ReadOptions } from "../../base/types.ts";

const WORD_97 = 0xa5ec;
const ENCRYPTED = 0x100;
const STREAMS = ["WordDocument", "0Table", "1Table"];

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
export async function read(file: Specimen, options: ReadOptions): Promise<Document> {
  const [main, ...tables] = STREAMS.map((name): [string, Buffer] => [name, streamOf(file, name) ?? Buffer.alloc(0)]);
  if (!main || main[1].readUInt16LE(10) & ENCRYPTED) throw locked("document");
  if (main[1].readUInt16LE(0) !== WORD_97) throw unsupported("Documents from Word 95 or before", "Save it as DOCX.");
  const word = await new WordExtractor().extract(repack([main, ...tables]));
  const builder = new DocumentBuilder(options);
  const asTyped = { filterUnicode: false };
  addBody(builder, word.getBody(asTyped));
  addBody(builder, word.getTextboxes(asTyped));
  const notes = [word.getFootnotes(asTyped), word.getEndnotes(asTyped), word.getAnnotations(asTyped)];
  for (const note of notes.join("\n").split("\n")) builder.add("note", note);
  addMargins(builder, word.getHeaders(asTyped).split("\n"));
  return builder.finish("doc");
}
