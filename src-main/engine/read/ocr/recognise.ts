import type { DOMMatrix } from "@napi-rs/canvas";
import { ocrFolder } from "../../models/catalogue.ts";
import { sum } from "../../support/lists.ts";
import type { ReadOptions } from "../base/types.ts";
import type { Grey } from "./grey.ts";
import { addedLanguages } from "./languages.ts";
import { confidenceOf, lengthOf, type Recogniser, type ScanLine, sureCharacters } from "./lines.ts";
import { orient, type Survey, surveyOf } from "./orient.ts";
import { Paddle } from "./paddle/paddle.ts";
import { Tesseract } from "./tesseract.ts";
import { type Picture, straighten } from "./upright.ts";

/** The confidence below which a line is a smudge, a signature or a drawing. */
const LEAST_CONFIDENCE = 40;
const [FEWEST_SURE_CHARACTERS, FEWEST_FOREIGN_CHARACTERS] = [4, 10];

/** The lines of a picture that has been turned by `angle` and redrawn as `grey`. */
export interface Reading {
  lines: ScanLine[];
  grey: Grey;
  back: DOMMatrix;
  angle: number;
  /** Whether some of its print was guessed at, or left out. */
  isUnsure: boolean;
}

function isLegible(line: ScanLine): boolean {
  // Among thousands of characters, there is one that looks like any speck or emblem.
  if (/^\p{Lo}$/u.test(line.words.map(({ text }) => text).join(""))) return confidenceOf(line.words) >= 90;
  return (
    sureCharacters([line]) > 0 ||
    (confidenceOf(line.words) >= LEAST_CONFIDENCE && line.words.some(({ text }) => /[\p{L}\d]/u.test(text)))
  );
}

/** Whether much of the text was guessed at or passed over, or any figure is a guess. */
function isUnsure(all: readonly ScanLine[]): boolean {
  const words = all.filter(isLegible).flatMap((line) => line.words);
  const guessed = words.filter(({ text, confidence }) => confidence < 60 && /[\p{L}\d]/u.test(text));
  return (
    lengthOf(guessed) > 0.08 * lengthOf(words) ||
    guessed.some(({ text }) => /\d[\d.,]*\d/.test(text)) ||
    sum(all, ({ skipped = 0 }) => skipped) > 2 + 0.03 * lengthOf(words) ||
    all.some(isForeign)
  );
}

/** Whether a line is in letters that the recogniser lacks. What it makes of those is nonsense. */
function isForeign({ words, skipped = 0 }: ScanLine): boolean {
  return skipped >= 5 && skipped > 0.25 * lengthOf(words);
}

async function readWith(recogniser: Recogniser, survey: Survey, options: ReadOptions): Promise<Reading | undefined> {
  const how = await orient(survey, recogniser);
  if (!how) return undefined;
  const { grey, back } = straighten(survey.picture, how);
  const all = await recogniser.readPage(grey, options.onProgress);
  const foreign = all.filter(isForeign);
  const lines = all.filter((line) => isLegible(line) && !isForeign(line));
  const sure = sureCharacters(lines);
  // On a page that is mostly foreign, the other lines only look Latin.
  const isMostlyForeign = sum(foreign, ({ words, skipped = 0 }) => lengthOf(words) + skipped) > 3 * sure;
  if (sure < FEWEST_SURE_CHARACTERS || isMostlyForeign) return undefined;
  return { lines, grey, back, angle: how.angle, isUnsure: isUnsure(all) };
}

/** PP-OCR reads where it is installed. Where it is in doubt, Tesseract tries the languages that the user has added. */
export async function recognise(picture: Picture, options: ReadOptions): Promise<Reading | undefined> {
  const survey = surveyOf(picture);
  if (survey.prints.length === 0) return undefined;
  const folder = ocrFolder(options.modelFolder);
  const paddle = folder ? await Paddle.open(folder) : undefined;
  const first = paddle && (await readWith(paddle, survey, options));
  if (paddle && (first?.isUnsure === false || addedLanguages(options.modelFolder).length === 0)) return first;

  const tesseract = Tesseract.take(options);
  const second = await readWith(tesseract, survey, options).finally(() => tesseract.release());
  if (!paddle) return second;
  // It makes nonsense of a script that it lacks too.
  if (!second || 2 * sureCharacters(second.lines) < sum(second.lines, ({ words }) => lengthOf(words))) return first;
  const beyondPaddle = second.lines.map((line) => ({
    ...line,
    words: line.words.filter(({ text }) => !paddle.canSpell(text)),
  }));
  return !first || sureCharacters(beyondPaddle) >= FEWEST_FOREIGN_CHARACTERS ? second : first;
}
