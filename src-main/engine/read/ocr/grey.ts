import type { Canvas } from "@napi-rs/canvas";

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
  return { ...grey, pixels: grey.pixels.map((value) => 255 - value) };
}

/** Tesseract takes a file, and this format costs nothing to write. */
export function toPgm({ width, height, pixels }: Grey): Buffer {
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]);
}
