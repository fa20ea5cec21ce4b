import { DOMMatrix } from "@napi-rs/canvas";
import { groupBy, quantiles, sum } from "../../support/lists.ts";
import {
  type Box,
  centreOf,
  enclose,
  grown,
  heightOf,
  holds,
  middleOf,
  overlapAcross,
  overlapDown,
  widthOf,
} from "../layout/geometry.ts";
import { findRows, letterHeight, slopeOf } from "./find-print.ts";
import { type Grey, invert } from "./grey.ts";
import { confidenceOf, lengthOf, type ScanLine, type ScanWord, sureCharacters } from "./lines.ts";
import { findMarks } from "./marks.ts";
import { pointsAmong, withPoints } from "./points.ts";
import type { Recogniser } from "./recogniser.ts";
import { BEST_LETTER_HEIGHT, cutStrip, measureOf, STRIP_MARGIN, stack } from "./strips.ts";
import { type Picture, type Straightening, transformBox } from "./upright.ts";

const MOST_ROWS = 40;
/** Tesseract's confidence in a word that needs no second look. */
const SETTLED = 85;

/** A picture, as it was redrawn for its first reading. */
export interface Page {
  picture: Picture;
  how: Straightening;
  /** Before its light was evened. */
  plain: Grey;
  back: DOMMatrix;
}

/** Marks that stand in a row on the redrawn page. */
interface Row {
  letters: Box[];
  /** Light on dark, where the page is dark on light. */
  isReversed: boolean;
  /** The letters after which a point or a comma stands. */
  points: number[];
}

/** The page, or its negative, with its dark marks. */
interface View {
  grey: Grey;
  marks: Box[];
  isReversed: boolean;
}

const pointIn = (box: Box): Box => ({
  left: centreOf(box),
  right: centreOf(box),
  top: middleOf(box),
  bottom: middleOf(box),
});
const leans = (letters: readonly Box[]): boolean => letters.length >= 10 && Math.abs(slopeOf(letters) ?? 0) > 0.05;
const covers = (word: Box, letter: Box): boolean => holds(grown(word, 2), pointIn(letter));

/** Letters are the lesser part of their row. The spaces in and between dark letters are light marks too, but not that. */
function standsOnGround({ pixels, width, height }: Grey, letters: readonly Box[]): boolean {
  const { left, top, right, bottom } = grown(enclose(letters), 3);
  const levels: number[] = [];
  for (let y = Math.max(0, top); y < Math.min(height, bottom); y += 2)
    for (let x = Math.max(0, left); x < Math.min(width, right); x += 2) levels.push(pixels[y * width + x] ?? 0);
  levels.sort((a, b) => a - b);
  const [ink = 0, usual = 0, lightest = 0] = quantiles(levels, [0.05, 0.5, 0.95]);
  return usual - ink > 40 && usual - ink > 1.5 * (lightest - usual);
}

/** The rows of print that the words don't account for, the longest first. */
function unsettledRows(views: readonly View[], words: readonly ScanWord[]): Row[] {
  const settled = words.filter(({ confidence }) => confidence >= SETTLED);
  const rows = views.flatMap(({ grey, marks, isReversed }) => {
    return findRows(
      marks.filter((mark) => heightOf(mark) >= 0.35 * BEST_LETTER_HEIGHT),
      true,
    )
      .map((row) => {
        const tallest = 1.8 * letterHeight(row);
        return row.filter((letter) => heightOf(letter) < tallest);
      })
      .filter((letters) => {
        const box = enclose(letters);
        const near = settled.filter((word) => overlapDown(word, box) > 0);
        const open = letters.filter((letter) => !near.some((word) => covers(word, letter)));
        return (open.length > Math.max(1, 0.2 * letters.length) || leans(letters)) && standsOnGround(grey, letters);
      })
      .map((letters) => ({ letters, isReversed, points: pointsAmong(grey, letters) }));
  });
  return rows.sort((a, b) => b.letters.length - a.letters.length).slice(0, MOST_ROWS);
}

/** Reads each row at its own slope and in its own colours. The lines are placed on the page. */
async function readRows(
  rows: readonly Row[],
  page: Page,
  recogniser: Recogniser,
  isRetry: boolean,
): Promise<Map<Row, ScanLine>> {
  if (rows.length === 0) return new Map();
  const { picture, how, back } = page;
  const strips = rows.map(({ letters, isReversed }) => {
    const own = { angle: how.angle - (slopeOf(letters) ?? 0), inverted: how.inverted !== isReversed };
    // As points, since a box grows each time that it is turned.
    const corners = letters.flatMap((box) => [
      { ...box, right: box.left, bottom: box.top },
      { ...box, left: box.right, top: box.bottom },
    ]);
    return cutStrip(
      picture,
      corners.map((corner) => transformBox(corner, back)),
      own,
      measureOf(letters, how.scale),
      isRetry,
    );
  });
  const { grey, tops } = stack(strips);
  const read = groupBy(await recogniser.recognise(grey, "lines"), ({ baseline }) =>
    tops.findLastIndex((top) => top < baseline),
  );
  const lines = strips.flatMap((strip, at): [Row, ScanLine][] => {
    const [line] = read.get(at)?.sort((a, b) => sureCharacters([b]) - sureCharacters([a])) ?? [];
    const row = rows[at];
    if (!line || !row) return [];
    const toPage = (box: Box): Box =>
      transformBox(
        transformBox(transformBox(box, new DOMMatrix([1, 0, 0, 1, -STRIP_MARGIN, -(tops[at] ?? 0)])), strip.back),
        back.inverse(),
      );
    const foot = (x: number): Box => toPage({ left: x, right: x, top: line.baseline, bottom: line.baseline });
    const height = (line.height * letterHeight(row.letters)) / BEST_LETTER_HEIGHT;
    const words = line.words.map((word) => {
      const [from, to] = [foot(word.left), foot(word.right)];
      return { ...word, left: from.left, right: to.left, top: middleOf(from) - 0.7 * height, bottom: middleOf(from) };
    });
    return [[row, { words, height, baseline: foot(centreOf(enclose(line.words))).top }]];
  });
  return new Map(lines);
}

