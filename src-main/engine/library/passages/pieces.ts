import { splitSentences } from "../../text/sentences.ts";
import type { CountTokens } from "./types.ts";

/** A stretch of a block that is never divided: all of it where it fits, else a sentence, else a part of one. */
export interface Piece {
  start: number;
  end: number;
  tokens: number;
}

/** A tokenizer may count an endless word as one token, so characters are limited too. */
export const MOST_CHARACTERS_PER_TOKEN = 10;

const BREAKS = [/[;:；]\s|[；，、]/g, /,\s/g, /\s/g];

/** The best place to divide a stretch, in its middle third. */
function middleBreak(text: string, start: number, end: number): number {
  const middle = Math.floor((start + end) / 2);
  const from = Math.max(middle - 400, start + Math.ceil((end - start) / 3));
  const window = text.slice(from, 2 * middle - from);
  for (const pattern of BREAKS) {
    const breaks = [...window.matchAll(pattern)];
    const central = breaks[Math.floor(breaks.length / 2)];
    if (central) return from + central.index + 1;
  }
  const insidePair = (text.codePointAt(middle - 1) ?? 0) > 0xffff;
  return insidePair ? middle + 1 : middle;
}

export function piecesOf(text: string, maxTokens: number, countTokens: CountTokens): Piece[] {
  const pieces: Piece[] = [];

  function add(from: number, to: number, divide: (start: number, end: number) => void): void {
    const stretch = text.slice(from, to);
    const trimmed = stretch.trim();
    if (!trimmed) return;
    const start = to - stretch.trimStart().length;
    const end = start + trimmed.length;
    const least = Math.ceil(trimmed.length / MOST_CHARACTERS_PER_TOKEN);
    const tokens = least > maxTokens ? least : Math.max(least, countTokens(trimmed));
    if (tokens <= maxTokens || trimmed.length <= 2) pieces.push({ start, end, tokens });
    else divide(start, end);
  }

  function halve(start: number, end: number): void {
    const middle = middleBreak(text, start, end);
    add(start, middle, halve);
    add(middle, end, halve);
  }

  const bySentence = (): void => {
    for (const { start, end } of splitSentences(text)) add(start, end, halve);
  };
  // Text this long seldom fits, and counting it whole would count it twice.
  if (text.length > maxTokens * 4) bySentence();
  else add(0, text.length, bySentence);
  return pieces;
}
