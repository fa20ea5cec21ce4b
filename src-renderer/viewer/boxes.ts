import type { PlacedBlock } from "../../src-shared/contract/documents.ts";
import { type Mark, marksWithin } from "../ui/Marked.tsx";

/** In fractions of the page. */
export interface Box {
  kind: Mark["kind"];
  left: number;
  top: number;
  width: number;
  height: number;
}

/** How wide a text is, in any unit. */
export type Measure = (text: string) => number;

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

/**
 * Where the marks lie on a page. A span is a line or a cell, and says nothing of where its letters are,
 * so a mark that ends inside one is placed by the widths of those letters in a common typeface.
 */
export function boxesOf(blocks: PlacedBlock[], marks: Mark[], measure: Measure): Box[] {
  const distinct = marks.filter(
    (mark, index) => index === 0 || mark.start !== marks[0]?.start || mark.end !== marks[0].end,
  );
  return blocks.flatMap(({ text, start: offset, spans = [] }) =>
    marksWithin(distinct, offset, text.length).flatMap(({ start, end, kind }) => {
      const touched = spans.filter(([from, to]) => from < end && start < to);
      return joinLines(
        touched.map(([from, to, left, top, width, height]) => {
          const whole = measure(text.slice(from, to)) || 1;
          const before = start > from ? measure(text.slice(from, start)) / whole : 0;
          const through = end < to ? measure(text.slice(from, end)) / whole : 1;
          return { kind, left: left + before * width, top, width: (through - before) * width, height };
        }),
      );
    }),
  );
}
