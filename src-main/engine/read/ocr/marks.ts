import type { Box } from "../layout/geometry.ts";
import type { Grey } from "./grey.ts";

/** In pixels: how far around a pixel is looked at to tell ink from paper, so that shadows don't count as ink. */
const REACH = 20;
const CONTRAST = 18;

/** For each square of the side `REACH`, its darkest level. */
function darkestLevels({ width, height, pixels }: Grey, columns: number): Uint8Array {
  const darkest = new Uint8Array(columns * Math.ceil(height / REACH)).fill(255);
  for (let y = 0; y < height; y += 2) {
    for (let x = 0, row = Math.floor(y / REACH) * columns; x < width; x += 2) {
      const square = row + Math.floor(x / REACH);
      darkest[square] = Math.min(darkest[square] ?? 0, pixels[y * width + x] ?? 0);
    }
  }
  return darkest;
}

function findInk(grey: Grey): Uint8Array {
  const { width, height, pixels } = grey;
  const columns = Math.ceil(width / REACH);
  const darkest = darkestLevels(grey, columns);
  const stride = width + 1;
  const sums = new Uint32Array(stride * (height + 1));
  for (let y = 0; y < height; y++) {
    for (let x = 0, row = 0; x < width; x++) {
      row += pixels[y * width + x] ?? 0;
      sums[(y + 1) * stride + x + 1] = row + (sums[y * stride + x + 1] ?? 0);
    }
  }
  const ink = new Uint8Array(pixels.length);
  // The outermost pixels stay paper, so that following a mark never leaves the picture.
  for (let y = 1; y < height - 1; y++) {
    const [top, bottom] = [Math.max(0, y - REACH), Math.min(height, y + REACH)];
    for (let x = 1; x < width - 1; x++) {
      const left = Math.max(0, x - REACH);
      const right = Math.min(width, x + REACH);
      const lower = (sums[bottom * stride + right] ?? 0) - (sums[bottom * stride + left] ?? 0);
      const upper = (sums[top * stride + right] ?? 0) - (sums[top * stride + left] ?? 0);
      const around = (lower - upper) / ((right - left) * (bottom - top));
      const depth = around - (pixels[y * width + x] ?? 0);
      if (depth <= CONTRAST) continue;
      // In a soft photo, the grey between two letters would join them.
      const deepest = around - (darkest[Math.floor(y / REACH) * columns + Math.floor(x / REACH)] ?? 0);
      if (depth > 0.3 * deepest) ink[y * width + x] = 1;
    }
  }
  return ink;
}

/** Hands over each patch of ones that touch, as the places of its pixels, and clears it. The mask's first column must be clear. */
export function forEachBlob(mask: Uint8Array, width: number, use: (pixels: number[]) => void): void {
  const neighbours = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  for (let seed = mask.indexOf(1); seed >= 0; seed = mask.indexOf(1, seed)) {
    const pixels = [seed];
    mask[seed] = 0;
    for (const at of pixels) {
      for (const step of neighbours) {
        if (!mask[at + step]) continue;
        mask[at + step] = 0;
        pixels.push(at + step);
      }
    }
    use(pixels);
  }
}

/** The boxes of the picture's dark marks that have the size and shape of a letter, or of a few that touch. */
export function findMarks(grey: Grey): Box[] {
  const { width } = grey;
  const marks: Box[] = [];
  forEachBlob(findInk(grey), width, (pixels) => {
    const box = { left: Infinity, top: Infinity, right: 0, bottom: 0 };
    for (const at of pixels) {
      const x = at % width;
      const y = (at - x) / width;
      box.left = Math.min(box.left, x);
      box.right = Math.max(box.right, x + 1);
      box.top = Math.min(box.top, y);
      box.bottom = Math.max(box.bottom, y + 1);
    }
    const sides = [box.right - box.left, box.bottom - box.top];
    const [short, long] = [Math.min(...sides), Math.max(...sides)];
    if (long >= 5 && long < 500 && long < 12 * short && pixels.length > 0.12 * short * long) marks.push(box);
  });
  return marks;
}
