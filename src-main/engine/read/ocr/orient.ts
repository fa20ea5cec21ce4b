import { sum } from "../../support/lists.ts";
import { enclose, grown, turnBox } from "../layout/geometry.ts";
import { findPrint, letterHeight, type Print, slopeOf } from "./find-print.ts";
import { type Grey, toGrey } from "./grey.ts";
import { type Recogniser, sureCharacters } from "./lines.ts";
import { type Picture, redraw, type Straightening, straighten, transformBox, turning } from "./upright.ts";

/** In pixels: the longer side of the copy in which print is looked for. */
const SURVEY_SIDE = 2000;
const [LEAST_LETTER_HEIGHT, BEST_LETTER_HEIGHT] = [18, 24];
const MAX_PIXELS = 25_000_000;
const SAMPLE_ROWS = 6;
const PHOTO_ORDERLINESS = 0.3;
const SAMPLE_LETTERS_IN_A_ROW = 24;

/** Where few marks stand in rows, the picture is a photo, and any print in it is its longest rows. */
function sampledRows({ rows, orderliness }: Print): Print["rows"] {
  return rows.slice(0, orderliness < PHOTO_ORDERLINESS ? SAMPLE_ROWS / 2 : SAMPLE_ROWS);
}

/** A small copy of a picture, and the ways in which it might hold print. */
export interface Survey {
  picture: Picture;
  copy: Picture;
  shrink: number;
  prints: Print[];
}

export function surveyOf(picture: Picture): Survey {
  const shrink = Math.min(2, SURVEY_SIDE / Math.max(picture.width, picture.height));
  const copy = redraw(picture, shrink);
  return { picture, copy, shrink, prints: findPrint(toGrey(copy)) };
}

/** A few rows of the print, each cut out at its own slope. */
function sampleOf(copy: Picture, print: Print, angle: number): Grey[] {
  const [width, height] = print.turns ? [copy.height, copy.width] : [copy.width, copy.height];
  return sampledRows(print).map((row) => {
    const letters = row.slice(0, SAMPLE_LETTERS_IN_A_ROW);
    const how = {
      angle: angle + print.skew - (slopeOf(letters) ?? print.skew),
      scale: BEST_LETTER_HEIGHT / letterHeight(letters),
      inverted: print.inverted,
    };
    const turned = letters.map((box) => transformBox(turnBox(box, 3 * print.turns, width, height), turning(how)));
    return straighten(copy, how, grown(enclose(turned), 6)).grey;
  });
}

/** Finds which way up a picture's print is by reading a sample each way. Undefined if the picture holds no print. */
export async function orient(
  { picture, copy, shrink, prints }: Survey,
  recogniser: Recogniser,
): Promise<Straightening | undefined> {
  let best: { print: Print; angle: number; sure: number } | undefined;
  search: for (const print of prints) {
    const letters = sum(sampledRows(print), (row) => Math.min(row.length, SAMPLE_LETTERS_IN_A_ROW));
    for (const turns of [print.turns, print.turns + 2]) {
      const angle = (turns * Math.PI) / 2 - print.skew;
      const sure = sureCharacters(await recogniser.readRows(sampleOf(copy, print, angle)));
      if (!best || sure > best.sure) best = { print, angle, sure };
      if (sure > 0.6 * letters) break search;
    }
  }
  if (!best) return undefined;
  const { print, angle, sure } = best;
  const plainlyAPage = print.rows.length >= 20 && print.orderliness > 0.6;
  if (sure < 4 && !plainlyAPage) return undefined;
  const ideal = (BEST_LETTER_HEIGHT * shrink) / letterHeight(print.rows.flat());
  // Big letters are shrunk only as far as the smallest print beside them allows.
  const smallest = print.rows.reduce((least, row) => Math.min(least, letterHeight(row)), Infinity);
  const floor = Math.min(1, shrink, (LEAST_LETTER_HEIGHT * shrink) / smallest);
  // Resampling by a little only blurs.
  const scale = ideal > 0.8 && ideal < 1.3 ? 1 : Math.min(4, Math.max(ideal, floor));
  return {
    angle,
    scale: Math.min(scale, Math.sqrt(MAX_PIXELS / (picture.width * picture.height))),
    inverted: print.inverted,
  };
}
