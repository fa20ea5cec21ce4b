import { FootnoteError } from "../../../../src-shared/errors.ts";
import { median, sum } from "../../support/lists.ts";
import type { ReadOptions } from "../base/types.ts";
import { toLayer } from "../layout/fragments.ts";
import type { Box, Layer, Run } from "../layout/geometry.ts";
import { lengthOf, type ScanLine } from "./lines.ts";
import { recognise } from "./recognise.ts";
import { type Picture, transformBox } from "./upright.ts";

const BODY_SIZE = 10;
const MISREAD_BULLET = /^[e®¢©°«»=*]$/;

function scaleBox({ left, top, right, bottom }: Box, factor: number): Box {
  return { left: left * factor, top: top * factor, right: right * factor, bottom: bottom * factor };
}

/** What most of a page's print measures, in pixels. */
interface Measures {
  size: number;
  letterWidth: number;
  space: number;
}

function letterWidth({ words }: ScanLine): number {
  return sum(words, ({ left, right }) => right - left) / lengthOf(words);
}

function measure(lines: readonly ScanLine[]): Measures {
  const byWord = (amount: (line: ScanLine) => number): number =>
    median(lines.flatMap((line) => Array<number>(line.words.length).fill(amount(line))));
  const spaces = lines.flatMap(({ words }) =>
    words.slice(1).map(({ left }, index) => left - (words[index]?.right ?? 0)),
  );
  const size = Math.max(
    1,
    byWord((line) => line.height),
  );
  return { size, letterWidth: byWord(letterWidth), space: Math.min(median(spaces), 0.9 * size) };
}

/** Measured heights waver from line to line. It is other type only if the letters' width says so too. */
function sizeOf(line: ScanLine, usual: Measures): number {
  const [height, width] = [line.height / usual.size, letterWidth(line) / usual.letterWidth];
  const differs = (height > 1.2 && width > 1.2) || (height < 0.8 && width < 0.85 && height > 0);
  return differs ? height * usual.size : usual.size;
}

function toRuns(line: ScanLine, usual: Measures): Run[] {
  const size = sizeOf(line, usual);
  const { baseline } = line;
  const widestSpace = (Math.max(usual.size, 1.9 * usual.space) * size) / usual.size;
  // A table's rules are read as bars.
  const words = line.words.filter(({ text }) => /[^\s|]/.test(text));
  return words.map(({ text, ...box }, index) => {
    const next = words[index + 1];
    // The gap between boxes is wider than a typed space, or narrower, so ordinary spaces are all made the same.
    const spaced = next && next.left > box.left && next.left - box.right < widestSpace;
    const right = spaced ? Math.max(box.left + 1, next.left - 0.25 * size) : box.right;
    const isBullet = index === 0 && MISREAD_BULLET.test(text) && /^[\p{Lu}\d]/u.test(next?.text ?? "");
    const [top, bottom] = [baseline - 0.82 * size, baseline + 0.22 * size];
    return { text: isBullet ? "•" : text.trim(), left: box.left, right, top, bottom, size, face: "" };
  });
}

/** The text in a picture of a page, placed in the same way as a PDF's. */
export async function readScan(picture: Picture, options: ReadOptions): Promise<Layer[]> {
  const reading = await recognise(picture, options);
  if (!reading) return [];
  const { lines, grey, back, angle, isUnsure } = reading;
  const usual = measure(lines);
  // Scans come at any resolution, so each is measured as if its body text had the usual size.
  const unit = usual.size / BODY_SIZE;
  const { width, height } = picture;
  const toPage = (box: Box): Box => {
    const { left, top, right, bottom } = transformBox(scaleBox(box, unit), back);
    return { left: left / width, top: top / height, right: right / width, bottom: bottom / height };
  };
  const frame = {
    width: grey.width / unit,
    height: grey.height / unit,
    toPage,
    isScan: true,
    plain: Math.abs(angle) < 0.005,
  };
  const runs = lines.flatMap((line) => toRuns(line, usual));
  const scaled = runs.map((run) => ({ ...run, ...scaleBox(run, 1 / unit), size: run.size / unit }));
  return [{ ...toLayer(scaled, frame), isUnsure }];
}

export function noTextInScan(): FootnoteError {
  const remedy = "If it has some, add its language in Settings, or scan it again more sharply.";
  return new FootnoteError("empty", `No printed text was found in this picture or scan. ${remedy}`);
}
