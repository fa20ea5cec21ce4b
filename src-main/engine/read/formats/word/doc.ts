import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { addMargins } from "../../base/margins.ts";
import { locked, unsupported } from "../../base/problems.ts";
import { type Specimen, streamOf } from "../../base/specimen.ts";
import { addTable } from "../../base/tables/add-table.ts";
import type { ReadOptions } from "../../base/types.ts";
import { type Paragraph, WordText } from "./doc-text.ts";

const WORD_97 = 0xa5ec;
const [ENCRYPTED, SECOND_TABLE] = [0x100, 0x200];
/** In the order of the text. The header has their lengths, from this byte on. */
const STORIES = ["body", "footnotes", "margins", "macros", "comments", "endnotes", "boxes", "marginBoxes"] as const;
const LENGTHS_AT = 0x4c;

function addBody(builder: DocumentBuilder, paragraphs: Iterable<Paragraph>): void {
  const [rows, cells, lines]: [string[][], string[], string[]] = [[], [], []];
  for (const { text, table, headingLevel } of paragraphs) {
    if (table === "row") rows.push(cells.splice(0));
    else if (table) lines.push(text);
    if (table === "cell") cells.push(lines.splice(0).join(" "));
    if (table) continue;
    // With what is left of a row whose end is not marked.
    addTable(builder, [...rows.splice(0), [...cells.splice(0), ...lines.splice(0)]]);
    if (headingLevel) builder.heading(headingLevel, text);
    else builder.add("paragraph", text);
  }
}

/** Word 97 to 2003. */
export function read(file: Specimen, options: ReadOptions): Document {
  const main = streamOf(file, "WordDocument") ?? Buffer.alloc(0);
  const flags = main.readUInt16LE(10);
  if (flags & ENCRYPTED || streamOf(file, "EncryptedPackage")) throw locked("document");
  if (main.readUInt16LE(0) !== WORD_97) throw unsupported("Documents from Word 95 or before", "Save it as DOCX.");
  const table = streamOf(file, flags & SECOND_TABLE ? "1Table" : "0Table") ?? Buffer.alloc(0);
  const text = new WordText(main, table, streamOf(file, "Data"));
  const builder = new DocumentBuilder(options);

  function story(name: (typeof STORIES)[number]): Iterable<Paragraph> {
    let [start, end] = [0, 0];
    for (let at = 0; at <= STORIES.indexOf(name); at++)
      [start, end] = [end, end + main.readUInt32LE(LENGTHS_AT + 4 * at)];
    return text.paragraphs(start, end, builder);
  }
  const linesOf = (...names: (typeof STORIES)[number][]): string[] =>
    names.flatMap((name) => Array.from(story(name), (paragraph) => paragraph.text));

  addBody(builder, story("body"));
  builder.titleFromHeading();
  addBody(builder, story("boxes"));
  for (const note of linesOf("footnotes", "endnotes", "comments")) builder.add("note", note);
  addMargins(builder, linesOf("margins", "marginBoxes"));
  return builder.finish("doc");
}
