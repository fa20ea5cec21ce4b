import { sum } from "../../support/lists.ts";
import type { Grey } from "./grey.ts";

export interface ScanWord {
  text: string;
  /** Out of 100. */
  confidence: number;
  left: number;
  right: number;
}

/** A line as OCR reads it. Its measures are in pixels. */
export interface ScanLine {
  words: ScanWord[];
  baseline: number;
  height: number;
  /** How many of its letters were passed over. */
  skipped?: number;
}

/** Reads print that is level. */
export interface Recogniser {
  /** Each picture is one row of print. Only the text counts, and not its place. */
  readRows(rows: readonly Grey[]): Promise<ScanLine[]>;
  readPage(page: Grey, onProgress?: () => void): Promise<ScanLine[]>;
}

export const lengthOf = (words: readonly ScanWord[]): number => sum(words, ({ text }) => text.length);

export function confidenceOf(words: readonly ScanWord[]): number {
  return sum(words, ({ text, confidence }) => text.length * confidence) / Math.max(1, lengthOf(words));
}

/** The characters in words that OCR is sure of. Leaves and gravel, and print upside down, give next to none. */
export function sureCharacters(lines: readonly ScanLine[]): number {
  const isSure = ({ text, confidence }: ScanWord): boolean =>
    confidence >= 70 &&
    /[\p{L}\p{M}]{3}|\d[\d.,:/-]{2}|\p{Lo}/u.test(text) &&
    new Set(text).size > (text.length > 2 ? 1 : 0);
  return sum(lines, (line) => sum(line.words.filter(isSure), (word) => word.text.length));
}
