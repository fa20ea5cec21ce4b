import { sum } from "../../support/lists.ts";
import { turnBox } from "../layout/geometry.ts";
import { findPrint, letterHeight, type Print, slopeOf } from "./find-print.ts";
import { type Grey, toGrey } from "./grey.ts";
import { sureCharacters } from "./lines.ts";
import type { Recogniser } from "./recogniser.ts";
import { BEST_LETTER_HEIGHT, cutStrip, measureOf, stack } from "./strips.ts";
import { type Picture, redraw, type Straightening } from "./upright.ts";

/** In pixels: the longer side of the copy in which print is looked for. */
const SURVEY_SIDE = 2000;
const LEAST_LETTER_HEIGHT = 18;
const MAX_PIXELS = 25_000_000;
const SAMPLE_ROWS = 6;
const PHOTO_ORDERLINESS = 0.3;
const SAMPLE_LETTERS_IN_A_ROW = 24;

/** Where few marks stand in rows, the picture is a photo, and any print in it is its longest rows. */
function sampledRows({ rows, orderliness }: Print): Print["rows"] {
  return rows.slice(0, orderliness < PHOTO_ORDERLINESS ? SAMPLE_ROWS / 2 : SAMPLE_ROWS);
}

/** A few rows of the print, cut out and put one under another. */
function sampleOf(survey: Picture, print: Print, angle: number): Grey {
  const [width, height] = print.turns ? [survey.height, survey.width] : [survey.width, survey.height];
  const strips = sampledRows(print).map((row) => {
    const letters = row.slice(0, SAMPLE_LETTERS_IN_A_ROW);
    const unturned = letters.map((box) => turnBox(box, 3 * print.turns, width, height));
    const own = angle + print.skew - (slopeOf(letters) ?? print.skew);
    return cutStrip(survey, unturned, { angle: own, inverted: print.inverted }, measureOf(letters));
  });
  return stack(strips).grey;
}

/** Finds which way up a picture's print is by reading a sample each way. Undefined if the picture holds no print. */
export async function orient(picture: Picture, recogniser: Recogniser): Promise<Straightening | undefined> {
  const shrink = Math.min(2, SURVEY_SIDE / Math.max(picture.width, picture.height));
  const survey = redraw(picture, shrink);
  let best: { print: Print; angle: number; sure: number } | undefined;
  search: for (const print of findPrint(toGrey(survey))) {
    const letters = sum(sampledRows(print), (row) => Math.min(row.length, SAMPLE_LETTERS_IN_A_ROW));
    for (const turns of [print.turns, print.turns + 2]) {
      const angle = (turns * Math.PI) / 2 - print.skew;
      const sure = sureCharacters(await recogniser.recognise(sampleOf(survey, print, angle), "lines"));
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
