import type { LetterRun, PlacedBlock } from "../../src-shared/contract/documents.ts";
import { type Mark, marksWithin } from "../ui/Marked.tsx";
import { edgesOf, type Measure } from "./letter-edges.ts";

/** In fractions of the page. */
export interface Box {
  kind: Mark["kind"];
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A line, a cell or a word of a block, with the edges of its characters. */
export interface PlacedSpan {
  from: number;
  to: number;
  top: number;
  height: number;
  edges: number[];
}

export interface LaidBlock extends Omit<PlacedBlock, "spans"> {
  spans: PlacedSpan[];
}

export function layBlocks(blocks: readonly PlacedBlock[], runs: readonly LetterRun[], measure: Measure): LaidBlock[] {
  return blocks.map(({ spans = [], ...block }) => ({
    ...block,
    spans: spans.map((span) => {
      const [from, to, , top, , height] = span;
      return { from, to, top, height, edges: edgesOf(block.text.slice(from, to), span, runs, measure) };
    }),
  }));
}

/** Of the part of a span that lies between two offsets of its block. */
export function boxWithin({ from, to, top, height, edges }: PlacedSpan, start: number, end: number): Omit<Box, "kind"> {
  const [left = 0, right = 0] = [edges[Math.max(start, from) - from], edges[Math.min(end, to) - from]];
  return { left, top, width: Math.max(0, right - left), height };
}

/** Words on one line become one stroke of the highlighter. */
function joinLines(boxes: Box[]): Box[] {
  const joined: Box[] = [];
  for (const box of boxes) {
    const last = joined.at(-1);
    const left = Math.min(box.left, last?.left ?? 1);
    const width = Math.max(box.left + box.width, (last?.left ?? 0) + (last?.width ?? 0)) - left;
    const sameLine = last !== undefined && Math.abs(last.top - box.top) < box.height / 2;
    if (sameLine && width - last.width - box.width < box.height * 2) Object.assign(last, { left, width });
    else joined.push({ ...box });
  }
  return joined;
}

/** Where the marks lie on a page. */
export function boxesOf(blocks: readonly LaidBlock[], marks: Mark[]): Box[] {
  const distinct = marks.filter(
    (mark, index) => index === 0 || mark.start !== marks[0]?.start || mark.end !== marks[0].end,
  );
  return blocks.flatMap(({ text, start: offset, spans }) =>
    marksWithin(distinct, offset, text.length).flatMap(({ start, end, kind }) =>
      joinLines(
        spans
          .filter(({ from, to }) => from < end && start < to)
          .map((span) => ({ kind, ...boxWithin(span, start, end) })),
      ),
    ),
  );
}
