import type { Block, Document } from "../../../src-shared/document.ts";
import { blockOffsets, documentText } from "../../../src-shared/document-text.ts";
import type { Range } from "../text/ranges.ts";
import { splitSentences } from "../text/sentences.ts";
import { markersOf } from "./numbering.ts";

export const OPENS = { nothing: 0, sentence: 1, paragraph: 2 } as const;

/** A word, a number or a sign, with its place in the document's text. */
export interface Token extends Range {
  /** Equal for tokens that read the same, capitals aside. */
  key: string;
  /** Its index among its document's tokens. */
  at: number;
  block: number;
  isWord: boolean;
  isInRow: boolean;
  opens: (typeof OPENS)[keyof typeof OPENS];
  /** Whether it ends a sentence or a row. */
  closes: boolean;
  /** The number of the clause or item that it opens. */
  number: string | undefined;
  /** The same token in the other document. */
  partner: Token | undefined;
}

/** `[from, to)` in a list of tokens. */
export interface Span {
  from: number;
  to: number;
}

/** A document as one run of tokens, so that it does not matter where a format ends its lines and pages. */
export interface Side {
  document: Document;
  text: string;
  offsets: number[];
  tokens: Token[];
}

export type Both<Value> = [before: Value, after: Value];

const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
const LETTERS = String.raw`(?:[a-zA-Z]|(?![\0-\x7f]|${UNSPACED})[\p{L}\p{M}]){1,200}`;
const NUMBER = String.raw`\p{Nd}{1,200}(?:[.,:/\-‐‑–]\p{Nd}{1,200}){0,20}`;
const TOKEN = new RegExp(
  String.raw`(${NUMBER}|${LETTERS}(?:['’\-‐‑]${LETTERS}){0,20}|[\p{L}\p{N}])|[-‐-―−]+|\.{3,}|_+|\S`,
  "gu",
);
/** Quotation marks, the bars between cells, and lines to write on. */
const UNREAD = /^(?:["'`´‘’‚‛“”„‟«»‹›「」『』|•]|\.{4,}|_+)$/;
const PLAIN = /^[a-zA-Z\d.,]+$/;
const SMALL_LETTER = /^\p{Ll}/u;

function keyOf(written: string): string {
  if (PLAIN.test(written)) return written.toLowerCase();
  const plain = written.normalize("NFKC").toLowerCase().replaceAll("’", "'");
  return plain.replace(/[-‐-―−]+/g, "-").replace(/(?<=\p{L})-/gu, "");
}

/** Whether a block is the rest of a sentence that a page or a line cut off. */
function runsOn(above: Block | undefined, block: Block): boolean {
  if (above === undefined || block.kind !== "paragraph" || !["paragraph", "item"].includes(above.kind)) return false;
  return /[\p{L}\p{N},-]$/u.test(above.text) && (above.page !== block.page || SMALL_LETTER.test(block.text));
}

/** Joins "ine" to "exam-", and says whether it did. */
function joinsBrokenWord(tokens: Token[], key: string, end: number): boolean {
  const [head, hyphen] = [tokens.at(-2), tokens.at(-1)];
  if (hyphen?.key !== "-" || head?.end !== hyphen.start || !/\p{L}$/u.test(head.key)) return false;
  tokens.pop();
  head.key += key;
  head.end = end;
  return true;
}

export function sideOf(document: Document, furniture: ReadonlySet<Block>): Side {
  const { blocks } = document;
  const [offsets, markers] = [blockOffsets(blocks), markersOf(blocks)];
  const tokens: Token[] = [];
  let above: Block | undefined;
  let number: string | undefined;
  for (const [index, block] of blocks.entries()) {
    if (furniture.has(block)) continue;
    const [offset, own, isInRow] = [offsets[index] ?? 0, markers.get(block) ?? [], block.kind === "row"];
    const sentences = isInRow ? [] : splitSentences(block.text);
    let opens: Token["opens"] = own[0]?.start !== 0 && runsOn(above, block) ? OPENS.nothing : OPENS.paragraph;
    let [sentence, marker] = [1, 0];
    for (const { 0: written, 1: word, index: start } of block.text.matchAll(TOKEN)) {
      for (; start >= (sentences[sentence]?.start ?? Number.POSITIVE_INFINITY); sentence++) opens ||= OPENS.sentence;
      while (start >= (own[marker]?.end ?? Number.POSITIVE_INFINITY)) marker++;
      if (start >= (own[marker]?.start ?? Number.POSITIVE_INFINITY)) {
        number = own[marker]?.number;
        continue;
      }
      if (!word && UNREAD.test(written)) continue;
      const [key, end, last] = [keyOf(written), offset + start + written.length, tokens.at(-1)];
      if (!opens && !isInRow && SMALL_LETTER.test(written) && joinsBrokenWord(tokens, key, end)) continue;
      if (last) last.closes = opens !== OPENS.nothing;
      tokens.push({
        key,
        start: offset + start,
        end,
        at: tokens.length,
        block: index,
        isWord: word !== undefined,
        isInRow,
        opens,
        closes: true,
        number,
        partner: undefined,
      });
      [opens, number] = [OPENS.nothing, undefined];
    }
    above = block;
  }
  return { document, text: documentText(blocks), offsets, tokens };
}

export function keysOf(tokens: readonly Token[]): string {
  return tokens.map(({ key }) => key).join(" ");
}

export function countWords(tokens: readonly Token[]): number {
  return tokens.reduce((total, { isWord }) => total + Number(isWord), 0);
}
