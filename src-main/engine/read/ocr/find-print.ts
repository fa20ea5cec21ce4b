import { addTo, median, sum } from "../../support/lists.ts";
import { type Box, centreOf, heightOf, middleOf, turnBox } from "../layout/geometry.ts";
import { type Grey, invert } from "./grey.ts";
import { findMarks } from "./marks.ts";

const FEWEST_LETTERS_IN_A_ROW = 4;
const BUCKET_HEIGHT = 16;
const STEEPEST_DEGREES = 15;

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
function findSkew(letters: readonly Box[]): number {
  const tolerance = letterHeight(letters) / 4;
  const sample = letters.slice(0, 1500);
  let best = { skew: 0, sharpness: 0 };
  for (let tenths = -10 * STEEPEST_DEGREES; tenths <= 10 * STEEPEST_DEGREES; tenths += 2) {
    const skew = (tenths * Math.PI) / 1800;
    const counts = new Map<number, number>();
    for (const letter of sample) {
      const line = Math.round((letter.bottom * Math.cos(skew) - centreOf(letter) * Math.sin(skew)) / tolerance);
      counts.set(line, (counts.get(line) ?? 0) + 1);
    }
    // Among equals, level wins.
    const sharpness = sum([...counts.values()], (count) => count * count) * (1 - Math.abs(skew) / 2);
    if (sharpness > best.sharpness) best = { skew, sharpness };
  }
  return best.skew;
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

/** The ways in which a picture might hold print, the likeliest first. It costs a small part of what OCR does. */
export function findPrint(grey: Grey): Print[] {
  const found = [false, true].flatMap((inverted) => {
    const marks = findMarks(inverted ? invert(grey) : grey);
    return ([0, 1] as const).map((turns) => {
      const rows = findRows(marks.map((mark) => turnBox(mark, turns, grey.width, grey.height)));
      return { inverted, turns, rows, marks: marks.length, likelihood: closeNeighbours(rows) };
    });
  });
  return found
    .filter(({ rows, marks }) => looksPrinted(rows, marks))
    .sort((a, b) => b.likelihood - a.likelihood)
    .slice(0, 2)
    .map(({ inverted, turns, rows, marks }) => {
      const letters = rows.sort((a, b) => b.length - a.length).flat();

      return {
        inverted,
        turns,
        rows,
        skew: findSkew(letters),
        orderliness: letters.length / marks,
      };
    });
}
