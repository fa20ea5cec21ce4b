import MarkdownIt, { type Token } from "markdown-it";
import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { joinLines, splitLines } from "../../base/clean.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import type { ReadOptions } from "../../base/types.ts";
import { withoutComments } from "./markdown-comments.ts";
import { plainInline } from "./markdown-inline.ts";
import { cellsOf, TABLE_RULE } from "./pipe-table.ts";

/** Past this, the marks of lists and quotations stay as text. */
const DEEPEST = 100;
const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n([\w-]+\s*[:=].*?)\n\1[ \t]*(?:\n|$)/s;
const NOTE = /^\[\^[^\]]{1,50}\]:/;
const LINK_DEFINITION = /^ {0,3}\[[^\]^]{1,200}\]:\s*\S+(?:\s+["'(].*)?$/;
const HIDDEN = /^\s*<(?:!--.*?-->|(script|style)\b.*?<\/\1>|(?=(!--|script\b|style\b)))/is;
const HTML_HEADING = /^\s*<h([1-6])\b[^<>]*>(.*)<\/h\1>$/i;
/** A note keeps the labels of its drawing in its text, too. */
const DRAWING = /^\s*\{\s*"type":\s*"excalidraw"/;
const TAG_LINE = /^\s*(?:<\/?[a-z][\w-]*(?:[\s/][^<>]*)?>\s*){1,50}$/i;

/** Without its own tables, which drop the cells that the header lacks, and its definitions, which swallow notes. */
function blockParser(html: boolean): (text: string, take: (token: Token) => void) => void {
  const parser = new MarkdownIt({ html, maxNesting: Infinity }).disable(["table", "reference"]);
  // Tokens are handed over before each block, since all those of a long file would not fit in memory.
  parser.block.ruler.before("code", "hand-over", (state, line) => {
    state.tokens.splice(0).forEach(state.env.take as (token: Token) => void);
    if (state.level < DEEPEST) return false;
    state.line = line + 1;
    state.push("inline", "", 0).content = state.getLines(line, line + 1, 0, false);
    return true;
  });
  return (text, take) => {
    const tokens: Token[] = [];
    parser.block.parse(text, parser, { take }, tokens);
    tokens.forEach(take);
  };
}

const [parse, parseInsideHtml] = [blockParser(true), blockParser(false)];

function addLines(lines: string[], builder: DocumentBuilder, opensAs: "paragraph" | "item"): void {
  const inline = (source: string): string => plainInline(source, builder);
  let kind: "paragraph" | "item" | "note" = opensAs;
  let table: number | undefined;
  const open: string[] = [];
  function close(): void {
    builder.add(kind, inline(joinLines(open.splice(0))));
    [kind, table] = ["paragraph", undefined];
  }
  for (let at = 0; at < lines.length; at++) {
    const line = (lines[at] ?? "").trimEnd();
    const [, rank, title = ""] = HTML_HEADING.exec(line) ?? [];
    if (line.includes("|") && (table !== undefined || TABLE_RULE.test(lines[at + 1] ?? ""))) {
      const cells = cellsOf(line).map(inline);
      if (table === undefined) {
        close();
        at++;
      }
      table ??= builder.table(cells.some((cell) => cell.trim()) ? cells : []);
      builder.row(table, cells);
    } else if (rank || TAG_LINE.test(line) || (open.length === 0 && LINK_DEFINITION.test(line))) {
      close();
      if (rank) builder.heading(Number(rank), inline(title));
    } else {
      if (NOTE.test(line) || table !== undefined) close();
      if (NOTE.test(line)) kind = "note";
      open.push(line.replace(/\\$/, ""));
    }
  }
  close();
}

function addBlocks(text: string, builder: DocumentBuilder, parseBlocks = parse): void {
  let [opener, number, opensItem] = ["p", "", false];
  parseBlocks(text, ({ type, tag, content, info, markup }) => {
    if (type === "list_item_open") [number, opensItem] = [info ? `${number}${info}${markup} ` : number, true];
    else if (type === "heading_open") opener = tag;
    else if (!type.endsWith("_open")) {
      if (type === "html_block") {
        const [hidden = "", , unclosed] = HIDDEN.exec(content) ?? [];
        if (unclosed) builder.add("code", content);
        else addBlocks(content.slice(hidden.length).replace(/^[ \t]+/gm, ""), builder, parseInsideHtml);
      } else if (type === "fence" || type === "code_block") {
        if (!info.endsWith("compressed-json") && !DRAWING.test(content)) builder.add("code", content);
      } else if (type === "inline" && opener !== "p") {
        const title = joinLines(content.replace(/ \{#[\w-]+\}$/, "").split("\n"));
        builder.heading(Number(opener.slice(1)), plainInline(title, builder));
      } else if (content || number) addLines((number + content).split("\n"), builder, opensItem ? "item" : "paragraph");
      [opener, number, opensItem] = ["p", "", false];
    }
  });
}

export function readMarkdown(source: string, options: ReadOptions): Document {
  const builder = new DocumentBuilder(options);
  // The parser would show a NUL as a replacement character.
  const text = withoutComments(splitLines(source.replaceAll("\0", "")).join("\n"), builder);
  const [frontMatter = "", , fields = ""] = FRONT_MATTER.exec(text) ?? [];
  builder.title = /^title *[:=] *["']?([^>|\n].*?)["']? ?$/m.exec(fields)?.[1] ?? "";
  builder.add("code", fields);
  addBlocks(text.slice(frontMatter.length), builder);
  builder.titleFromHeading();
  return builder.finish("markdown");
}

export const read: FormatModule["read"] = ofText(readMarkdown);
