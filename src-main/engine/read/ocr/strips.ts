import type { DOMMatrix } from "@napi-rs/canvas";
import { median, quantiles, sum } from "../../support/lists.ts";
import { type Box, enclose, widthOf } from "../layout/geometry.ts";
import { letterHeight } from "./find-print.ts";
import type { Grey } from "./grey.ts";
import { type Picture, type Straightening, straighten, transformBox, turning } from "./upright.ts";

export const BEST_LETTER_HEIGHT = 24;
/** Width to height. */
const BEST_LETTER_SHAPE = 0.68;
/** In pixels, around each strip. */
export const STRIP_MARGIN = 12;

/** One row of print, level and dark on white, and the way from there back to the picture. */
export interface Strip {
  grey: Grey;
  back: DOMMatrix;
}

/** Makes the ground white and the ink black, whatever their colours were. A table's rule is taken out. */
function cleaned({ width, height, pixels }: Grey): Grey {
  const levels = pixels.toSorted();
  const [ink = 0, ground = 255] = quantiles(levels, [0.03, 0.5]);
  const range = Math.max(40, ground - ink);
  const even = pixels.map((level) => Math.min(255, Math.max(0, 255 - (255 * (ground - level)) / range)));
  for (let x = 0; x < width; x++) {
    const column = Array.from({ length: height }, (_, y) => y * width + x);
    if (column.every((at) => (even[at] ?? 0) < 235)) for (const at of column) even[at] = 255;
  }
  return { width, height, pixels: even };
}

/** `outline` is points or boxes in the picture, around a row whose letters measure so much there. */
export function cutStrip(
  picture: Picture,
  outline: readonly Box[],
  { angle, inverted }: Omit<Straightening, "scale">,
  letter: { height: number; width: number },
  isRetry = false,
): Strip {
  // Tesseract loses the points and thin letters of narrow type, such as a till's.
  const usual = Math.min(1.6, Math.max(1, (BEST_LETTER_SHAPE * letter.height) / letter.width));
  const stretch = isRetry ? usual * (usual > 1 ? 1.3 : 0.75) : usual;
  const how = { angle, inverted, stretch, scale: BEST_LETTER_HEIGHT / letter.height };
  const { left, top, right, bottom } = enclose(outline.map((box) => transformBox(box, turning(how))));
  const { grey, back } = straighten(picture, how, {
    left: left - 12,
    top: top - 5,
    right: right + 12,
    bottom: bottom + 5,
  });
  return { grey: cleaned(grey), back };
}

export function measureOf(letters: readonly Box[], scale = 1): { height: number; width: number } {
  return { height: letterHeight(letters) / scale, width: median(letters.map(widthOf)) / scale };
}

/** Strips one under another, with the height at which each begins. */
export function stack(strips: readonly Strip[]): { grey: Grey; tops: number[] } {
  const width = Math.max(...strips.map(({ grey }) => grey.width)) + 2 * STRIP_MARGIN;
  const height = sum(strips, ({ grey }) => grey.height + 2 * STRIP_MARGIN);
  const pixels = new Uint8Array(width * height).fill(255);
  let top = STRIP_MARGIN;
  const tops = strips.map(({ grey }) => {
    const start = top;
    for (let y = 0; y < grey.height; y++)
      pixels.set(grey.pixels.subarray(y * grey.width, (y + 1) * grey.width), (start + y) * width + STRIP_MARGIN);
    top += grey.height + 2 * STRIP_MARGIN;
    return start;
  });
  return { grey: { width, height, pixels }, tops };
}
