import type { Box } from "../../../layout/geometry.ts";
import type { Shape } from "../../../layout/illustrations.ts";

/** `[a, b, c, d, e, f]`, as PDF writes it. */
export type Matrix = readonly [number, number, number, number, number, number];

export function multiply([a, b, c, d, e, f]: Matrix, by: ArrayLike<number>): Matrix {
  const [g, h, i, j, k, l] = [by[0] ?? 1, by[1] ?? 0, by[2] ?? 0, by[3] ?? 1, by[4] ?? 0, by[5] ?? 0];
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

/** As "#rrggbb", or "none" for what leaves no mark, or "mixed" for a picture, a pattern or anything see-through. */
export type Ink = string;

/** Glyphs in one face and ink that follow one another on a line. All measures are on the page as it is shown. */
export interface Stroke {
  /** The start of its baseline, and the direction of that as a vector of length 1. */
  x: number;
  y: number;
  dx: number;
  dy: number;
  length: number;
  size: number;
  face: string;
  isVertical: boolean;
  ink: Ink;
  /** What each glyph says, and how far along it begins. */
  glyphs: string[];
  offsets: number[];
  /** How many strings it was drawn in. */
  strings: number;
  /** How many areas had been painted before it. */
  above: number;
}

export interface Area extends Box {
  ink: Ink;
}

/** A thin straight line, across or down. */
export interface Rule extends Box {
  ink: Ink;
}

/** What a page paints, in order. */
export interface Painting {
  strokes: Stroke[];
  areas: Area[];
  rules: Rule[];
  pictures: Box[];
  shapes: Shape[];
  /** How many paths there are, of any shape. */
  paths: number;
}
