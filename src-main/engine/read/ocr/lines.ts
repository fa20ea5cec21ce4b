import type Tesseract from "tesseract.js";
import { sum } from "../../support/lists.ts";
import type { Box } from "../layout/geometry.ts";

export interface ScanWord extends Box {
  text: string;
  /** Tesseract's, out of 100. */
  confidence: number;
}

/** A line as OCR reads it. Its measures are in pixels. */
export interface ScanLine {
  words: ScanWord[];
  baseline: number;
  height: number;
}

export function toScanLine({ words, baseline, rowAttributes }: Tesseract.Line): ScanLine {
  return {
    words: words.map(({ text, confidence, bbox }) => ({
      text,
      confidence,
      left: bbox.x0,
      top: bbox.y0,
      right: bbox.x1,
      bottom: bbox.y1,
    })),
    baseline: (baseline.y0 + baseline.y1) / 2,
    height: rowAttributes.rowHeight,
  };
}

export const lengthOf = (words: readonly ScanWord[]): number => sum(words, ({ text }) => text.length);

export function confidenceOf(words: readonly ScanWord[]): number {
  return sum(words, ({ text, confidence }) => text.length * confidence) / Math.max(1, lengthOf(words));
}

/** The characters in words that Tesseract is sure of. Leaves and gravel, and print upside down, give next to none. */
export function sureCharacters(lines: readonly ScanLine[]): number {
  const isSure = ({ text, confidence }: ScanWord): boolean =>
    confidence >= 70 &&
    /[\p{L}\p{M}]{3}|\d[\d.,:/-]{2}|\p{Lo}/u.test(text) &&
    new Set(text).size > (text.length > 2 ? 1 : 0);
  return sum(lines, (line) => sum(line.words.filter(isSure), (word) => word.text.length));
}
