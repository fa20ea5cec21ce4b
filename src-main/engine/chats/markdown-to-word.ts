import {
  Document,
  FootnoteReferenceRun,
  type IParagraphOptions,
  type IRunOptions,
  Packer,
  Paragraph,
  type ParagraphChild,
  Table,
  TableCell,
  TableRow,
  TextRun,
} from "docx";
import type { List, Nodes, Root, RootContent } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { xmlText } from "../support/xml-text.ts";

const HEADINGS = ["Title", "Heading1", "Heading2", "Heading3"] as const;
const STYLES: Partial<Record<Nodes["type"], IRunOptions>> = {
  strong: { bold: true },
  emphasis: { italics: true },
  delete: { strike: true },
  inlineCode: { font: "Consolas" },
  code: { font: "Consolas" },
};
/** In twentieths of a point. */
const [INDENT, TEXT_WIDTH] = [360, 9000];

class Writer {
  readonly footnotes: Record<number, { children: Paragraph[] }> = {};
  readonly #notes: Map<string, RootContent[]>;
  #count = 0;

  constructor({ children }: Root) {
    this.#notes = new Map(
      children.flatMap((node) =>
        node.type === "footnoteDefinition" ? [[node.identifier, node.children] as const] : [],
      ),
    );
  }

  blocks(nodes: readonly RootContent[], layout: IParagraphOptions = {}, depth = 0): (Paragraph | Table)[] {
    return nodes.flatMap((node): (Paragraph | Table)[] => {
      if (node.type === "footnoteDefinition" || node.type === "thematicBreak") return [];
      if (node.type === "blockquote") return this.blocks(node.children, { style: "Remark" });
      if (node.type === "list") return this.#list(node, depth);
      if (node.type === "heading")
        return [new Paragraph({ heading: HEADINGS[node.depth - 1] ?? "Heading3", children: this.#runs(node) })];
      if (node.type !== "table") return [new Paragraph({ ...layout, children: this.#runs(node) })];
      const rows = node.children.map(({ children: cells }, at) => {
        const children = cells.map(
          (cell) => new TableCell({ children: [new Paragraph({ children: this.#runs(cell, { bold: at === 0 }) })] }),
        );
        return new TableRow({ tableHeader: at === 0, children });
      });
      const columnWidths = node.children[0]?.children.map((_, __, { length }) => Math.floor(TEXT_WIDTH / length));
      return [new Table({ rows, columnWidths, width: { size: TEXT_WIDTH, type: "dxa" } }), new Paragraph({})];
    });
  }

  /** A number is written out, since an answer may refer to it. */
  #list({ ordered, start, children }: List, depth: number): (Paragraph | Table)[] {
    const indent = { left: INDENT * (depth + 2), hanging: INDENT };
    return children.flatMap(({ children: [first, ...rest] }, at) => {
      const number = ordered ? [new TextRun(`${(start ?? 1) + at}. `)] : [];
      const runs = [...number, ...(first ? this.#runs(first) : [])];
      const opening = new Paragraph({
        ...(ordered ? { indent } : { bullet: { level: Math.min(depth, 8) } }),
        children: runs,
      });
      return [opening, ...this.blocks(rest, { indent: { left: indent.left } }, depth + 1)];
    });
  }

  #runs(node: Nodes, outer: IRunOptions = {}): ParagraphChild[] {
    const style = { ...outer, ...STYLES[node.type] };
    if (node.type === "break") return [new TextRun({ break: 1 })];
    if (node.type === "footnoteReference") {
      // In Word each mark has a note of its own.
      const number = ++this.#count;
      const text = this.#notes.get(node.identifier)?.flatMap((each) => this.#runs(each)) ?? [];
      this.footnotes[number] = {
        children: [new Paragraph({ style: "FootnoteText", children: [new TextRun(" "), ...text] })],
      };
      return [new FootnoteReferenceRun(number)];
    }
    if ("children" in node) {
      const nodes: Nodes[] = node.children;
      const followsMark = (at: number): boolean =>
        [at - 1, at].every((each) => nodes[each]?.type === "footnoteReference");
      // Marks 1 and 2 side by side would read as 12.
      return nodes.flatMap((child, at) => [
        ...(followsMark(at) ? [new TextRun({ text: ",", superScript: true })] : []),
        ...this.#runs(child, style),
      ]);
    }
    const lines = xmlText("value" in node ? node.value : "").split("\n");
    return lines.map((text, at) => new TextRun({ ...style, text, break: at > 0 ? 1 : undefined }));
  }
}

/** With its footnotes as Word's own. Links stay text. */
export function markdownToWord(markdown: string, title: string): Promise<Buffer> {
  const root = unified().use(remarkParse).use(remarkGfm, { singleTilde: false }).parse(markdown);
  const writer = new Writer(root);
  const children = writer.blocks(root.children);
  const heading = (size: number): { run: IRunOptions; paragraph: Pick<IParagraphOptions, "keepNext" | "spacing"> } => ({
    run: { size, bold: true, color: "1B4B49" },
    paragraph: { keepNext: true, spacing: { before: 320, after: 120 } },
  });
  const styles = {
    default: {
      document: { run: { font: "Calibri", size: 22 }, paragraph: { spacing: { after: 120 } } },
      title: heading(40),
      heading1: heading(28),
    },
    paragraphStyles: [{ id: "Remark", name: "Remark", run: { size: 19, color: "555555" } }],
  };
  const names = { title: xmlText(title), creator: "Footnote", lastModifiedBy: "Footnote" };
  return Packer.toBuffer(new Document({ ...names, styles, footnotes: writer.footnotes, sections: [{ children }] }));
}
