import type { Block, Document, Place } from "../../../../src-shared/document.ts";
import { blockOffsets, documentText } from "../../../../src-shared/document-text.ts";
import type { Range } from "../../text/ranges.ts";
import { type BlockPiece, groupPieces } from "./group.ts";
import { indexTerms, NO_VECTOR, openingTerms } from "./keyword-index.ts";
import { runsOf, samePlace } from "./runs.ts";
import { mailByBlock } from "./structure.ts";
import { cellRanges, packRows } from "./table-rows.ts";
import type { CountTokens, SplitOptions, SplitPassage } from "./types.ts";
import { isEncoded, NewProse } from "./worth-embedding.ts";

/** Raise it whenever the same document would give other passages, terms or texts to embed. */
export const SPLITTER_VERSION = 4;
/** A document with fewer passages is found as a whole, and needs no searching inside. */
export const NAMEABLE_PASSAGES = 6;

/** In a document this short, the title is the subject of every passage. In a long one it would only blur them. */
const SHORT_DOCUMENT = 6000;
/** In a shorter table or log, embedding it all takes seconds. */
const LONG_DATA = 100_000;
/** A line of a log in plain text has its time. */
const LOGGED = /^[^\n]{0,60}\d\d:\d\d:\d\d/;
const WIDEST_GAP = 80;
const LONGEST_TITLE = 300;
const LONGEST_CONTEXT = 400;
/** Embedding costs by the token, and context is paid for with every passage. */
const CONTEXT_TOKENS = { short: 40, long: 20 };
const FIGURES = /(?<=^|\s)[-–—+$€£(|]*(?:\d[\d,.]*)?[)%]*(?=\s|$)/g;
/** Blanks to fill in, rules and dot leaders. Each of their marks would be a token. */
const RUN_OF_MARKS = /([^\p{L}\p{N}\s])(?:\s?\1){2,}/gu;

function placeOf({ page, printedPage, sheet, row, slide, message, part, time }: Block): Place {
  const fields = Object.entries({ page, printedPage, sheet, row, slide, message, part, time });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
}

/** Plain text has no title but its first line. */
function titleOf({ title, blocks }: Document, isShort: boolean): string {
  if (title) return title.slice(0, LONGEST_TITLE);
  const [first, second] = blocks;
  return isShort && first && second && first.kind !== "row" && first.text.length <= LONGEST_TITLE ? first.text : "";
}

/** The labels that the text does not hold itself, each once. */
function contextFor(text: string, labels: readonly (string | undefined)[]): string {
  const missing = new Set(labels.filter((label) => label && !text.includes(label)));
  return [...missing].join(". ").slice(0, LONGEST_CONTEXT);
}

function shorten(text: string, maxTokens: number, countTokens: CountTokens): string {
  let kept = text;
  for (let tokens = countTokens(kept); kept && tokens > maxTokens; tokens = countTokens(kept)) {
    kept = kept
      .slice(0, Math.floor((kept.length * Math.max(0, maxTokens)) / tokens))
      .replace(/\s\S{0,20}$|\p{Cs}$/u, "");
  }
  return kept;
}

/** An embedder makes little of a table's figures, and they are most of its tokens. Keywords still find them. */
function withoutFigures(text: string): string {
  const labels = text.replace(FIGURES, "").replace(/[ \t]+/g, " ");
  return /\p{L}/u.test(labels) ? labels.trim() : text;
}

/** A passage takes the space that follows it, so that search can join neighbours without reading the document. */
function closeGaps(passages: readonly SplitPassage[], wholeText: string): void {
  passages.forEach((passage, index) => {
    const next = passages[index + 1];
    if (!next || !samePlace(passage, next) || next.start - passage.end > WIDEST_GAP) return;
    passage.end = next.start;
    passage.text = wholeText.slice(passage.start, passage.end);
  });
}

