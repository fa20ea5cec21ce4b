import type { Grey } from "../grey.ts";
import { forEachBlob } from "../marks.ts";
import type { Network } from "./networks.ts";
import { cutOut, type Patch, wholeOf } from "./patch.ts";

/** The detector needs smaller letters than the recogniser, and its time grows with the pixels. */
const SHRINK = 0.42;
const [FEWEST_PIXELS, MOST_PIXELS] = [250_000, 4_000_000];
const SIDE_STEP = 32;
/** The chance from which a pixel counts, the mean chance of a line, and how far a line outgrows its core. */
const [LEAST_CHANCE, LEAST_MEAN_CHANCE, GROWTH] = [0.2, 0.45, 1.6];

/** The rectangle around these points, along their main direction. Few points show no direction, and are taken as level. */
function enclosingPatch(points: readonly (readonly [number, number])[]): Patch {
  let [x, y, xx, xy, yy] = [0, 0, 0, 0, 0];
  for (const point of points) {
    x += point[0] / points.length;
    y += point[1] / points.length;
  }
  for (const point of points) {
    xx += (point[0] - x) ** 2;
    xy += (point[0] - x) * (point[1] - y);
    yy += (point[1] - y) ** 2;
  }
  const angle = xx > 6 * yy ? Math.atan2(2 * xy, xx - yy) / 2 : 0;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let [left, top, right, bottom] = [0, 0, 0, 0];
  for (const point of points) {
    const along = (point[0] - x) * cos + (point[1] - y) * sin;
    const down = (point[1] - y) * cos - (point[0] - x) * sin;
    left = Math.min(left, along);
    right = Math.max(right, along);
    top = Math.min(top, down);
    bottom = Math.max(bottom, down);
  }
  const [along, down] = [(left + right) / 2, (top + bottom) / 2];
  const centre = { x: x + along * cos - down * sin, y: y + along * sin + down * cos };
  return { ...centre, width: right - left, height: bottom - top, angle };
}

/** The lines of print on a page that is about level, each at its own slope. */
export async function findLines(page: Grey, detect: Network): Promise<Patch[]> {
  const area = page.width * page.height;
  const scale = Math.sqrt(Math.min(area, MOST_PIXELS, Math.max(FEWEST_PIXELS, area * SHRINK ** 2)) / area);
  const side = (length: number): number => SIDE_STEP * Math.max(1, Math.round((length * scale) / SIDE_STEP));
  const [width, height] = [side(page.width), side(page.height)];
  const chances = await detect(cutOut(page, wholeOf(page), width, height));
  const cores = new Uint8Array(chances.length);
  for (let at = 0; at < cores.length; at++) if (at % width > 0 && (chances[at] ?? 0) > LEAST_CHANCE) cores[at] = 1;

  const [across, down] = [page.width / width, page.height / height];
  const lines: Patch[] = [];
  forEachBlob(cores, width, (pixels) => {
    const chance = pixels.reduce((total, at) => total + (chances[at] ?? 0), 0) / pixels.length;
    if (chance < LEAST_MEAN_CHANCE) return;
    const core = enclosingPatch(
      pixels.map((at) => [((at % width) + 0.5) * across, (Math.floor(at / width) + 0.5) * down]),
    );
    if (core.height < 2 * down || core.height > 4 * core.width) return;
    const [long, high] = [core.width + across, core.height + down];
    const margins = (GROWTH * long * high) / (long + high);
    lines.push({ ...core, width: long + margins, height: high + margins });
  });
  return lines;
}
