import type { Grey } from "../grey.ts";

/** A rectangle on a picture, in pixels, turned clockwise about its centre. */
export interface Patch {
  x: number;
  y: number;
  width: number;
  height: number;
  angle: number;
}

export const wholeOf = ({ width, height }: Grey): Patch => ({ x: width / 2, y: height / 2, width, height, angle: 0 });

/** A patch, drawn level at this size. Past its edges, the picture's edge repeats. */
export function cutOut(grey: Grey, patch: Patch, width: number, height: number): Grey {
  const { pixels, width: stride } = grey;
  const [cos, sin] = [Math.cos(patch.angle), Math.sin(patch.angle)];
  const levels = new Uint8Array(width * height);
  for (let row = 0, at = 0; row < height; row++) {
    const down = ((row + 0.5) / height - 0.5) * patch.height;
    for (let column = 0; column < width; column++) {
      const along = ((column + 0.5) / width - 0.5) * patch.width;
      const x = Math.max(0, Math.min(stride - 1.001, patch.x + along * cos - down * sin - 0.5));
      const y = Math.max(0, Math.min(grey.height - 1.001, patch.y + along * sin + down * cos - 0.5));
      const corner = (y | 0) * stride + (x | 0);
      const [right, lower] = [x - (x | 0), y - (y | 0)];
      const above = (pixels[corner] ?? 255) * (1 - right) + (pixels[corner + 1] ?? 255) * right;
      const below = (pixels[corner + stride] ?? 255) * (1 - right) + (pixels[corner + stride + 1] ?? 255) * right;
      levels[at++] = above * (1 - lower) + below * lower + 0.5;
    }
  }
  return { width, height, pixels: levels };
}
