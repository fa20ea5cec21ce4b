import path from "node:path";
import type { FoundPassage } from "../search/types.ts";
import type { Range } from "../text/ranges.ts";

/** `[start, end)` in a passage's text. */
export interface Excerpt {
  passage: FoundPassage;
  start: number;
  end: number;
}

/** Passages on either side of a page break are a line break apart. */
const WIDEST_SEAM = 2;

export function allOf(passage: FoundPassage): Excerpt {
  return { passage, start: 0, end: passage.text.length };
}

export function textOf({ passage, start, end }: Excerpt): string {
  return passage.text.slice(start, end);
}

export function rangeOf({ passage, start, end }: Excerpt): Range {
  return { start: passage.start + start, end: passage.start + end };
}

/** Equal for excerpts that start at the same place of a file. */
export function keyOf(excerpt: Excerpt): string {
  return `${rangeOf(excerpt).start} ${excerpt.passage.path}`;
}

export function inFileOrder(a: Excerpt, b: Excerpt): number {
  return rangeOf(a).start - rangeOf(b).start;
}

export function follows(before: Range, after: Range): boolean {
  return after.start - before.end <= WIDEST_SEAM;
}

/** The stretches that excerpts of one file cover, in order. */
export function coveredBy(excerpts: readonly Excerpt[]): Range[] {
  const ranges: Range[] = [];
  for (const range of excerpts.toSorted(inFileOrder).map(rangeOf)) {
    const last = ranges.at(-1);
    if (last && follows(last, range)) last.end = Math.max(last.end, range.end);
    else ranges.push(range);
  }
  return ranges;
}

/** What holds for all of a passage without being said in it. */
export function contextOf({ path: file, title, headings, columns = [], sheet = "" }: FoundPassage): string {
  return [path.parse(file).name, title, sheet, ...headings, ...columns].join("\n");
}
