import { addTo, median, quantiles, sum } from "../../support/lists.ts";
import { type Box, centreOf, heightOf, middleOf, turnBox } from "../layout/geometry.ts";
import { type Grey, invert } from "./grey.ts";
import { findMarks } from "./marks.ts";

const FEWEST_LETTERS_IN_A_ROW = 4;
const BUCKET_HEIGHT = 16;
const STEEPEST_DEGREES = 15;
/** In radians. Rows are looked for at these slopes only where none lie level. */
const TILTS = [-0.3, 0.3, -0.6, 0.6];

/** Rows of marks that look like print. Whether they are, and which way up, only reading them can tell. */
export interface Print {
  /** Light on dark. */
  inverted: boolean;
  /** 1 if the picture must be turned a quarter clockwise for the rows to lie level. The boxes are turned already. */
  turns: 0 | 1;
  /** In radians, clockwise. */
  skew: number;
  /** The longest first. */
  rows: Box[][];
  /** The share of the picture's marks that stand in rows. */
  orderliness: number;
}

export const letterHeight = (letters: readonly Box[]): number => median(letters.map(heightOf));

/** How far a mark is from being the next letter after another, or Infinity if it can't be. */
function stepBetween(before: Box, mark: Box): number {
  const [low, high] = [Math.min(heightOf(before), heightOf(mark)), Math.max(heightOf(before), heightOf(mark))];
  const gap = mark.left - before.right;
  const level = Math.min(Math.abs(mark.bottom - before.bottom), Math.abs(mark.top - before.top)) < 0.25 * high;
  return level && high < 2.1 * low && gap > -0.3 * low && gap < 1.2 * high ? gap / high : Infinity;
}

function findRows(marks: readonly Box[]): Box[][] {
  const rows: Box[][] = [];
  const openRows = new Map<number, Box[][]>();
  for (const mark of marks.filter((each) => heightOf(each) >= 5).sort((a, b) => a.left - b.left)) {
    const bucket = Math.round(middleOf(mark) / BUCKET_HEIGHT);
    const reach = Math.ceil((0.4 * heightOf(mark)) / BUCKET_HEIGHT);
    let best: { row: Box[]; step: number } | undefined;
    for (let near = bucket - reach; near <= bucket + reach; near++) {
      for (const row of openRows.get(near)?.slice(-12) ?? []) {
        const step = stepBetween(row.at(-1) ?? mark, mark);
        if (step < (best?.step ?? Infinity)) best = { row, step };
      }
    }
    const row = best?.row ?? [];
    if (!best) rows.push(row);
    row.push(mark);
    addTo(openRows, bucket, row);
  }
  return rows.filter((row) => row.length >= FEWEST_LETTERS_IN_A_ROW);
}

/** The slope at which the letters' feet fall on the fewest lines. */
function findSkew(letters: readonly Box[], tilt: number): number {
  const tolerance = letterHeight(letters) / 4;
  const sample = letters.slice(0, 1500);
  let best = { skew: 0, sharpness: 0 };
  for (let tenths = -10 * STEEPEST_DEGREES; tenths <= 10 * STEEPEST_DEGREES; tenths += 2) {
    const skew = tilt + (tenths * Math.PI) / 1800;
    const counts = new Map<number, number>();
    for (const letter of sample) {
      const line = Math.round((letter.bottom * Math.cos(skew) - centreOf(letter) * Math.sin(skew)) / tolerance);
      counts.set(line, (counts.get(line) ?? 0) + 1);
    }
    // Among equals, level wins.
    const sharpness = sum([...counts.values()], (count) => count * count) * (1 - Math.abs(skew - tilt) / 2);
    if (sharpness > best.sharpness) best = { skew, sharpness };
  }
  return best.skew;
}

/** In radians, clockwise. In a photo that was taken at an angle, each row has its own. */
export function slopeOf(row: readonly Box[]): number | undefined {
  if (row.length < 6) return undefined;
  const half = row.length >> 1;
  const slopes = row
    .slice(half)
    .flatMap((letter, at) =>
      row
        .slice(Math.max(0, at - 1), at + 2)
        .map((earlier) => Math.atan2(letter.bottom - earlier.bottom, centreOf(letter) - centreOf(earlier))),
    );
  return median(slopes);
}

/** Where the rows fan out, as on curled paper, no slope suits all, and the middle one suits most. */
function fannedSkew(rows: readonly Box[][]): number | undefined {
  const slopes = rows.flatMap((row) => slopeOf(row) ?? []).sort((a, b) => a - b);
  const [low = 0, high = 0] = quantiles(slopes, [0.2, 0.8]);
  return slopes.length >= 4 && high - low > 0.06 ? median(slopes) : undefined;
}

/** Letters stand closer along their line than lines do to each other, so close neighbours tell the direction. */
function closeNeighbours(rows: readonly Box[][]): number {
  return sum(
    rows,
    (row) => row.filter((mark, index) => index > 0 && stepBetween(row[index - 1] ?? mark, mark) < 0.4).length,
  );
}

/** A photo has a few short rows by chance. Print has long ones, or little else. */
function looksPrinted(rows: readonly Box[][], marks: number): boolean {
  return rows.some((row) => row.length >= 10) || sum(rows, (row) => row.length) > 0.3 * marks;
}

/** The rows that run at about this slope. Each mark is moved to where it would stand if they were level. */
function findTiltedRows(marks: readonly Box[], tilt: number): { rows: Box[][]; likelihood: number } {
  const levelled = (mark: Box): Box => {
    const [x, y] = [centreOf(mark), middleOf(mark)];
    const [across, down] = [x * Math.cos(tilt) + y * Math.sin(tilt) - x, y * Math.cos(tilt) - x * Math.sin(tilt) - y];
    return { left: mark.left + across, right: mark.right + across, top: mark.top + down, bottom: mark.bottom + down };
  };
  const origins = new Map(marks.map((mark) => [levelled(mark), mark]));
  const rows = findRows([...origins.keys()]);
  return { rows: rows.map((row) => row.map((mark) => origins.get(mark) ?? mark)), likelihood: closeNeighbours(rows) };
}

/** The ways in which a picture might hold print, the likeliest first. It costs a small part of what OCR does. */
export function findPrint(grey: Grey): Print[] {
  const views = [false, true].flatMap((inverted) => {
    const marks = findMarks(inverted ? invert(grey) : grey);
    return ([0, 1] as const).map((turns) => ({
      inverted,
      turns,
      marks: marks.map((mark) => turnBox(mark, turns, grey.width, grey.height)),
    }));
  });
  const at = (tilt: number): (Print & { likelihood: number })[] =>
    views.flatMap(({ marks, ...view }) => {
      const { rows, likelihood } = findTiltedRows(marks, tilt);
      if (!looksPrinted(rows, marks.length)) return [];
      const letters = rows.sort((a, b) => b.length - a.length).flat();
      return {
        ...view,
        rows,
        likelihood,
        skew: fannedSkew(rows) ?? findSkew(letters, tilt),
        orderliness: letters.length / marks.length,
      };
    });
  const level = at(0);
  const isPlain = level.some(({ orderliness }) => orderliness > 0.6);
  // Rows that lean a little are found either way, and best as level ones.
  const tilted = isPlain ? [] : TILTS.flatMap(at).map((print) => ({ ...print, likelihood: 0.7 * print.likelihood }));
  return [...level, ...tilted].sort((a, b) => b.likelihood - a.likelihood).slice(0, 2);
}
