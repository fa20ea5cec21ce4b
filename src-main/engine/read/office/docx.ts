import type { Document } from "../../../../src-shared/document.ts";
import { addAttachment } from "../attachments.ts";
import { DocumentBuilder } from "../builder.ts";
import { readPart } from "../markup/tree.ts";
import type { SpanningCell } from "../sheets/spans.ts";
import { addTable } from "../sheets/tables.ts";
import { isHeadingLike } from "../text/plain-text.ts";
import type { ReadOptions } from "../types.ts";
import type { Zip } from "../zip.ts";
import { parseDocx, type WordDocument, type WordNode } from "./docx-model.ts";
import { addGraphics, drawingParagraphs } from "./drawings.ts";
import { addMargins } from "./margins.ts";
import { Relationships } from "./relationships.ts";

/** Below the heading styles that a document is likely to use as well. */
const BOLD_HEADING_LEVEL = 6;

const styleOf = (paragraph: WordNode): string => paragraph.styleName ?? paragraph.styleId ?? "";
const isTitle = (paragraph: WordNode): boolean => /^title$/i.test(styleOf(paragraph));

function isAllBold(node: WordNode): boolean {
  if (node.type === "text") return !/\p{L}{2}/u.test(node.value ?? "");
  return Boolean(node.isBold) || (node.children ?? []).every(isAllBold);
}

class WordReader {
  private readonly document: WordDocument;
  private readonly builder: DocumentBuilder;
  private readonly titleLevels: number;
  /** The notes and comments met since the last block, which follow it. */
  private notes: { author?: string | null; body: WordNode[] }[] = [];

  constructor(document: WordDocument, builder: DocumentBuilder) {
    this.document = document;
    this.builder = builder;
    this.titleLevels = Number(document.children.some(isTitle));
  }

  addAll(nodes: readonly WordNode[]): void {
    for (const node of nodes) {
      if (node.type === "table") this.addTable(node);
      else this.addParagraph(node);
      for (const { author, body } of this.notes.splice(0)) {
        this.builder.add("note", (author ? `${author}: ` : "") + this.textOf({ type: "note", children: body }));
      }
      this.notes = [];
    }
  }

  private addParagraph(paragraph: WordNode): void {
    const text = this.textOf(paragraph).trim();
    const level = Number(/^heading ?([1-9])/i.exec(styleOf(paragraph))?.[1]);
    if (isTitle(paragraph)) {
      this.builder.title ||= text;
      this.builder.heading(1, text);
    } else if (level && text.length < 250) this.builder.heading(level + this.titleLevels, text);
    else if (isHeadingLike(text) && isAllBold(paragraph)) this.builder.heading(BOLD_HEADING_LEVEL, text);
    else this.builder.add(paragraph.numbering ? "item" : "paragraph", text);
  }

  private addTable({ children: rows = [] }: WordNode): void {
    // A table of one column is a frame around ordinary paragraphs.
    if (rows.every((row) => row.children?.length === 1)) {
      this.addAll(rows.flatMap((row) => row.children?.[0]?.children ?? []));
      return;
    }
    const cellsOf = ({ children: cells = [] }: WordNode): SpanningCell[] =>
      cells.map((cell) => ({ text: this.textOf(cell), columns: cell.colSpan, rows: cell.rowSpan }));
    addTable(this.builder, rows.map(cellsOf));
  }

  private textOf(node: WordNode): string {
    if (node.type === "text") return node.value ?? "";
    if (node.type === "tab" || node.type === "break") return " ";
    if (node.type === "checkbox") return node.checked ? "☒" : "☐";
    if (node.type === "noteReference") this.notes.push({ body: this.document.notes.resolve(node)?.body ?? [] });
    if (node.type === "commentReference") {
      const comment = this.document.comments.find(({ commentId }) => commentId === node.commentId);
      if (comment) this.notes.push({ author: comment.authorName, body: comment.body });
    }
    const text = (node.children ?? []).map((child) => this.textOf(child)).join("");
    return node.type === "paragraph" ? ` ${text} ` : text;
  }
}

export async function readDocx(zip: Zip, main: string, options: ReadOptions): Promise<Document> {
  const builder = new DocumentBuilder(options);
  const links = await Relationships.of(zip, main);
  const document = await parseDocx(zip, links);
  new WordReader(document, builder).addAll(document.children);
  builder.titleFromHeading();
  await addGraphics(zip, links, builder);
  // Report generators put whole HTML or RTF files inside, and leave it to Word to convert them.
  for (const name of links.targets("aFChunk")) await addAttachment(builder, { name, bytes: zip.read(name) }, options);
  const margins = [...links.targets("header"), ...links.targets("footer")].map((part) => readPart(zip, part));
  addMargins(builder, (await Promise.all(margins)).flatMap(drawingParagraphs));
  return builder.finish("docx");
}
