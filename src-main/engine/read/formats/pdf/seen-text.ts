import { addTo, sum } from "../../../support/lists.ts";
import {
  type Box,
  grown,
  heightOf,
  holds,
  middleOf,
  overlapAcross,
  overlapDown,
  widthOf,
} from "../../layout/geometry.ts";
import { divide, endOf, pointOn } from "./paint/strokes.ts";
import type { Area, Ink, Painting, Rule, Stroke } from "./paint/types.ts";

const PAPER = "#ffffff";
/** Of 255, in each of red, green and blue. */
const LEAST_CONTRAST = 8;
/** In points. */
const SMALLEST_LEGIBLE = 1.1;
const MIDDLE = 0.3;

export interface SeenText {
  strokes: Stroke[];
  /** Text that lies unseen on a picture, as OCR puts it there. It is among `strokes`. */
  ocrLayer: Stroke[];
  hasHidden: boolean;
  hasStruck: boolean;
}

function looksLike(a: Ink, b: Ink): boolean {
  if (!a.startsWith("#") || !b.startsWith("#")) return false;
  const level = (ink: Ink, at: number): number => Number.parseInt(ink.slice(at, at + 2), 16);
  return a === b || [1, 3, 5].every((at) => Math.abs(level(a, at) - level(b, at)) < LEAST_CONTRAST);
}

/** The strokes without what has the colour of the area below it, or lies under one that was painted over it. */
function withoutConcealed(stroke: Stroke, areas: readonly Area[]): Stroke[] {
  const [start, end] = [pointOn(stroke, 0, MIDDLE), pointOn(stroke, stroke.length, MIDDLE)];
  const [left, right] = [Math.min(start.left, end.left), Math.max(start.left, end.left)];
  const [top, bottom] = [Math.min(start.top, end.top), Math.max(start.top, end.top)];
  const [below, over]: [Area[], Area[]] = [[], []];
  for (let at = 0; at < areas.length; at++) {
    const area = areas[at] as Area;
    if (area.top > bottom || area.bottom < top || area.left > right || area.right < left) continue;
    if (at < stroke.above) below.push(area);
    else if (area.ink !== "mixed") over.push(area);
  }
  if (over.length === 0 && !looksLike(stroke.ink, PAPER) && !below.some(({ ink }) => looksLike(ink, stroke.ink)))
    return [stroke];
  return divide(stroke, (along) => {
    const point = pointOn(stroke, along, MIDDLE);
    const isCovered = over.some(
      (area) => holds(area, pointOn(stroke, along, 0.05)) && holds(area, pointOn(stroke, along, 0.6)),
    );
    const ground = below.findLast((area) => holds(area, point))?.ink ?? PAPER;
    return isCovered || looksLike(stroke.ink, ground) ? undefined : true;
  });
}

/** Bold is also made by printing a word, a line or a whole paragraph again, a hair away. */
function withoutRepeats(strokes: readonly Stroke[]): Stroke[] {
  const byLine = new Map<number, Stroke[]>();
  return strokes.filter((stroke) => {
    const { x, y, size, glyphs } = stroke;
    const reach = Math.min(0.15 * size, (0.4 * stroke.length) / glyphs.length);
    const isTwin = (other: Stroke): boolean =>
      Math.abs(other.x - x) < reach && Math.abs(other.y - y) < 0.15 * size && other.glyphs.join("") === glyphs.join("");
    const line = Math.round(y / 2);
    if (byLine.get(line)?.some(isTwin) || byLine.get(line - 1)?.some(isTwin) || byLine.get(line + 1)?.some(isTwin))
      return false;
    addTo(byLine, line, stroke);
    return true;
  });
}

