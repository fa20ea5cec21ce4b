import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { joinLines, splitLines } from "../../base/clean.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import type { ReadOptions } from "../../base/types.ts";
import { withoutComments } from "./markdown-comments.ts";
import { plainInline } from "./markdown-inline.ts";
import { cellsOf, TABLE_RULE } from "./pipe-table.ts";

const QUOTE = /^(?: {0,3}> ?)+/;
const FENCE = /^\s*(`{3,}(?!.*`)|~{3,})/;
const HEADING = /^ {0,3}(#{1,6})\s(.*)$/;
const UNDERLINE = /^ {0,3}(?:=+|-{2,})$/;
const RULE = /^ {0,3}[-*_][-*_ ]{2,}$/;
const ITEM = /^\s*(?:[-*+]\s+|(\d{1,9})[.)]\s)/;
const NOTE = /^\[\^[^\]]{1,50}\]:/;
const LINK_DEFINITION = /^ {0,3}\[[^\]^]{1,200}\]:\s*\S+(?:\s+["'(].*)?$/;
const HIDDEN = /^\s*<(!--|script\b|style\b)/i;
const HTML_HEADING = /^\s*<h([1-6])\b[^<>]*>(.*)<\/h\1>$/i;
/** A note keeps the labels of its drawing in its text, too. */
const DRAWING = /^\s*\{\s*"type":\s*"excalidraw"/;
const TAG_LINE = /^\s*(?:<\/?[a-z][\w-]*(?:[\s/][^<>]*)?>\s*){1,50}$/i;

/** One pass over the lines. A full CommonMark parser costs many times as much, and can't keep quotes verbatim. */
class MarkdownReader {
  private readonly builder: DocumentBuilder;
  private readonly lines: string[];
  private at = 0;
  private open: string[] = [];
  private openKind: "paragraph" | "item" | "note" = "paragraph";
  private inList = false;

  constructor(text: string, builder: DocumentBuilder) {
    this.lines = splitLines(text);
    this.builder = builder;
  }

  read(): void {
    this.readFrontMatter();
    while (this.at < this.lines.length) this.readLine((this.lines[this.at++] ?? "").replace(QUOTE, "").trimEnd());
    this.close();
  }

  private readFrontMatter(): void {
    const fence = this.lines[0]?.trimEnd();
    if ((fence !== "---" && fence !== "+++") || !/^[\w-]+\s*[:=]/.test(this.lines[1] ?? "")) return;
    const end = this.lines.findIndex((line, index) => index > 0 && line.trimEnd() === fence);
    if (end < 0) return;
    const fields = this.lines.slice(1, end).join("\n");
    this.builder.title = /^title *[:=] *["']?([^>|\n].*?)["']? ?$/m.exec(fields)?.[1] ?? "";
    this.builder.add("code", fields);
    this.at = end + 1;
  }

  private readLine(line: string): void {
    if (!line) {
      this.close();
    } else if (this.open.length > 0 && this.openKind === "paragraph" && UNDERLINE.test(line)) {
      this.builder.heading(line.includes("=") ? 1 : 2, this.inline(joinLines(this.open.splice(0))));
    } else if (!(this.readHeading(line) || this.readCode(line) || this.readTable(line) || this.skipMarkup(line))) {
      this.readProse(line);
    }
  }

  private readHeading(line: string): boolean {
    const [, rank, text = ""] = HEADING.exec(line) ?? HTML_HEADING.exec(line) ?? [];
    if (!rank) return false;
    this.close();
    this.inList = false;
    this.builder.heading(Number(rank) || rank.length, this.inline(text.replace(/ (?:#+|\{#[\w-]+\})$/, "")));
    return true;
  }

  private readCode(line: string): boolean {
    const fence = FENCE.exec(line)?.[1];
    if (fence) {
      this.close();
      const code = this.takeUntil((next) => next.replace(QUOTE, "").trim().startsWith(fence)).join("\n");
      if (!line.endsWith("compressed-json") && !DRAWING.test(code)) this.builder.add("code", code);
      this.at++;
      return true;
    }
    if (this.open.length > 0 || this.inList || !/^(?: {4}|\t)/.test(line) || /^\s*</.test(line)) return false;
    if (ITEM.test(line)) return false;
    this.builder.add("code", [line, ...this.takeUntil((next) => /^ {0,3}\S/.test(next))].join("\n"));
    return true;
  }

  private readTable(line: string): boolean {
    if (!line.includes("|") || !TABLE_RULE.test((this.lines[this.at] ?? "").replace(QUOTE, ""))) return false;
    this.close();
    this.at++;
    const header = cellsOf(line).map((cell) => this.inline(cell));
    const table = this.builder.table(header.some((cell) => cell.trim()) ? header : []);
    this.builder.row(table, header);
    for (const row of this.takeUntil((next) => !next.includes("|"))) {
      this.builder.row(
        table,
        cellsOf(row.replace(QUOTE, "")).map((cell) => this.inline(cell)),
      );
    }
    return true;
  }

  /** Lines that show nothing to a reader. */
  private skipMarkup(line: string): boolean {
    const hidden = HIDDEN.exec(line)?.[1]?.toLowerCase();
    if (hidden) {
      const end = hidden === "!--" ? "-->" : `</${hidden}>`;
      const start = --this.at;
      this.takeUntil((next) => next.includes(end));
      const last = this.lines[this.at++];
      this.close();
      if (last) this.builder.add("paragraph", this.inline(last.slice(last.indexOf(end) + end.length)));
      else this.builder.add("code", this.lines.slice(start).join("\n"));
      return true;
    }
    const shown = !(RULE.test(line) || TAG_LINE.test(line) || (this.open.length === 0 && LINK_DEFINITION.test(line)));
    if (!shown) this.close();
    return !shown;
  }

  private readProse(line: string): void {
    const item = ITEM.exec(line);
    // A wrapped sentence may put a year and its full stop at the start of a line.
    if (item && (this.open.length === 0 || this.inList || Number(item[1] ?? 1) === 1)) {
      this.close();
      this.openKind = "item";
      this.inList = true;
      this.open.push(item[1] ? line : line.slice(item[0].length));
      return;
    }
    if (NOTE.test(line)) {
      this.close();
      this.openKind = "note";
    }
    if (this.open.length === 0 && !/^\s/.test(line)) this.inList = false;
    this.open.push(line.endsWith("\\") ? line.slice(0, -1) : line);
  }

  private inline(source: string): string {
    return plainInline(source, this.builder);
  }

  private takeUntil(ends: (line: string) => boolean): string[] {
    const start = this.at;
    while (this.at < this.lines.length && !ends(this.lines[this.at] ?? "")) this.at++;
    return this.lines.slice(start, this.at);
  }

  private close(): void {
    if (this.open.length > 0) this.builder.add(this.openKind, this.inline(joinLines(this.open)));
    this.open = [];
    this.openKind = "paragraph";
  }
}

export function readMarkdown(text: string, options: ReadOptions): Document {
  const builder = new DocumentBuilder(options);
  new MarkdownReader(withoutComments(text, builder), builder).read();
  builder.titleFromHeading();
  return builder.finish("markdown");
}

export const read: FormatModule["read"] = ofText(readMarkdown);
