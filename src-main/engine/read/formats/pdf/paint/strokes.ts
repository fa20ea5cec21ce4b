import { type Box, enclose } from "../../../layout/geometry.ts";
import { RIGHT_TO_LEFT } from "../../../layout/scripts.ts";
import type { Stroke } from "./types.ts";

/** The parts of the font's size above and below the baseline. Fonts' own figures are too often wrong. */
export const [ASCENT, DESCENT] = [0.82, 0.22];

/** The point that lies so far along a stroke, and so many ems above its baseline. */
export function pointOn({ x, y, dx, dy, size, isVertical }: Stroke, along: number, ems: number): Box {
  // Vertical writing has its line through the middle of the glyphs.
  const up = (isVertical ? ems - 0.3 : ems) * size;
  const [left, top] = [x + along * dx + up * dy, y + along * dy - up * dx];
  return { left, top, right: left, bottom: top };
}

export const boxOf = (stroke: Stroke): Box =>
  enclose([pointOn(stroke, 0, ASCENT), pointOn(stroke, stroke.length, -DESCENT)]);

export const endOf = ({ offsets, length }: Stroke, glyph: number): number => offsets[glyph + 1] ?? length;

/** The stretches of a stroke whose glyphs `groupOf` gives one value. Those without a value are left out. */
export function divide(stroke: Stroke, groupOf: (middle: number, glyph: number) => unknown): Stroke[] {
  const { x, y, dx, dy, glyphs, offsets } = stroke;
  const groups = offsets.map((offset, at) => groupOf((offset + endOf(stroke, at)) / 2, at));
  const pieces: Stroke[] = [];
  for (let from = 0, next = 1; from < glyphs.length; from = next++) {
    while (next < glyphs.length && groups[next] === groups[from]) next++;
    let to = next;
    while (from < to && glyphs[from] === " ") from++;
    while (from < to && glyphs[to - 1] === " ") to--;
    if (from === to || groups[from] === undefined) continue;
    const start = offsets[from] ?? 0;
    const own = { glyphs: glyphs.slice(from, to), offsets: offsets.slice(from, to).map((offset) => offset - start) };
    pieces.push({ ...stroke, ...own, x: x + start * dx, y: y + start * dy, length: endOf(stroke, to - 1) - start });
  }
  return pieces;
}

function directionOf(glyph: string): string {
  if (/\p{Nd}/u.test(glyph)) return "0";
  if (RIGHT_TO_LEFT.test(glyph)) return "R";
  return /\p{L}/u.test(glyph) ? "L" : /[.,:/%-]/.test(glyph) ? "." : " ";
}

/** Arabic and Hebrew are drawn from the left, like all else. Whole glyphs are turned round, so ligatures stay right. */
export function textOf({ glyphs }: Stroke): string {
  const drawn = glyphs.join("");
  if (!RIGHT_TO_LEFT.test(drawn)) return drawn;
  let ordered = glyphs;
  const turn = (pattern: RegExp): void => {
    const [before, directions] = [ordered, ordered.map(directionOf).join("")];
    ordered = [...before];
    for (const {
      0: { length },
      index,
    } of directions.matchAll(pattern))
      ordered.splice(index, length, ...before.slice(index, index + length).reverse());
  };
  const count = (direction: string): number => glyphs.filter((glyph) => directionOf(glyph) === direction).length;
  if (count("R") >= 0.4 * count("L")) {
    turn(/.+/g);
    turn(/(?:0[0. ]*)?L(?:[L0. ]*[L0])?|0+(?:\.0+)*/g);
  } else {
    turn(/R(?:[R0. ]*R)?/g);
    turn(/(?<=R[0. ]*)0+(?:\.0+)*(?=[0. ]*R)/g);
  }
  return ordered.join("");
}
