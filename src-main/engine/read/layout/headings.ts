import type { Block } from "../../../../src-shared/document.ts";
import { sum } from "../../support/lists.ts";
import { type Box, centreOf, FILLED_IN, type Fragment, type PageText, widthOf } from "./geometry.ts";
import { type Line, STARTS_WITH_BULLET } from "./lines.ts";
import { letterCount, STARTS_LOWER_CASE } from "./scripts.ts";

const MAX_LENGTH = 160;
const MAX_LINES = 3;
const DEEPEST_LEVEL = 6;

/** How ordinary text looks. pdf.js does not say which faces are bold, but a face that is little used stands out. */
export interface BodyStyle {
  size: number;
  faces: Set<string>;
}

function shares<Key>(fragments: readonly Fragment[], keyOf: (fragment: Fragment) => Key): [Key, number][] {
  const total = sum(fragments, ({ text }) => text.length);
  const found = new Map<Key, number>();
  for (const fragment of fragments) {
    const key = keyOf(fragment);
    found.set(key, (found.get(key) ?? 0) + fragment.text.length / total);
  }
  return [...found].sort((a, b) => b[1] - a[1]);
}

export function bodyStyle(pages: readonly PageText[]): BodyStyle {
  const fragments = pages.flatMap((page) => page.layers[0]?.fragments ?? []);
  const faces = shares(fragments, ({ face }) => face).filter(([, share], rank) => rank === 0 || share > 0.25);
  const size = shares(fragments, (fragment) => Math.round(fragment.size * 2) / 2)[0]?.[0] ?? 0;
  return { size, faces: new Set(["", FILLED_IN, ...faces.map(([face]) => face)]) };
}

/** A page may be set in a style of its own, as an appendix or a merged file is. */
export function pageStyle(page: PageText, document: BodyStyle): BodyStyle {
  if (sum(page.layers[0]?.fragments ?? [], ({ text }) => text.length) < 600) return document;
  const own = bodyStyle([page]);
  return { size: Math.max(own.size, document.size), faces: new Set([...own.faces, ...document.faces]) };
}

/** How prominent a paragraph is as a heading (the lower, the more), or undefined if it is none. */
export function headingRank(text: string, lines: readonly Line[], region: Box, body: BodyStyle): number | undefined {
  const [first] = lines;
  if (!first || lines.length > MAX_LINES || text.length > MAX_LENGTH) return undefined;
  if (letterCount(text) < Math.max(2, 0.4 * text.length) || /^\(.*\)$|[,;]$|@/.test(text)) return undefined;
  if (STARTS_WITH_BULLET.test(text)) return undefined;
  const scale = first.size / body.size;
  const depth = Math.min(2, /^\d+((?:\.\d+)*)\.? /.exec(text)?.[1]?.match(/\./g)?.length ?? 0);
  if (STARTS_LOWER_CASE.test(text) && scale < 1.7) return undefined;
  if (scale >= 1.15 && !(text.endsWith(".") && text.length > 80)) return scale >= 1.7 ? 0 : scale >= 1.35 ? 1 : 2;

  const capitals = /\p{Lu}{3}/u.test(text) && !/\p{Ll}{2}/u.test(text.replace(/\(.*\)/, ""));
  const isSentence = text.endsWith(".") && !capitals && !/^\S+ \d+\w?\.|^\d|\b\p{L}{1,4}\.$/u.test(text);
  if (scale < 0.85 || isSentence) return undefined;
  const centred =
    [centreOf(region), (first.fragments[0]?.frame.width ?? 0) / 2].some(
      (centre) => Math.abs(centreOf(first) - centre) < 1.5 * first.size,
    ) &&
    first.left > region.left + 2 * first.size &&
    widthOf(first) < widthOf(region) - 6 * first.size;
  const standsOut = lines.every((line) => !body.faces.has(line.face));
  if (capitals && (standsOut || centred || (lines.length === 1 && text.length > 4))) return 3 + depth;
  if (centred && (standsOut || (lines.length === 1 && !/[.:]$/.test(text)))) return 3 + depth;
  return standsOut ? 4 + depth : undefined;
}

/** Turns each heading's rank, which its `level` holds until now, into its depth in the outline. */
export function nestHeadings(blocks: readonly Block[]): void {
  let open: number[] = [];
  for (const [index, block] of blocks.entries()) {
    if (block.level === undefined) continue;
    const above = blocks[index - 1];
    // With nothing between them, as with a statement's title and its company, one heading does not end the other.
    const rankAbove = above?.kind === "heading" && above.page === block.page ? open.at(-1) : undefined;
    const paired = rankAbove !== undefined && rankAbove >= block.level && rankAbove < block.level + 2;
    const rank = paired ? rankAbove + 0.1 : block.level;
    open = [...open.filter((each) => each < rank), rank];
    block.level = Math.min(DEEPEST_LEVEL, open.length);
  }
}
