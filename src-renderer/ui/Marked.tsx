import type { ReactNode } from "react";

export interface Mark {
  start: number;
  end: number;
  /** `current` is the one that the viewer has come for. */
  kind?: "current" | "cited" | "found";
}

interface Props {
  text: string;
  /** Where they overlap, the first wins. */
  marks: Mark[];
  /** Where the text starts, in the terms of the marks. */
  offset?: number;
}

export function marksWithin(marks: Mark[], start: number, length: number): Mark[] {
  return marks
    .filter((mark) => mark.end > start && mark.start < start + length)
    .map((mark) => ({ ...mark, start: Math.max(0, mark.start - start), end: Math.min(length, mark.end - start) }))
    .filter((mark) => mark.start < mark.end);
}

/** Plain text under a highlighter. */
export function Marked({ text, marks, offset = 0 }: Props): ReactNode {
  const inside = marksWithin(marks, offset, text.length);
  const cuts = [...new Set([0, ...inside.flatMap(({ start, end }) => [start, end])])].sort((a, b) => a - b);
  return cuts.map((cut, index) => {
    const piece = text.slice(cut, cuts[index + 1]);
    const mark = inside.find(({ start, end }) => start <= cut && cut < end);
    return mark ? (
      <mark key={cut} data-mark={mark.kind}>
        {piece}
      </mark>
    ) : (
      piece
    );
  });
}
