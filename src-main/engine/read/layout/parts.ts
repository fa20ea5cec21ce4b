import { readingRegions } from "./columns.ts";
import { findTables } from "./find-tables.ts";
import { type Box, enclose, type Fragment, grown, middleOf, overlapAcross, overlapDown, widthOf } from "./geometry.ts";
import { type Line, toLines } from "./lines.ts";
import { continuesParagraph, toParagraphs } from "./paragraphs.ts";
import { findRuledTables, type RuledTable } from "./ruled-tables.ts";
import { isLevel } from "./rules.ts";
import { type Grid, toGrid } from "./table-grid.ts";

/** A paragraph may go on past a part that `floats` beside it. */
export type Part = ({ grid: Grid } | { lines: Line[]; region: Box }) & { floats?: boolean };

function partsOf(fragments: readonly Fragment[], region: Box, rules: readonly Box[]): Part[] {
  return findTables(toLines(fragments), rules).flatMap(({ isTable, lines }): Part[] =>
    isTable ? [{ grid: toGrid(lines, rules) }] : toParagraphs(lines, region).map((each) => ({ lines: each, region })),
  );
}

const topOf = (part: Part): number =>
  enclose("grid" in part ? [part.grid.header ?? [], ...part.grid.rows].flat(2) : part.lines).top;

/** The lines right above a table, and within its width. */
function captionOf({ box }: RuledTable, fragments: readonly Fragment[]): Fragment[] {
  const caption: Fragment[] = [];
  for (const fragment of fragments.toSorted((a, b) => b.top - a.top)) {
    if (middleOf(fragment) > box.top || overlapAcross(fragment, box) <= 0) continue;
    const isWithin = overlapAcross(fragment, grown(box, 2 * fragment.size)) >= widthOf(fragment) - 1;
    if (!isWithin || (caption.at(-1) ?? box).top - fragment.bottom > 1.5 * fragment.size) break;
    caption.push(fragment);
  }
  return caption;
}

/** A region's text is read up to each ruled table. Text that runs past one is not broken for it. */
function partsAround(
  text: readonly Fragment[],
  tables: readonly RuledTable[],
  region: Box,
  rules: readonly Box[],
): Part[] {
  const [table, ...later] = tables;
  if (!table) return partsOf(text, region, rules);
  const { box, grid } = table;
  if (!text.some((fragment) => overlapDown(fragment, box) > 0.5 * fragment.size)) {
    const [above, below] = [text.filter(({ top }) => top < box.top), text.filter(({ top }) => top >= box.top)];
    return [...partsOf(above, region, rules), { grid }, ...partsAround(below, later, region, rules)];
  }
  const caption = captionOf(table, text);
  const parts = partsAround(
    text.filter((fragment) => !caption.includes(fragment)),
    later,
    region,
    rules,
  );
  const next = parts.findIndex((part) => topOf(part) >= box.top);
  const floating = [...partsOf(caption, enclose(caption), rules), { grid }].map((part) => ({ ...part, floats: true }));
  return parts.toSpliced(next < 0 ? parts.length : next, 0, ...floating);
}

/** What stands for a table while the page is cut into columns, none of which may run through it. */
function standIn({ left, right, top }: Box, like: Fragment, order: number): Fragment {
  return { ...like, text: "", left, right, top, bottom: top + 0.1, order };
}

/** A layer's paragraphs and tables, in reading order. */
export function findParts(fragments: readonly Fragment[], rules: readonly Box[]): Part[] {
  const [any] = fragments;
  if (!any) return [];
  const tables = new Map(
    findRuledTables(fragments, rules).map((table) => [standIn(table.box, any, table.fragments[0]?.order ?? 0), table]),
  );
  const ruled = new Set([...tables.values()].flatMap((table) => table.fragments));
  const textWidth = widthOf(enclose(fragments));
  const dividers = rules.filter((rule) => isLevel(rule) && widthOf(rule) > 0.85 * textWidth);
  const loose = fragments.filter((fragment) => !ruled.has(fragment));
  const parts: Part[] = [];
  for (const inRegion of readingRegions([...loose, ...tables.keys()], dividers)) {
    const found = partsAround(
      inRegion.filter((fragment) => !tables.has(fragment)),
      inRegion.flatMap((fragment) => tables.get(fragment) ?? []),
      enclose(inRegion),
      rules,
    );
    const [first] = found;
    // Footnotes at the foot of a column don't end its paragraph.
    const size = first && "lines" in first ? (first.lines[0]?.size ?? 0) : 0;
    const last = parts.findLast((part) => !part.floats && ("grid" in part || (part.lines[0]?.size ?? 0) > 0.93 * size));
    if (last && first && "lines" in last && "lines" in first && continuesParagraph(last.lines, first.lines)) {
      last.lines.push(...first.lines);
      found.shift();
    }
    for (const part of found) parts.push(part);
  }
  return parts;
}
