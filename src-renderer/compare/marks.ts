import type { AlignedRow, Change } from "../../src-shared/contract/compare.ts";
import type { SideName } from "./comparing.ts";

/** The words of a change on one side. `index` is the change's place in the list. */
export interface Mark {
  start: number;
  end: number;
  index: number;
  isMove: boolean;
}

export interface Piece {
  start: number;
  text: string;
  mark?: Mark;
}

/** Moves come last, so that an edit in moved text is drawn over it. */
export function marksOf(changes: readonly Change[], side: SideName): Mark[] {
  return changes
    .flatMap((change, index) => {
      const { start = 0, end = 0 } = change[side]?.words ?? {};
      return start < end ? [{ start, end, index, isMove: change.kind === "moved" }] : [];
    })
    .sort((a, b) => Number(a.isMove) - Number(b.isMove));
}

export function piecesOf({ start, text }: AlignedRow[SideName], all: readonly Mark[]): Piece[] {
  const end = start + text.length;
  const marks = all.filter((mark) => mark.start < end && mark.end > start);
  const edges = marks.flatMap((mark) => [Math.max(start, mark.start), Math.min(end, mark.end)]);
  const cuts = [...new Set([start, ...edges, end])].sort((a, b) => a - b);
  return cuts.slice(0, -1).map((from, at) => ({
    start: from,
    text: text.slice(from - start, (cuts[at + 1] ?? end) - start),
    mark: marks.find((mark) => mark.start <= from && from < mark.end),
  }));
}

/** The row that shows a change: where it stands now, unless it has gone. */
export function rowOf(change: Change, rows: readonly AlignedRow[]): number {
  const side = change.after?.words.text ? "after" : "before";
  const start = change[side]?.words.start ?? 0;
  return rows.findIndex((row) => row[side].start + row[side].text.length > start);
}
