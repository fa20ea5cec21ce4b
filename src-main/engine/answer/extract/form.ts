// A document as a form: its lines and cells, and the words that stand beside or above a value.
import type { Block } from "../../../../src-shared/document.ts";
import { blockOffsets } from "../../../../src-shared/document-text.ts";
import { cutWhere } from "../../support/lists.ts";
import type { Range } from "../../text/ranges.ts";

/** A cell of a row, or all of any other line. Offsets are into the document's text. */
export interface Box extends Range {
  text: string;
  line: Line;
  column: number;
}

export interface Line extends Range {
  text: string;
  index: number;
  block: Block;
  boxes: Box[];
  before?: Line;
}

/** A value that a file states, with the stretch to quote for it. */
export interface Stated<Value> extends Range {
  value: Value;
  /** As the file writes it. */
  text: string;
  doubt?: string;
}

export const GUESS = "A guess: it does not stand beside a label that says so.";
export const SEVERAL_VALUES = "Another value in the file could be meant.";

const LONGEST_HEAD_WORDS = 6;
const LONGEST_BROKEN_LINE = 60;

/** A piece of a cell that is printed on one line, with how far down the page that is. */
interface Piece extends Range {
  column: number;
  top: number;
  bottom: number;
}

function piecesOf({ text, spans = [], cells }: Block): Piece[] {
  const pieces: Piece[] = [];
  let [row, column] = [0, 0];
  for (const { 0: part, index } of text.matchAll(cells ? /\||[^|]+/g : /\n|\||[^|\n]+/g)) {
    if (part === "\n") [row, column] = [row + 1, 0];
    if (part === "|") column++;
    if (part === "|" || part.trim() === "") continue;
    const end = index + part.trimEnd().length;
    let piece = { start: end - part.trim().length, end, column, top: row, bottom: row + 1 };
    for (const [at, [from, , , top, , height]] of spans.filter(([from, to]) => from < end && to > index).entries()) {
      // A long line was only wrapped. A short one was broken on purpose.
      const isBreak = at > 0 && top + height / 2 > piece.bottom && from - piece.start <= LONGEST_BROKEN_LINE;
      if (isBreak) pieces.push({ ...piece, end: piece.start + text.slice(piece.start, from).trimEnd().length });
      if (isBreak || at === 0) piece = { ...piece, start: isBreak ? from : piece.start, top, bottom: top + height };
    }
    pieces.push(piece);
  }
  return pieces;
}

/** The lines as they are printed: a reader joins those of an address, or of a cell, into one block. */
export function linesOf(blocks: readonly Block[]): Line[] {
  const offsets = blockOffsets(blocks);
  const lines: Line[] = [];
  for (const [at, block] of blocks.entries()) {
    const pieces = piecesOf(block);
    const isPlainRow = pieces.every(({ column }, index) => column !== pieces[index - 1]?.column) && block.cells;
    const rows = cutWhere(
      isPlainRow ? pieces : pieces.toSorted((a, b) => a.top - b.top),
      ({ top, bottom }, _, [first]) => !isPlainRow && (top + bottom) / 2 > (first?.bottom ?? 0),
    );
    for (const row of rows) {
      const offset = offsets[at] ?? 0;
      const own = row.toSorted((a, b) => a.start - b.start);
      const [start, end] = [offset + (own[0]?.start ?? 0), offset + (own.at(-1)?.end ?? 0)];
      const line: Line = { text: "", start, end, index: lines.length, block, boxes: [], before: lines.at(-1) };
      line.boxes = own.map(({ start: from, end: to, column }) => ({
        text: block.text.slice(from, to),
        start: offset + from,
        end: offset + to,
        line,
        column,
      }));
      line.text = line.boxes.map(({ text }) => text).join(" | ");
      lines.push(line);
    }
  }
  return lines;
}

/** The cell above, or the line before, where that is short enough to be a label and holds no value itself. */
export function headOf({ line, column }: Box): Box | undefined {
  const { boxes = [] } = line.before ?? {};
  const above = boxes.find((box) => box.column === column);
  const isInStep = boxes.length > 1 === line.boxes.length > 1;
  return above && isInStep && !/\d[^%]*$/.test(above.text) && above.text.split(/\s+/).length <= LONGEST_HEAD_WORDS
    ? above
    : undefined;
}

/** The words before a value on its line, back to the value before it. They may be in the cell to its left. */
export function leadOf(box: Box, start: number, lastEnd: number = 0): string {
  const cells = box.line.boxes
    .filter((each) => each.start <= start)
    .map((each) => each.text.slice(Math.max(0, lastEnd - each.start), start - each.start));
  // A currency or a colon may have a cell to itself.
  const from = cells.findLastIndex((cell) => /\p{L}{3}/u.test(cell.replace(/\b[A-Z]{3}\s*$/, "")));
  return cells.slice(Math.max(0, from)).join(" ");
}

/** From a value's label, where that is on the line above, to the end of its own line. */
export function quoteOf({ line }: Box, head?: Box): Range {
  return { start: (head?.line ?? line).start, end: line.end };
}