export function splitDocument(document: Document, options: SplitOptions): SplitPassage[] {
  const { windowTokens, countTokens } = options;
  const maxTokens = Math.min(options.maxTokens, windowTokens);
  const wholeText = documentText(document.blocks);
  const [offsets, mails] = [blockOffsets(document.blocks), mailByBlock(document.blocks)];
  const isShort = wholeText.length <= SHORT_DOCUMENT;
  const title = titleOf(document, isShort);
  const contextTokens = isShort ? CONTEXT_TOKENS.short : CONTEXT_TOKENS.long;

  // A report's tables repeat their labels from year to year, and are found by them.
  const prose = wholeText.length > LONG_DATA && document.pages === undefined ? new NewProse() : undefined;

  function textToEmbed(context: string, body: string, bodyTokens: number): string {
    const prefix = shorten(context, Math.min(contextTokens, windowTokens - bodyTokens - 1), countTokens);
    const text = prefix ? `${prefix}\n${body}` : body;
    // With some tokenizers the whole has a few more tokens than its pieces.
    const mayOverflow = (bodyTokens + (prefix ? contextTokens : 0)) * 1.25 > windowTokens;
    return mayOverflow ? shorten(text, windowTokens, countTokens) : text;
  }

  function passageOf(pieces: BlockPiece[], headings: string[]): SplitPassage[] {
    const blocks = pieces.flatMap((piece) => document.blocks[piece.block] ?? []);
    const [first, last, firstBlock] = [pieces[0], pieces.at(-1), blocks[0]];
    if (!first || !last || !firstBlock) return [];
    const text = wholeText.slice(first.start, last.end);
    const lines = document.blocks.slice(first.block, last.block + 1).map((block, at) => {
      const start = (offsets[first.block + at] ?? 0) - first.start;
      const columns = document.tables?.[block.table ?? -1]?.columns ?? [];
      const cells = cellRanges(block, columns, start, text.length);
      return { block, start, end: start + block.text.length, columns, cells };
    });
    const rows = lines.filter(({ cells }) => cells.length > 0);
    // A message's subject stands above its headers, so the last block tells.
    const [mail, headerLine] = [mails[last.block], lines.find(({ block }) => block.mail)];
    const row = blocks.find((block) => block.kind === "row");
    const table = row?.table === undefined ? undefined : document.tables?.[row.table];
    const columns = table?.columns.length ? table.columns : undefined;
    const header = table?.labelled ? [] : (columns?.slice(0, 30) ?? []);
    const nearest = [isShort ? title : "", firstBlock.sheet, ...headings.slice(-2).reverse()];
    const tokens = pieces.reduce((sum, piece) => sum + piece.tokens, 0);
    const isData =
      prose !== undefined && blocks.every(({ kind, text }) => kind === "row" || kind === "code" || LOGGED.test(text));
    const stretches = (): string[] =>
      lines
        .flatMap((line): Range[] => (line.cells.length > 0 ? line.cells : [line]))
        .map(({ start, end }) => text.slice(Math.max(0, start), end));
    const isEmbedded = !isEncoded(text) && (!isData || prose.isIn(stretches(), firstBlock.table));
    const terms = indexTerms(`${contextFor(text, [...nearest, title, ...headings, ...header])}\n${text}`);
    const body = !isEmbedded ? "" : (row && !table?.labelled ? withoutFigures(text) : text).replace(RUN_OF_MARKS, "$1");
    return [
      {
        ...placeOf(row ?? firstBlock),
        start: first.start,
        end: last.end,
        text,
        headings,
        ...(columns && { columns }),
        ...(rows.length > 0 && { packedRows: packRows(rows, columns) }),
        ...(mail && { mail }),
        ...(headerLine && { headerLine: { start: headerLine.start, end: headerLine.end } }),
        embedText: isEmbedded ? textToEmbed(contextFor(text, nearest), body, tokens) : "",
        terms: isEmbedded ? terms : `${terms} ${NO_VECTOR}`,
      },
    ];
  }

  const passages = runsOf(document.blocks, maxTokens, countTokens).flatMap(({ pieces, headings }) =>
    groupPieces(pieces, maxTokens).flatMap((group) => passageOf(group, headings)),
  );
  closeGaps(passages, wholeText);
  if (passages[0] && passages.length >= NAMEABLE_PASSAGES) passages[0].terms += ` ${openingTerms(title, wholeText)}`;
  return passages;
}
