import type { Row } from "../library/passages/table-rows.ts";
import { overlaps, type Range } from "../text/ranges.ts";
import { type Sentence, splitSentences } from "../text/sentences.ts";
import { cellsIn, inWords, isHeader, type RowCell, type WithRows } from "./rows.ts";

export interface Quotable extends Sentence {
  /** For a table's row, or a part of one: the cells that it holds, without the empty ones. */
  cells?: RowCell[];
  /** For a later part of a long row: the row's first cell. */
  rowLabel?: RowCell;
}

const PRONOUN = /^(?:\S+ ){0,4}?(?:he|she|it|they|his|her|its|their)\b/i;
/** These point back only inside a paragraph: "This agreement" opens many a clause. */
const DEMONSTRATIVE = /^(?:\S+ ){0,4}?(?:this|these|those|such)\b/i;
const LONGEST = 600;
const LONGEST_ROW_LABEL = 100;

function cutLong({ start, text }: Sentence): Sentence[] {
  const pieces: Sentence[] = [];
  for (let from = 0; from < text.length; ) {
    let piece = text.slice(from, from + LONGEST);
    if (from + LONGEST < text.length) {
      const cut = [/^.{200,}[;:；]/su, /^.{200,}[,，、]\s/su, /^.{200,}\s/su].map((ending) => ending.exec(piece)?.[0]);
      piece = cut.find(Boolean) ?? piece.replace(/[\ud800-\udbff]$/, "");
    }
    const trimmed = piece.trim();
    const at = start + from + piece.length - piece.trimStart().length;
    if (trimmed) pieces.push({ start: at, end: at + trimmed.length, text: trimmed });
    from += piece.length;
  }
  return pieces;
}

function sentencesIn(text: string, start: number, end: number): Sentence[] {
  return splitSentences(text.slice(start, end))
    .map((sentence) => ({ ...sentence, start: start + sentence.start, end: start + sentence.end }))
    .flatMap(cutLong);
}

/** A row is one statement, whatever full stops its cells hold, unless it is too long to quote. */
function partsOf(row: Row, text: string): Quotable[] {
  const [start, end] = [Math.max(0, row.start), Math.min(text.length, row.end)];
  const line = { start, end, text: text.slice(start, end) };
  const parts = line.text.length <= LONGEST ? cutLong(line) : sentencesIn(text, start, end);
  const source = { text, rows: [row] };
  const [first] = cellsIn(source, line) ?? [];
  const label = first?.column === 0 && first.text.length <= LONGEST_ROW_LABEL ? first : undefined;
  return parts.flatMap((part) => {
    const cells = cellsIn(source, part);
    return cells?.length ? { ...part, cells, ...(label && label.end <= part.start && { rowLabel: label }) } : [];
  });
}

/** The stretches of a source that can be quoted: its sentences and rows, with endless ones cut at a clause. */
export function quotableSentences({ text, rows = [] }: WithRows): Quotable[] {
  const within = rows.filter((row) => overlaps(row, { start: 0, end: text.length }));
  return [
    ...within.flatMap((row, at) => [
      ...sentencesIn(text, within[at - 1]?.end ?? 0, Math.max(0, row.start)),
      ...partsOf(row, text),
    ]),
    ...sentencesIn(text, within.at(-1)?.end ?? 0, text.length),
  ];
}

/** A sentence as it can be understood alone: a row with its column names, and a part of a long row with its label too. */
export function asStatement({ text, cells, rowLabel }: Omit<Quotable, keyof Range>): string {
  return inWords({ text, cells: cells && rowLabel ? [rowLabel, ...cells] : cells });
}

/** Whether a sentence is only one of its passage's headings, or its table's head. */
export function isLabel({ text, cells }: Quotable, headings: readonly string[]): boolean {
  return headings.includes(text) || isHeader(cells);
}

/** "It was sold in 1990." */
export function opensWithPronoun(sentence: string): boolean {
  return PRONOUN.test(sentence);
}

/** Whether a sentence of a text can be understood only after the one before it. */
export function pointsBack(sentence: Quotable, before: Range, text: string): boolean {
  const opensParagraph = text.slice(before.end, sentence.start).includes("\n");
  return !sentence.cells && (opensWithPronoun(sentence.text) || (!opensParagraph && DEMONSTRATIVE.test(sentence.text)));
}
