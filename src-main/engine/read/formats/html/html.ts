import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import { addTable } from "../../base/tables/add-table.ts";
import type { SpanningCell } from "../../base/tables/spans.ts";
import { isPlain } from "../../base/text-style.ts";
import { type Child, type Element, elementsOf, find, findAll, parseHtml, textOf } from "../../base/tree.ts";
import type { ReadOptions } from "../../base/types.ts";
import { withoutClutter, withoutUnshown } from "./clutter.ts";

const BLOCKS = new Set([
  ...["address", "article", "aside", "blockquote", "body", "button", "caption", "center", "dd", "details", "div", "dl"],
  ...[
    "dt",
    "fieldset",
    "figcaption",
    "figure",
    "footer",
    "form",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "header",
    "hgroup",
  ],
  ...["hr", "legend", "li", "main", "nav", "ol", "p", "pre", "section", "summary", "table", "td", "th", "tr", "ul"],
]);
const LONGEST_CELL = 1500;
const LONGEST_HEADING = 300;

type Kind = "paragraph" | "item";

/** A raised link such as [12] points at a note, and would run into the word before it. */
const isNoteMark = (element: Element): boolean =>
  element.name === "sup" && find(element, "a") !== undefined && textOf(element).length < 20;

function applyStyles(parent: Element, builder: DocumentBuilder): Element {
  parent.children = parent.children.map((child) => {
    if (typeof child === "string") return child;
    const {
      name,
      attributes: { style = "", face },
    } = child;
    const isStruck = /^(?:s|del|strike)$/.test(name) || /text-decoration[^;]*line-through/i.test(style);
    const isRaised = (name === "sup" || /vertical-align:\s*super/i.test(style)) && !isNoteMark(child);
    const font = /^(?:span|font)$/.test(name)
      ? (/font-family:\s*["']?([^;,"']+)/i.exec(style)?.[1] ?? face)
      : undefined;
    if (isPlain({ isStruck, isRaised, font })) return applyStyles(child, builder);
    // The element stays, since it may be a cell.
    return { ...child, children: [builder.styled(textOf(child), { isStruck, isRaised, font })] };
  });
  return parent;
}

function inlineText(parent: Element): string {
  return textOf(parent, (element) => {
    if (element.name === "br") return " ";
    if (isNoteMark(element)) return "";
    return BLOCKS.has(element.name) ? ` ${inlineText(element)} ` : undefined;
  });
}

/** The rows of a table of data. A table that only lays out a page or a message gives none. */
function dataRows(table: Element): SpanningCell[][] | undefined {
  if (table.attributes.role === "presentation") return undefined;
  if (findAll(table, ({ name }) => /^(?:table|h[1-3]|pre)$/.test(name)).length > 0) return undefined;
  const rows = findAll(table, "tr").map((row) =>
    findAll(row, ({ name }) => name === "td" || name === "th").map((cell) => ({
      text: inlineText(cell).trim(),
      columns: Number(cell.attributes.colspan),
      rows: Number(cell.attributes.rowspan),
    })),
  );
  const isWide = rows.some((cells) => cells.length > 1 || (cells[0]?.columns ?? 1) > 1);
  const isData = isWide && rows.flat().every(({ text }) => text.length <= LONGEST_CELL);
  return isData ? rows : undefined;
}

class HtmlReader {
  private readonly builder: DocumentBuilder;
  private readonly levels: number;
  private text = "";
  /** The number of the list item that has just opened. */
  private label = "";
  /** Of the next item, inside a numbered list. */
  private number: number | undefined;
  private afterBreak = false;

  constructor(builder: DocumentBuilder, levels: number) {
    this.builder = builder;
    this.levels = levels;
  }

  readBlock(element: Element, kind: Kind): void {
    const level = Number(/^h([1-6])$/.exec(element.name)?.[1]);
    const heading = level ? inlineText(element) : "";
    const rows = element.name === "table" ? dataRows(element) : undefined;
    if (heading && heading.trim().length <= LONGEST_HEADING) this.builder.heading(level + this.levels, heading);
    else if (element.name === "pre")
      this.builder.add(
        "code",
        textOf(element, ({ name }) => (name === "br" ? "\n" : undefined)),
      );
    else if (rows) {
      for (const caption of elementsOf(element, "caption")) this.builder.add("paragraph", inlineText(caption));
      addTable(this.builder, rows);
    } else {
      this.readFlow(element, kind);
    }
  }

  private readFlow({ name, attributes, children }: Element, outer: Kind): void {
    const kind = name === "li" ? "item" : outer;
    const outerNumber = this.number;
    if (name === "ol") this.number = Number(attributes.start) || 1;
    if (name === "ul") this.number = undefined;
    if (name === "li" && this.number !== undefined) this.label = `${this.number++}. `;
    for (const child of children) this.readChild(child, kind);
    this.flush(kind);
    if (name === "li") this.label = "";
    if (name === "ol" || name === "ul") this.number = outerNumber;
  }

  private readChild(child: Child, kind: Kind): void {
    if (typeof child === "string") {
      this.text += child;
      this.afterBreak &&= child.trim() === "";
    } else if (child.name === "br") {
      // One break wraps a line. Two in a row end a paragraph.
      if (this.afterBreak) this.flush(kind);
      this.text += " ";
      this.afterBreak = true;
    } else if (BLOCKS.has(child.name)) {
      this.flush(kind);
      this.readBlock(child, kind);
    } else if (!isNoteMark(child)) {
      for (const inner of child.children) this.readChild(inner, kind);
    }
  }

  private flush(kind: Kind): void {
    if (this.text.trim()) {
      this.builder.add(kind, this.label + this.text);
      this.label = "";
    }
    this.text = "";
  }
}

/** Adds the body of a message or a chapter, with its headings `levels` deeper. */
export function addHtml(builder: DocumentBuilder, root: Element, levels = 0): void {
  new HtmlReader(builder, levels).readBlock(applyStyles(withoutUnshown(root), builder), "paragraph");
}

/** By schema.org's mark, which publishers set for search engines. */
function isPaywalled(root: Element): boolean {
  const marks = (element: Element): boolean => {
    const { type, itemprop, content = "" } = element.attributes;
    if (itemprop === "isAccessibleForFree") return /false/i.test(content);
    return type === "application/ld+json" && /"isAccessibleForFree"\s*:\s*"?[Ff]alse/.test(textOf(element));
  };
  return findAll(root, marks).length > 0;
}

function readHtml(html: string, options: ReadOptions): Document {
  const builder = new DocumentBuilder(options);
  const root = parseHtml(html);
  const [title] = findAll(root, ({ name }) => name === "title" || name === "svg").filter(
    ({ name }) => name === "title",
  );
  builder.title = textOf(title).replace(/^\s*(?:untitled(?: document| page)?|document|new page \d*|index)\s*$/i, "");
  if (isPaywalled(root))
    builder.warn(
      "This page says that it is for subscribers, so this may be only its opening. If so, sign in, save the page and add that file.",
    );
  new HtmlReader(builder, 0).readBlock(applyStyles(withoutClutter(root), builder), "paragraph");
  builder.titleFromHeading();
  return builder.finish("html");
}

export const read: FormatModule["read"] = ofText(readHtml);
