import { QUOTED_MAIL } from "../../../../../src-shared/describe-place.ts";
import type { Block, Document, MailHeaders } from "../../../../../src-shared/document.ts";
import { cutWhere } from "../../../support/lists.ts";
import { datesIn } from "../../../text/facts/dates.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { splitLines } from "../../base/clean.ts";
import { type Element, findAll, parseHtml } from "../../base/tree.ts";
import { addHtml } from "../html/html.ts";
import { readPlainText } from "../text/plain-text.ts";
import { announcesMail, isField, opensHeaders, type Reply, readAttribution, readHeaders } from "./attribution.ts";

/** A line of its own, for where a quotation or a mere indent opens, and where it closes. No message may hold these characters. */
const [OPENS, INDENTS, CLOSES] = ["\ufdd1", "\ufdd3", "\ufdd2"];
const QUOTE_MARKS = /^(?:> ?)+/;
const DEEPEST = 30;
const MOST_FIELDS = 7;

/** A block of a body, and how many quotations it lies in. */
interface Line {
  block: Block;
  depth: number;
}

function isQuotation({ name, attributes }: Element): boolean {
  return (
    (name === "blockquote" && attributes.type === "cite") ||
    /\b(?:gmail|protonmail|yahoo)_quoted?\b/.test(attributes.class ?? "")
  );
}

function depthOf(line = ""): number {
  return Math.min(DEEPEST, QUOTE_MARKS.exec(line)?.[0].replaceAll(" ", "").length ?? 0);
}

export function htmlBody(html: string): Document {
  const [builder, root] = [new DocumentBuilder(), parseHtml(html)];
  const line = (text: string): Element => ({ name: "p", attributes: {}, children: [text] });
  const mark = (parent: Element, depth: number): void => {
    for (const inner of findAll(parent, (element) => element.name === "blockquote" || isQuotation(element))) {
      if (depth < DEEPEST) mark(inner, depth + 1);
      inner.children = [line(isQuotation(inner) ? OPENS : INDENTS), ...inner.children, line(CLOSES)];
    }
  };
  mark(root, 1);
  addHtml(builder, root, 1);
  return builder.finish("html");
}

/** Makes a paragraph of what introduces an earlier mail, which often follows the writer's own words with no gap. */
function withIntroductionsApart(lines: readonly string[], leadsToQuote: boolean): string[] {
  const last = lines.findLastIndex((line) => line.trim());
  const isDated = (at: number): boolean => datesIn(lines[at] ?? "").length > 0;
  const isWrapped = !isDated(last) && isDated(last - 1) && !/[.!?]\s*$/.test(lines[last - 1] ?? "");
  const first = leadsToQuote && /[:：]\s*$/.test(lines[last] ?? "") ? last - Number(isWrapped) : lines.length;
  const above = lines
    .slice(0, first)
    .flatMap((line) => (announcesMail(line) || opensHeaders(line) ? ["", line] : line));
  return [...above, "", lines.slice(first).join(" ")];
}

export function plainBody(text: string): Document {
  const builder = new DocumentBuilder();
  const stretches = cutWhere(splitLines(text), (line, above) => depthOf(line) !== depthOf(above));
  stretches.forEach((lines, at) => {
    const depth = depthOf(lines[0]);
    const bare = lines.map((line) => line.replace(QUOTE_MARKS, ""));
    const body = readPlainText(withIntroductionsApart(bare, depthOf(stretches[at + 1]?.[0]) > depth).join("\n"), {});
    // A greeting or a signature would pass for a heading.
    const blocks = body.blocks.map(({ level, ...block }): Block => (level ? { ...block, kind: "paragraph" } : block));
    for (let level = 0; level < depth; level++) builder.add("paragraph", OPENS);
    builder.embed({ ...body, blocks });
    for (let level = 0; level < depth; level++) builder.add("paragraph", CLOSES);
  });
  return builder.finish("text");
}

function linesOf(blocks: readonly Block[], reply: Reply): Line[] {
  const lines: Line[] = [];
  const depths: number[] = [];
  for (const block of blocks) {
    const depth = depths.at(-1) ?? 0;
    if (block.text === CLOSES) depths.pop();
    else if (block.text === OPENS) depths.push(depth + 1);
    else if (block.text === INDENTS)
      depths.push(depth + Number(!!readAttribution(lines.at(-1)?.block.text ?? "", reply)?.from));
    else {
      // Outlook keeps the marks of a plain mail when it answers in HTML or RTF.
      const marks = block.kind === "paragraph" && /^>+ \D/.test(block.text) ? depthOf(block.text) : 0;
      lines.push({
        block: marks ? { ...block, text: block.text.replace(QUOTE_MARKS, "") } : block,
        depth: depth + marks,
      });
    }
  }
  return lines;
}

/** The lines from `at` on that name the writer of an earlier mail, and the depth at which that mail stands. */
function introductionAt(
  lines: readonly Line[],
  at: number,
  reply: Reply,
): { writer: MailHeaders; depth: number; length: number } | undefined {
  const [above, line, below] = [lines[at - 1], lines[at], lines[at + 1]];
  if (line?.block.kind !== "paragraph") return undefined;
  const { depth, block } = line;
  if (opensHeaders(block.text)) {
    const near = lines.slice(at, at + MOST_FIELDS);
    const ends = near.findIndex((each, index) => index > 0 && (each.depth !== depth || !isField(each.block.text)));
    const fields = near.slice(0, ends < 0 ? undefined : ends).map((each) => each.block.text);
    const writer = readHeaders(fields.join(" "), reply, announcesMail(above?.block.text ?? ""));
    if (writer) return { writer, depth, length: fields.length };
  }
  if (announcesMail(block.text)) return { writer: {}, depth, length: 1 };
  const writer = readAttribution(block.text, reply);
  if (!writer || !below) return undefined;
  if (below.depth > depth) return { writer, depth: below.depth, length: 1 };
  // Some programs put it inside the quotation, and some mark no quotation at all.
  const opensQuotation = depth > (above?.depth ?? 0) && writer.from && writer.date;
  return opensQuotation || (writer.address && writer.date) ? { writer, depth, length: 1 } : undefined;
}

/** Gives what a reply quotes a part of its own, and its writer. */
export function withQuotesApart(body: Document, reply: Reply): Document {
  const lines = linesOf(body.blocks, reply);
  // By depth. One who answers point by point names the other only once.
  const writers: (MailHeaders | undefined)[] = [];
  let [introduced, introductionEnds]: [MailHeaders | undefined, number] = [undefined, 0];
  const blocks = lines.map(({ block, depth }, at): Block => {
    const introduction = at >= introductionEnds ? introductionAt(lines, at, reply) : undefined;
    if (introduction) {
      introduced = Object.fromEntries(Object.entries(introduction.writer).filter(([, value]) => value));
      introductionEnds = at + introduction.length;
      writers.length = introduction.depth;
      writers.push(introduced);
    }
    const writer = at < introductionEnds ? introduced : (writers[depth] ?? (depth > 0 ? {} : undefined));
    return writer ? { ...block, part: QUOTED_MAIL, writer, ...(introduction && { mail: writer }) } : block;
  });
  return { ...body, blocks };
}
