import { type Box, enclose } from "../../../layout/geometry.ts";
import type { Matrix } from "./types.ts";

/** pdf.js's steps of a path, and how many numbers follow each. */
const [MOVE, LINE, CLOSE] = [0, 1, 4];
const NUMBERS = [2, 2, 6, 4, 0];
/** In points: how far a straight line may be from level or upright. */
const SLANT = 0.6;

export interface Figure extends Box {
  /** Its straight sides that run across or down. */
  sides: Box[];
  isRectangle: boolean;
  /** Whether it has no other sides. */
  isSquared: boolean;
}

export function pointAt([a, b, c, d, e, f]: Matrix, x: number, y: number): Box {
  const [left, top] = [a * x + c * y + e, b * x + d * y + f];
  return { left, top, right: left, bottom: top };
}

export function boxAt(matrix: Matrix, [left = 0, bottom = 0, right = 1, top = 1]: Iterable<number> = []): Box {
  return enclose([
    pointAt(matrix, left, bottom),
    pointAt(matrix, right, bottom),
    pointAt(matrix, left, top),
    pointAt(matrix, right, top),
  ]);
}

export function intersect(a: Box, b: Box): Box {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

/** The parts of a path that are each drawn without lifting the pen. */
export function figuresOf(steps: Float32Array, matrix: Matrix): Figure[] {
  const outlines: { points: Box[]; sides: Box[] }[] = [];
  for (let at = 0; at < steps.length; ) {
    const step = steps[at] ?? CLOSE;
    at += 1 + (NUMBERS[step] ?? 0);
    if (step === MOVE) outlines.push({ points: [], sides: [] });
    const { points, sides } = outlines[outlines.length - 1] ?? { points: [], sides: [] };
    const [from, to] = [
      points[points.length - 1],
      step === CLOSE ? points[0] : pointAt(matrix, steps[at - 2] ?? 0, steps[at - 1] ?? 0),
    ];
    if (!to) continue;
    points.push(to);
    const isStraight = from && (step === LINE || step === CLOSE);
    if (isStraight && Math.min(Math.abs(from.left - to.left), Math.abs(from.top - to.top)) < SLANT)
      sides.push(enclose([from, to]));
  }
  return outlines.map(({ points, sides }) => {
    const { left, top, right, bottom } = enclose(points);
    return {
      left,
      top,
      right,
      bottom,
      sides,
      isSquared: sides.length === points.length - 1,
      isRectangle: sides.length === points.length - 1 && sides.length >= 3 && sides.length <= 5,
    };
  });
}
