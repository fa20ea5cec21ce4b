import { type Box, heightOf } from "../layout/geometry.ts";
import type { Grey } from "./grey.ts";
import type { ScanLine } from "./lines.ts";

function darkestIn({ pixels, width }: Grey, { left, top, right, bottom }: Box): number {
  let darkest = 255;
  for (let y = Math.round(top); y < bottom; y++)
    for (let x = Math.round(left); x < right; x++) darkest = Math.min(darkest, pixels[y * width + x] ?? 255);
  return darkest;
}

/** The letters of a row after which there is ink at the foot of the gap, and none above it. */
export function pointsAmong(grey: Grey, letters: readonly Box[]): number[] {
  return letters.flatMap((letter, at) => {
    const gap = { ...letter, left: letter.right + 1, right: (letters[at + 1]?.left ?? 0) - 1 };
    if (gap.right - gap.left < 2) return [];
    const above = darkestIn(grey, { ...gap, bottom: gap.bottom - 0.4 * heightOf(gap) });
    const foot = darkestIn(grey, { ...gap, top: gap.bottom - 0.2 * heightOf(gap) });
    return above - foot > 0.5 * (above - darkestIn(grey, letter)) && above - foot > 30 ? at : [];
  });
}

/** Tesseract drops the point of an amount in narrow type, and is no less sure for it. */
export function withPoints(line: ScanLine, letters: number, points: readonly number[]): ScanLine {
  const characters = line.words.map(({ text }) => text).join("");
  // Only before the last two digits, where a point and a comma mean the same.
  const isLacking = characters.length === letters && points.includes(letters - 3) && /^\D*\d{3,}$/.test(characters);
  const last = line.words.at(-1);
  if (!isLacking || !last || last.text.length < 3) return line;
  return { ...line, words: [...line.words.slice(0, -1), { ...last, text: last.text.replace(/\d\d$/, ".$&") }] };
}
