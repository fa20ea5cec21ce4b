import type { Document } from "../../../../../src-shared/document.ts";
import { addAttachment } from "../../base/attachments.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { addMargins } from "../../base/margins.ts";
import { Pictures } from "../../base/pictures.ts";
import type { With } from "../../base/specimen.ts";
import { addTable } from "../../base/tables/add-table.ts";
import type { SpanningCell } from "../../base/tables/spans.ts";
import type { TextStyle } from "../../base/text-style.ts";
import { readPart } from "../../base/tree.ts";
import type { ReadContext } from "../../base/types.ts";
import { addGraphics, drawingParagraphs } from "../../office/drawings.ts";
import { Relationships } from "../../office/relationships.ts";
import { isHeadingLike } from "../text/plain-text.ts";
import { PICTURE, parseDocx, textStyleOf, type WordDocument, type WordNode } from "./docx-model.ts";

/** Below the heading styles that a document is likely to use as well. */
const BOLD_HEADING_LEVEL = 6;

const styleOf = (paragraph: WordNode): string => paragraph.styleName ?? paragraph.styleId ?? "";
const isTitle = (paragraph: WordNode): boolean => /^title$/i.test(styleOf(paragraph));

function isAllBold(node: WordNode): boolean {
  if (node.type === "text") return !/^[^\ufdd0]*\p{L}{2}/u.test(node.value ?? "");
  return Boolean(node.isBold) || (node.children ?? []).every(isAllBold);
}

class WordReader {
  private readonly document: WordDocument;
  private readonly builder: DocumentBuilder;
  private readonly titleLevels: number;
  /** The notes and comments met since the last block, which follow it. */
  private notes: { author?: string | null; body: WordNode[] }[] = [];

  /** Likewise, by the ids of their links. */
  private readonly pictures: string[] = [];
  private readonly addPicture: (id: string) => Promise<void>;

  constructor(document: WordDocument, builder: DocumentBuilder, addPicture: (id: string) => Promise<void>) {
    this.addPicture = addPicture;
    this.document = document;
    this.builder = builder;
    this.titleLevels = Number(document.children.some(isTitle));
  }

  async addAll(nodes: readonly WordNode[]): Promise<void> {
    for (const node of nodes) {
      if (node.type === "table") await this.addTable(node);
      else this.addParagraph(node);
      for (const { author, body } of this.notes.splice(0)) {
        this.builder.add("note", (author ? `${author}: ` : "") + this.textOf({ type: "note", children: body }));
      }
      this.notes = [];
      for (const id of this.pictures.splice(0)) await this.addPicture(id);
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

  private async addTable({ children: rows = [] }: WordNode): Promise<void> {
    // A table of one column is a frame around ordinary paragraphs.
    if (rows.every((row) => row.children?.length === 1)) {
      await this.addAll(rows.flatMap((row) => row.children?.[0]?.children ?? []));
      return;
    }
    const cellsOf = ({ children: cells = [] }: WordNode): SpanningCell[] =>
      cells.map((cell) => ({ text: this.textOf(cell), columns: cell.colSpan, rows: cell.rowSpan }));
    addTable(this.builder, rows.map(cellsOf));
  }

  private textOf(node: WordNode, inherited: TextStyle = {}): string {
    if (node.value?.startsWith(PICTURE)) this.pictures.push(node.value.slice(1));
    else if (node.type === "text") return node.value ?? "";
    if (node.type === "tab" || node.type === "break") return " ";
    if (node.type === "checkbox") return node.checked ? "☒" : "☐";
    if (node.type === "noteReference") this.notes.push({ body: this.document.notes.resolve(node)?.body ?? [] });
    if (node.type === "commentReference") {
      const comment = this.document.comments.find(({ commentId }) => commentId === node.commentId);
      if (comment) this.notes.push({ author: comment.authorName, body: comment.body });
    }
    const own = textStyleOf(node, this.document);
    const style = node.type === "paragraph" ? own : { ...inherited, ...own };
    const text = (node.children ?? []).map((child) => this.textOf(child, style)).join("");
    if (node.type === "paragraph") return ` ${text} `;
    return node.type === "run" ? this.builder.styled(text, style) : text;
  }
}

export async function read({ zip, office }: With<"zip" | "office">, context: ReadContext): Promise<Document> {
  const builder = new DocumentBuilder(context);
  const links = await Relationships.of(zip, office.part);
  const document = await parseDocx(zip, links);
  const pictures = new Pictures(zip, builder, context);
  await new WordReader(document, builder, (id) => pictures.add(links.target(id))).addAll(document.children);
  builder.titleFromHeading();
  await addGraphics(zip, links, builder);
  // Report generators put whole HTML or RTF files inside, and leave it to Word to convert them.
  for (const name of links.targets("aFChunk"))
    await addAttachment(builder, { name, load: () => zip.read(name) }, context);
  const margins = [...links.targets("header"), ...links.targets("footer")].map((part) => readPart(zip, part));
  addMargins(
    builder,
    (await Promise.all(margins)).flatMap((margin) => drawingParagraphs(margin, builder)),
  );
  return builder.finish("docx");
}
