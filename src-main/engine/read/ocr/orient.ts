import type Tesseract from "tesseract.js";
import { sum } from "../../support/lists.ts";
import { enclose, turnBox } from "../layout/geometry.ts";
import { findPrint, letterHeight, type Print } from "./find-print.ts";
import { type Grey, toGrey } from "./grey.ts";
import type { Recogniser } from "./recogniser.ts";
import { type Picture, redraw, type Straightening, straighten, transformBox, turning } from "./upright.ts";

/** In pixels: the longer side of the copy in which print is looked for. */
const SURVEY_SIDE = 2000;
const BEST_LETTER_HEIGHT = 24;
const LEAST_LETTER_HEIGHT = 18;
const MAX_PIXELS = 25_000_000;
const SAMPLE_ROWS = 6;
const PHOTO_ORDERLINESS = 0.3;
const SAMPLE_LETTERS_IN_A_ROW = 24;
const SAMPLE_MARGIN = 12;

/** The characters in words that Tesseract is sure of. Leaves and gravel, and print upside down, give next to none. */
export function sureCharacters(lines: readonly Tesseract.Line[]): number {
  const isSure = ({ text, confidence }: Tesseract.Word): boolean =>
    confidence >= 70 &&
    /[\p{L}\p{M}]{3}|\d[\d.,:/-]{2}|\p{Lo}/u.test(text) &&
    new Set(text).size > (text.length > 2 ? 1 : 0);
  return sum(lines, (line) => sum(line.words.filter(isSure), (word) => word.text.length));
}

/** Where few marks stand in rows, the picture is a photo, and any print in it is its longest rows. */
function sampledRows({ rows, orderliness }: Print): Print["rows"] {
  return rows.slice(0, orderliness < PHOTO_ORDERLINESS ? SAMPLE_ROWS / 2 : SAMPLE_ROWS);
}

/** A few rows of the print, cut out and put one under another. */
function sampleOf(survey: Picture, print: Print, angle: number): Grey {
  const strips = sampledRows(print).map((row) => {
    const letters = row.slice(0, SAMPLE_LETTERS_IN_A_ROW);
    const how = {
      angle,
      scale: BEST_LETTER_HEIGHT / letterHeight(letters),
      inverted: print.inverted,
    };
    const [width, height] = print.turns ? [survey.height, survey.width] : [survey.width, survey.height];
    const unturned = letters.map((box) => turnBox(box, 3 * print.turns, width, height));
    const { left, top, right, bottom } = enclose(unturned.map((box) => transformBox(box, turning(how))));
    return straighten(survey, how, { left: left - 6, top: top - 4, right: right + 6, bottom: bottom + 4 }).grey;
  });
  const width = Math.max(...strips.map((strip) => strip.width)) + 2 * SAMPLE_MARGIN;
  const height = sum(strips, (strip) => strip.height + 2 * SAMPLE_MARGIN);
  const pixels = new Uint8Array(width * height).fill(255);
  let top = 0;
  for (const strip of strips) {
    for (let y = 0; y < strip.height; y++) {
      pixels.set(
        strip.pixels.subarray(y * strip.width, (y + 1) * strip.width),
        (top + SAMPLE_MARGIN + y) * width + SAMPLE_MARGIN,
      );
    }
    top += strip.height + 2 * SAMPLE_MARGIN;
  }
  return { width, height, pixels };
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
