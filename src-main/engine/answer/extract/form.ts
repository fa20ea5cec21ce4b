// A document as a form: its lines and cells, and the words that stand beside or above a value.
import type { Block } from "../../../../src-shared/document.ts";
import { blockOffsets } from "../../../../src-shared/document-text.ts";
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

export function linesOf(blocks: readonly Block[]): Line[] {
  const offsets = blockOffsets(blocks);
  const lines: Line[] = [];
  for (const [at, block] of blocks.entries())
    for (const { 0: text, index } of block.text.matchAll(block.cells ? /.+/gs : /.+/g)) {
      const start = (offsets[at] ?? 0) + index;
      const end = start + text.length;
      const line: Line = { text, start, end, index: lines.length, block, boxes: [], before: lines.at(-1) };
      let from = start;
      for (const [column, cell] of text.split("|").entries()) {
        const [own, lead] = [cell.trim(), cell.length - cell.trimStart().length];
        if (own) line.boxes.push({ text: own, start: from + lead, end: from + lead + own.length, line, column });
        from += cell.length + 1;
      }
      lines.push(line);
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
  const { line } = box;
  const cells = line.text.slice(Math.max(0, lastEnd - line.start), start - line.start).split("|");
  // A currency or a colon may have a cell to itself.
  const from = cells.findLastIndex((cell) => /\p{L}{3}/u.test(cell.replace(/\b[A-Z]{3}\s*$/, "")));
  return cells.slice(Math.max(0, from)).join(" ");
}

/** From a value's label, where that is on the line above, to the end of its own line. */
export function quoteOf({ line }: Box, head?: Box): Range {
  return { start: (head?.line ?? line).start, end: line.end };
}
