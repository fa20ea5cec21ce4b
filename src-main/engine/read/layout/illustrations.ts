import { captionLabel } from "../../../../src-shared/caption-label.ts";
import type { Block, PageBox, Span } from "../../../../src-shared/document.ts";
import { sum } from "../../support/lists.ts";
import { areaOf, type Box, enclose, grown, heightOf, holds, overlapAcross, overlapDown, widthOf } from "./geometry.ts";

/** A path or a picture. */
export interface Shape extends Box {
  /** A `rule` has only straight lines across and down. So has a `panel`, which is filled: a bar, or a table's shading. */
  kind: "rule" | "panel" | "curve" | "picture";
}

/** What a page paints besides text. All measures are in points. */
export interface Artwork {
  width: number;
  height: number;
  shapes: Shape[];
}

interface Text extends Box {
  block: Block;
  lines: Box[];
  /** Those of its lines that are running text. */
  prose: Box[];
}

/** Shapes that lie together. */
interface Drawing extends Box {
  shapes: Shape[];
}

const SHAPE_GAP = 6;
const LABEL_GAP = 14;
const CAPTION_GAP = 50;
/** Anything smaller is a logo or an icon. */
const SMALLEST = { side: 45, area: 6000 };
/** In characters. */
const PROSE = { line: 35, block: 100 };
const LONGEST_TITLE = 120;
/** Of its area. A table has more. */
const MOST_TEXT = 0.3;

const touch = (a: Box, b: Box, gap = 0): boolean => overlapAcross(a, b) > -gap && overlapDown(a, b) > -gap;

function textOf(block: Block, { width, height }: Artwork): Text {
  const boxOf = ([, , x, y, across, down]: Span): Box => ({
    left: x * width,
    top: y * height,
    right: (x + across) * width,
    bottom: (y + down) * height,
  });
  const { spans = [], text, kind } = block;
  const long =
    text.length >= PROSE.block && kind !== "row" ? spans.filter(([from, to]) => to - from >= PROSE.line) : [];
  const lines = spans.map(boxOf);
  return { ...enclose(lines), block, lines, prose: long.map(boxOf) };
}

function drawingsOf(shapes: readonly Shape[]): Drawing[] {
  let drawings: Drawing[] = [];
  for (const shape of shapes) {
    const near = drawings.filter((drawing) => touch(drawing, shape, SHAPE_GAP));
    const [first = { ...shape, shapes: [] }, ...others] = near;
    first.shapes.push(shape, ...others.flatMap((other) => other.shapes));
    Object.assign(first, enclose([shape, ...near]));
    if (near.length !== 1) drawings = [...drawings.filter((drawing) => !near.includes(drawing)), first];
  }
  return drawings;
}

/** Each drawing goes to the nearest caption that no running text parts it from. A caption looks only one way. */
function byCaption(
  drawings: readonly Drawing[],
  captions: readonly Text[],
  prose: readonly Box[],
): Map<Text, Drawing[]> {
  const pairs = captions.flatMap((caption) =>
    drawings
      .filter((drawing) => overlapAcross(caption, drawing) > -CAPTION_GAP)
      .map((drawing) => ({ caption, drawing, gap: -overlapDown(caption, drawing) })),
  );
  const isAbove = (drawing: Box, caption: Box): boolean => drawing.bottom - caption.bottom < caption.top - drawing.top;
  const groups = new Map<Text, Drawing[]>();
  const free = new Set(drawings);
  const isOpen = (a: Box, b: Box): boolean => {
    const between = { ...a, top: Math.min(a.bottom, b.bottom) + 1, bottom: Math.max(a.top, b.top) - 1 };
    return !prose.some((line) => touch(line, between));
  };
  const distance = ({ caption, drawing, gap }: (typeof pairs)[number]): number =>
    Math.max(0, gap) + (overlapAcross(caption, drawing) > 0 ? 0 : CAPTION_GAP);
  for (const { caption, drawing } of pairs.sort((a, b) => distance(a) - distance(b))) {
    const group = groups.get(caption) ?? [];
    const reached = enclose([caption, ...group]);
    const isSameWay = group.every((other) => isAbove(other, caption) === isAbove(drawing, caption));
    const isNear = overlapAcross(reached, drawing) > 0 && overlapDown(reached, drawing) > -CAPTION_GAP;
    if (isSameWay && isNear && isOpen(drawing, caption) && free.delete(drawing))
      groups.set(caption, [...group, drawing]);
  }
  // A panel or a legend may stand to the side, past the end of a short caption.
  for (const drawing of [...free].sort((a, b) => a.left - b.left))
    [...groups.values()]
      .find(
        (group) =>
          overlapDown(enclose(group), drawing) > heightOf(drawing) / 2 && touch(enclose(group), drawing, CAPTION_GAP),
      )
      ?.push(drawing);
  return groups;
}