/** A row that is still in doubt is read once more at another width. */
async function bestReadings(rows: readonly Row[], page: Page, recogniser: Recogniser): Promise<Map<Row, ScanLine>> {
  const best = await readRows(rows, page, recogniser, false);
  const open = [...best].filter(([, line]) => confidenceOf(line.words) < SETTLED);
  for (const [row, line] of await readRows(
    open.map(([row]) => row),
    page,
    recogniser,
    true,
  ))
    if (confidenceOf(line.words) > confidenceOf(best.get(row)?.words ?? [])) best.set(row, line);
  return new Map([...best].map(([row, line]) => [row, withPoints(line, row.letters.length, row.points)]));
}

/** After its neighbour on the left, or else before the first line below it. On curled paper, the two are not quite level. */
function insert(lines: ScanLine[], line: ScanLine): void {
  const box = enclose(line.words);
  const distance = ({ baseline }: ScanLine): number => Math.abs(baseline - line.baseline);
  const [beside] = lines
    .filter((other) => distance(other) < 0.9 * line.height && enclose(other.words).right < box.left + line.height)
    .sort((a, b) => distance(a) - distance(b));
  const isFree =
    beside &&
    !lines.some(
      (other) =>
        overlapAcross(enclose(other.words), box) > 0 && Math.abs(other.baseline - beside.baseline) < 0.5 * line.height,
    );
  const below = lines.findIndex((other) => other.baseline > line.baseline - 0.5 * line.height);
  if (beside && isFree) lines.splice(lines.indexOf(beside) + 1, 0, { ...line, baseline: beside.baseline });
  else lines.splice(below >= 0 ? below : lines.length, 0, line);
}

/**
 * Tesseract reads a page as columns of level, dark print. It passes over figures that stand alone, light print on a
 * shaded row, and lines that a camera has tilted. Those are found by their shape, and read one by one.
 * `hasUnread` if a figure among them was too unclear to be taken.
 */
export async function withMissedRows(
  first: readonly ScanLine[],
  page: Page,
  recogniser: Recogniser,
): Promise<{ lines: ScanLine[]; hasUnread: boolean }> {
  const views = [page.plain, invert(page.plain)].map((grey, at) => ({
    grey,
    marks: findMarks(grey),
    isReversed: at === 1,
  }));
  const rows = unsettledRows(
    views,
    first.flatMap(({ words }) => words),
  );
  // The edge of a shadow or of shading is read as a letter or two.
  const isPhantom = (word: ScanWord): boolean =>
    word.confidence < 60 &&
    !views.some(({ marks }) =>
      marks.some(
        (mark) =>
          covers(word, mark) &&
          heightOf(mark) < 1.2 * heightOf(word) &&
          widthOf(mark) < 0.9 * widthOf(word) + heightOf(word) / 2,
      ),
    );
  let lines = first
    .map((line) => ({ ...line, words: line.words.filter((word) => !isPhantom(word)) }))
    .filter(({ words }) => words.length > 0);
  let hasUnread = false;
  for (const [{ letters, isReversed }, line] of await bestReadings(rows, page, recogniser)) {
    const isRival = (word: ScanWord): boolean =>
      letters.some((letter) => covers(word, letter)) || line.words.some((own) => covers(word, own));
    const rivals = lines.flatMap(({ words }) => words.filter(isRival));
    if (sureCharacters([line]) === 0) {
      hasUnread ||= rivals.length === 0 && line.words.some(({ text }) => /\d[.,]?\d/.test(text));
      continue;
    }
    const box = enclose(line.words);
    // A row may end in the middle of a word, and the rest of that would be lost.
    const reachesOut = rivals.some(
      (word) =>
        word.confidence >= (isReversed ? SETTLED : 30) && overlapAcross(word, box) < widthOf(word) - 0.35 * line.height,
    );
    const worth = (words: readonly ScanWord[]): number =>
      sum(words, ({ text, confidence }) => text.length * Math.max(0, confidence - 50));
    const isBetter =
      worth(line.words) > (leans(letters) ? 0.9 : 1.25) * worth(rivals) &&
      confidenceOf(line.words) >= 60 &&
      lengthOf(line.words) > 0.6 * lengthOf(rivals.filter(({ confidence }) => confidence > 50));
    if (reachesOut || !isBetter) continue;
    lines = lines.flatMap((old) => {
      const kept = old.words.filter((word) => !rivals.includes(word));
      if (kept.length === old.words.length) return old;
      return [kept.filter(({ left }) => left < box.left), kept.filter(({ left }) => left >= box.left)]
        .filter((words) => words.length > 0)
        .map((words) => ({ ...old, words }));
    });
    insert(lines, line);
  }
  return { lines, hasUnread };
}
