import { QUOTED_MAIL } from "../../../../../src-shared/describe-place.ts";
import type { Block, Document } from "../../../../../src-shared/document.ts";
import { cutWhere } from "../../../support/lists.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { splitLines } from "../../base/clean.ts";
import { type Element, findAll, parseHtml } from "../../base/tree.ts";
import { addHtml } from "../html/html.ts";
import { readPlainText } from "../text/plain-text.ts";

/** A line of its own, for where a quotation opens and closes. No message may hold these characters. */
const [OPENS, CLOSES] = ["\ufdd1", "\ufdd2"];
const QUOTE_MARKS = /^(?:> ?)+/;
/** Outlook marks nothing: all that follows such a line is the earlier mail. */
const EARLIER_HEADER =
  /^(?:-{2,} ?(?:original message|forwarded message|ursprüngliche nachricht|message d'origine|mensaje original)|begin forwarded message:|(?:from|von|de|van|da) ?: .{1,200}?\b(?:sent|date|gesendet|envoyé|enviado(?: el)?|verzonden|inviato) ?: )/i;

function isQuotation({ name, attributes }: Element): boolean {
  return (
    (name === "blockquote" && attributes.type === "cite") ||
    /\b(?:gmail|protonmail|yahoo)_quoted?\b|moz-cite-prefix/.test(attributes.class ?? "")
  );
}

export function htmlBody(html: string): Document {
  const [builder, root] = [new DocumentBuilder(), parseHtml(html)];
  const line = (text: string): Element => ({ name: "p", attributes: {}, children: [text] });
  for (const quotation of findAll(root, isQuotation))
    quotation.children = [line(OPENS), ...quotation.children, line(CLOSES)];
  addHtml(builder, root, 1);
  return builder.finish("html");
}

export function plainBody(text: string): Document {
  const builder = new DocumentBuilder();
  const isQuoted = (line = ""): boolean => QUOTE_MARKS.test(line);
  for (const lines of cutWhere(splitLines(text), (line, above) => isQuoted(line) !== isQuoted(above))) {
    if (isQuoted(lines[0])) builder.add("paragraph", OPENS);
    const body = readPlainText(lines.map((line) => line.replace(QUOTE_MARKS, "")).join("\n"), {});
    // A greeting or a signature would pass for a heading.
    const blocks = body.blocks.map(({ level, ...block }): Block => (level ? { ...block, kind: "paragraph" } : block));
    builder.embed({ ...body, blocks });
    if (isQuoted(lines[0])) builder.add("paragraph", CLOSES);
  }
  return builder.finish("text");
}

/** Gives what a reply quotes a part of its own. */
export function withQuotesApart(body: Document): Document {
  let [isInside, isBelowHeader] = [false, false];
  const blocks = body.blocks.flatMap((block, at) => {
    const next = body.blocks[at + 1]?.text;
    if (block.text === OPENS || block.text === CLOSES) {
      isInside = block.text === OPENS;
      return [];
    }
    isBelowHeader ||= !isInside && EARLIER_HEADER.test(`${block.text} ${next ?? ""}`);
    // "On 3 March 2025, Ada wrote:", in any language.
    const introduces = next === OPENS && /^.{0,200}\d.{0,200}:$/.test(block.text);
    return isInside || isBelowHeader || introduces ? { ...block, part: QUOTED_MAIL } : block;
  });
  return { ...body, blocks };
}