/** The shapes that show something themselves, and don't only frame or shade text. */
function marksIn(drawings: readonly Drawing[], lines: readonly Box[]): Shape[] {
  const isBare = (shape: Box): boolean => !lines.some((line) => touch(line, shape, -1));
  // An empty cell is shaded like the others of its row.
  const isCell = (shape: Box, shapes: readonly Shape[]): boolean =>
    shapes.some(
      (other) =>
        Math.abs(other.top - shape.top) + Math.abs(other.bottom - shape.bottom) < 1 &&
        touch(other, shape, 1) &&
        !isBare(other),
    );
  return drawings.flatMap(({ shapes }) =>
    shapes.filter((shape) =>
      shape.kind === "panel" ? isBare(shape) && !isCell(shape, shapes) : shape.kind !== "rule",
    ),
  );
}

/** A chart without a numbered caption shows itself by its marks and its scale. Its title stands for a caption. */
function titleOf(drawing: Drawing, texts: readonly Text[]): Text | undefined {
  const near = texts.filter((text) => touch(text, drawing, LABEL_GAP));
  const numbers = near.flatMap(({ block }) => block.text.match(/\d+/g) ?? []);
  const lines = near.flatMap((text) => text.lines);
  const rows = near.filter(({ block }) => (block.cells?.filter(Boolean).length ?? 0) > 2);
  if (numbers.length < 3 || rows.length > 3) return undefined;
  const large = marksIn([drawing], lines).filter(
    (mark) =>
      mark.kind !== "picture" && areaOf(mark) > areaOf(drawing) / 100 && !lines.some((line) => holds(mark, line)),
  );
  if (large.length < 3) return undefined;
  const { top } = enclose(large);
  const isTitle = (text: Text): boolean =>
    text.block.text.length <= LONGEST_TITLE && /\p{L}{3}/u.test(text.block.text) && text.bottom < top + 1;
  return texts.findLast(
    (text) => isTitle(text) && overlapAcross(text, drawing) > 0 && touch(text, drawing, CAPTION_GAP),
  );
}

const isLarge = (box: Box): boolean =>
  Math.min(widthOf(box), heightOf(box)) >= SMALLEST.side && areaOf(box) >= SMALLEST.area;

function onPage({ left, top, right, bottom }: Box, { width, height }: Artwork): PageBox {
  const share = (value: number, of: number): number => Math.min(1, Math.max(0, value / of));
  const [x, y] = [share(left, width), share(top, height)];
  const rounded = (value: number): number => Math.round(value * 1000) / 1000;
  return [rounded(x), rounded(y), rounded(share(right, width) - x), rounded(share(bottom, height) - y)];
}

/** Marks the captions of one page's charts, diagrams and pictures, and the labels inside them. */
export function markIllustrations(blocks: readonly Block[], artwork: Artwork): void {
  if (artwork.shapes.length === 0) return;
  const texts = blocks
    .filter(({ spans, kind }) => spans?.length && kind !== "note")
    .map((block) => textOf(block, artwork));
  const numbered = texts.filter(({ block }) => block.kind !== "row" && captionLabel(block.text));
  // Beside a "Figure 2:", a bare "Group 1" is one of its labels.
  const punctuated = numbered.filter(({ block }) => captionLabel(block.text)?.isPunctuated);
  const captions = punctuated.length > 0 ? punctuated : numbered;
  const prose = texts.flatMap((text) => text.prose);
  const isBackground = (shape: Shape): boolean =>
    areaOf(shape) > 0.8 * artwork.width * artwork.height || captions.some((caption) => holds(shape, caption));
  const drawings = drawingsOf(artwork.shapes.filter((shape) => !isBackground(shape)));
  const groups = byCaption(drawings, captions, prose);
  const taken = new Set([...groups.values()].flat());
  for (const drawing of drawings) {
    const title = !taken.has(drawing) && isLarge(drawing) && titleOf(drawing, texts);
    if (title) groups.set(title, [...(groups.get(title) ?? []), drawing]);
  }
  for (const [caption, group] of groups) {
    const drawn = enclose(group);
    const reach = enclose([grown(drawn, LABEL_GAP), { ...drawn, top: caption.top + 1, bottom: caption.top + 1 }]);
    const isLabel = (text: Text): boolean =>
      holds(drawn, text) ||
      (text.prose.length === 0 && touch(text, reach) && holds(grown(reach, 2 * CAPTION_GAP), text));
    const labels = texts.filter((text) => !groups.has(text) && !captions.includes(text) && isLabel(text));
    const lines = labels.flatMap((label) => label.lines);
    const marks = marksIn(group, lines);
    const isTable = sum(lines, areaOf) > MOST_TEXT * areaOf(drawn) && !marks.some(({ kind }) => kind === "picture");
    if (!isLarge(drawn) || marks.length === 0 || isTable) continue;
    const box = onPage(grown(enclose([drawn, ...labels]), 3), artwork);
    caption.block.illustration = { box, isCaption: true };
    for (const { block } of labels) block.illustration ??= { box };
  }
}
