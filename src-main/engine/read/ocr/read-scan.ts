import type Tesseract from "tesseract.js";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { median, sum } from "../../support/lists.ts";
import { toLayer } from "../layout/fragments.ts";
import type { Box, Layer, Run } from "../layout/geometry.ts";
import { orient, sureCharacters } from "./orient.ts";
import type { Recogniser } from "./recogniser.ts";
import { type Picture, straighten, transformBox } from "./upright.ts";

/** Tesseract's confidence, out of 100, below which a line is a smudge, a signature or a drawing. */
const LEAST_CONFIDENCE = 40;
const FEWEST_SURE_CHARACTERS = 4;

const BODY_SIZE = 10;
const MISREAD_BULLET = /^[e®¢©°«»=*]$/;

function scaleBox({ left, top, right, bottom }: Box, factor: number): Box {
  return { left: left * factor, top: top * factor, right: right * factor, bottom: bottom * factor };
}

function isLegible(line: Tesseract.Line): boolean {
  return sureCharacters([line]) > 0 || (line.confidence >= LEAST_CONFIDENCE && /[\p{L}\d]/u.test(line.text));
}

/** What most of a page's print measures, in pixels. */
interface Measures {
  size: number;
  letterWidth: number;
  space: number;
}

function letterWidth({ words }: Tesseract.Line): number {
  return sum(words, ({ bbox }) => bbox.x1 - bbox.x0) / sum(words, ({ text }) => text.length);
}

function measure(lines: readonly Tesseract.Line[]): Measures {
  const byWord = (amount: (line: Tesseract.Line) => number): number =>
    median(lines.flatMap((line) => Array<number>(line.words.length).fill(amount(line))));
  const spaces = lines.flatMap(({ words }) =>
    words.slice(1).map(({ bbox }, index) => bbox.x0 - (words[index]?.bbox.x1 ?? 0)),
  );
  const size = Math.max(
    1,
    byWord((line) => line.rowAttributes.rowHeight),
  );
  return { size, letterWidth: byWord(letterWidth), space: Math.min(median(spaces), 0.9 * size) };
}

/** Measured heights waver from line to line. It is other type only if the letters' width says so too. */
function sizeOf(line: Tesseract.Line, usual: Measures): number {
  const [height, width] = [line.rowAttributes.rowHeight / usual.size, letterWidth(line) / usual.letterWidth];
  const differs = (height > 1.2 && width > 1.2) || (height < 0.8 && width < 0.85 && height > 0);
  return differs ? height * usual.size : usual.size;
}

function toRuns(line: Tesseract.Line, usual: Measures): Run[] {
  const size = sizeOf(line, usual);
  const baseline = (line.baseline.y0 + line.baseline.y1) / 2;
  const widestSpace = (Math.max(usual.size, 1.9 * usual.space) * size) / usual.size;
  // Tesseract reads a table's rules as bars.
  const words = line.words.filter(({ text }) => /[^\s|]/.test(text));
  return words.map(({ text, bbox }, index) => {
    const next = words[index + 1];
    // The gap between boxes is wider than a typed space, or narrower, so ordinary spaces are all made the same.
    const spaced = next && next.bbox.x0 > bbox.x0 && next.bbox.x0 - bbox.x1 < widestSpace;
    const right = spaced ? Math.max(bbox.x0 + 1, next.bbox.x0 - 0.25 * size) : bbox.x1;
    const isBullet = index === 0 && MISREAD_BULLET.test(text) && /^[\p{Lu}\d]/u.test(next?.text ?? "");
    const [top, bottom] = [baseline - 0.82 * size, baseline + 0.22 * size];
    return { text: isBullet ? "•" : text.trim(), left: bbox.x0, right, top, bottom, size, face: "" };
  });
}

/** The text in a picture of a page, placed in the same way as a PDF's. */
export async function readScan(picture: Picture, recogniser: Recogniser): Promise<Layer[]> {
  const how = await orient(picture, recogniser);
  if (!how) return [];
  const { grey, back } = straighten(picture, how);
  const lines = (await recogniser.recognise(grey, "page")).filter(isLegible);
  if (sureCharacters(lines) < FEWEST_SURE_CHARACTERS) return [];

  const usual = measure(lines);
  // Scans come at any resolution, so each is measured as if its body text had the usual size.
  const unit = usual.size / BODY_SIZE;
  const { width, height } = picture;
  const toPage = (box: Box): Box => {
    const { left, top, right, bottom } = transformBox(scaleBox(box, unit), back);
    return { left: left / width, top: top / height, right: right / width, bottom: bottom / height };
  };
  const frame = { width: grey.width / unit, height: grey.height / unit, toPage, plain: Math.abs(how.angle) < 0.005 };
  const runs = lines.flatMap((line) => toRuns(line, usual));
  return [
    toLayer(
      runs.map((run) => ({ ...run, ...scaleBox(run, 1 / unit), size: run.size / unit })),
      frame,
    ),
  ];
}

export function noTextInScan(): FootnoteError {
  const remedy = "If it has some, add its language in Settings, or scan it again more sharply.";
  return new FootnoteError("empty", `No printed text was found in this picture or scan. ${remedy}`);
}
