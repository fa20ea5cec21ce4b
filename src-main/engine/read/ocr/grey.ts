import type { Canvas } from "@napi-rs/canvas";

/** In pixels: the side of a square over which the light is taken to be even. */
const PATCH = 24;
const DARKEST_PAPER = 40;

/** A picture with one byte for each pixel, from 0 for black. */
export interface Grey {
  width: number;
  height: number;
  pixels: Uint8Array;
}

export function toGrey(canvas: Canvas): Grey {
  const { width, height } = canvas;
  const rgba = canvas.data();
  const pixels = new Uint8Array(width * height);
  for (let index = 0, at = 0; index < pixels.length; index++, at += 4) {
    pixels[index] = (77 * (rgba[at] ?? 0) + 150 * (rgba[at + 1] ?? 0) + 29 * (rgba[at + 2] ?? 0)) >> 8;
  }
  return { width, height, pixels };
}

export function invert(grey: Grey): Grey {
  const pixels = new Uint8Array(grey.pixels.length);
  for (let at = 0; at < pixels.length; at++) pixels[at] = 255 - (grey.pixels[at] ?? 0);
  return { ...grey, pixels };
}

/** Makes the paper white everywhere. Tesseract has one threshold for a whole page, so it loses what lies in shadow. */
export function evenLight({ width, height, pixels }: Grey): Grey {
  const [columns, rows] = [Math.ceil(width / PATCH), Math.ceil(height / PATCH)];
  const paper = new Uint8Array(columns * rows).fill(DARKEST_PAPER);
  for (let y = 0; y < height; y += 2) {
    for (let x = 0; x < width; x += 2) {
      const patch = Math.floor(y / PATCH) * columns + Math.floor(x / PATCH);
      paper[patch] = Math.max(paper[patch] ?? 0, pixels[y * width + x] ?? 0);
    }
  }
  // A patch may lie inside one big letter, so each takes the lightest of its neighbours.
  const paperAround = paper.map((_, patch) => {
    const [column, row] = [patch % columns, Math.floor(patch / columns)];
    const lightest = (near: number): number =>
      Math.max(
        ...paper.subarray(near * columns + Math.max(0, column - 1), near * columns + Math.min(columns, column + 2)),
      );
    return Math.max(lightest(Math.max(0, row - 1)), lightest(row), lightest(Math.min(rows - 1, row + 1)));
  });
  const evened = new Uint8Array(pixels.length);
  for (let y = 0, at = 0; y < height; y++) {
    const row = Math.floor(y / PATCH) * columns;
    for (let x = 0; x < width; x++, at++) {
      evened[at] = Math.min(255, (255 * (pixels[at] ?? 0)) / (paperAround[row + Math.floor(x / PATCH)] ?? 255));
    }
  }
  return { width, height, pixels: evened };
}

/** Tesseract takes a file, and this format costs nothing to write. */
export function toPgm({ width, height, pixels }: Grey): Buffer {
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]);
}