/** A line strikes text through if it runs through the middle of its letters, and ends where they do. A grid's goes on. */
function strikesOf(strokes: readonly Stroke[], rules: readonly Rule[]): Map<Stroke, Box[]> {
  const strikes = new Map<Stroke, Box[]>();
  const level = strokes.filter(({ dx }) => dx > 0.999);
  for (const rule of rules) {
    if (widthOf(rule) < 3 * heightOf(rule) || looksLike(rule.ink, PAPER)) continue;
    const height = middleOf(rule);
    const crossed = level.filter(
      ({ x, y, size, length }) =>
        y - height > 0.16 * size && y - height < 0.45 * size && x < rule.right && x + length > rule.left,
    );
    const endsAtGlyph = (end: number): boolean =>
      crossed.some((stroke) =>
        stroke.offsets.some(
          (offset, at) =>
            Math.min(Math.abs(stroke.x + offset - end), Math.abs(stroke.x + endOf(stroke, at) - end)) <
            0.4 * stroke.size,
        ),
      );
    const covered = sum(crossed, ({ x, length }) => Math.min(rule.right, x + length) - Math.max(rule.left, x));
    if (covered > 0.7 * widthOf(rule) && endsAtGlyph(rule.left) && endsAtGlyph(rule.right))
      for (const stroke of crossed) addTo(strikes, stroke, rule);
  }
  return strikes;
}

const letters = (strokes: readonly Stroke[]): number =>
  sum(strokes, ({ glyphs }) => sum(glyphs, (glyph) => Number(/[\p{L}\d]/u.test(glyph))));

/** The text of a page that a person would read as standing there. */
export function seenText({ strokes, areas, rules, pictures, paths }: Painting): SeenText {
  const unpainted = strokes.filter(({ ink }) => ink === "none");
  // Where letters are drawn as shapes, the only text is what lies unseen on them.
  const standsForShapes = paths > 0 && unpainted.length > 0.9 * strokes.length;
  const onPicture = (stroke: Stroke): boolean =>
    pictures.some((picture) => holds(picture, pointOn(stroke, stroke.length / 2, MIDDLE)));
  const ocrLayer = unpainted.filter((stroke) => standsForShapes || onPicture(stroke));
  const isOcr = new Set(ocrLayer);
  let hasHidden = false;
  const visible = strokes.flatMap((stroke) => {
    // Scanners also put their text in white, or in black, and the picture over it.
    const isLayer =
      isOcr.has(stroke) ||
      (looksLike(stroke.ink, PAPER) &&
        onPicture(stroke) &&
        !areas.slice(stroke.above).some(({ ink }) => ink !== "mixed"));
    const kept = isLayer
      ? [stroke]
      : stroke.ink === "none" || stroke.size < SMALLEST_LEGIBLE
        ? []
        : withoutConcealed(stroke, areas);
    hasHidden ||= kept[0] !== stroke && letters([stroke]) - letters(kept) >= 2;
    return kept;
  });
  const distinct = withoutRepeats(visible);
  const strikes = strikesOf(distinct, rules);
  const standing = distinct.flatMap((stroke) => {
    const lines = strikes.get(stroke);
    return lines
      ? divide(stroke, (along) =>
          lines.some(({ left, right }) => left < stroke.x + along && stroke.x + along < right) ? undefined : true,
        )
      : stroke;
  });
  return {
    strokes: standing,
    ocrLayer,
    hasHidden,
    hasStruck: strikes.size > 0 && letters(standing) < letters(distinct),
  };
}

/** Shading is often patched together from slivers, which are no lines to the eye. */
export function visibleRules({ rules, areas }: Painting): Rule[] {
  const shaded = areas.filter(({ ink }) => !looksLike(ink, PAPER));
  return rules.filter((rule) => {
    const near = grown(rule, 0.5);
    const beside = shaded.filter((area) => overlapAcross(area, near) > 0 && overlapDown(area, near) > 0);
    if (looksLike(rule.ink, PAPER)) return beside.length > 1 || beside.some((area) => holds(area, rule));
    return (
      beside.length === 0 || !beside.every(({ ink }) => looksLike(ink, rule.ink)) || looksLike(rule.ink, "#000000")
    );
  });
}
