import { addTo, sum } from "../../../support/lists.ts";
import { areaOf, type Box, enclose, type Frame, heightOf, holds, widthOf } from "../../layout/geometry.ts";
import { boxOf, pointOn } from "./paint/strokes.ts";
import type { Painting, Stroke } from "./paint/types.ts";

/** A scan may carry this much real text: a page number, a court's stamp, the scanner's name. */
const MOST_CHARACTERS_ON_A_SCAN = 200;
/** Text that was turned into outlines takes at least a shape for each word or line. */
const FEWEST_SHAPES_FOR_TEXT = 5;
/** In points. Anything smaller is an icon or a rule. */
const SMALLEST_PICTURE = { long: 100, short: 20 };
const MOST_PICTURES_ON_A_PAGE = 30;
const PAGES_OF_A_LOGO = 3;

/** What OCR could add to a page. Boxes are in fractions of the page. */
export interface OcrNeed {
  /** Whether it may show words that its text lacks throughout. */
  isScan: boolean;
  /** The lines of an earlier OCR that are one long string each. They may run across columns, which only the picture shows. */
  longLines: Box[];
  pictures: Box[];
}

interface PageContent {
  strokes: readonly Stroke[];
  ocrLayer: readonly Stroke[];
  characters: number;
}

/** Printers cut a picture into strips. */
function joinStrips(pictures: readonly Box[]): Box[] {
  const joined: Box[] = [];
  for (const picture of pictures) {
    const last = joined.at(-1);
    const touches =
      last &&
      Math.abs(last.left - picture.left) < 1 &&
      Math.abs(last.right - picture.right) < 1 &&
      heightOf(enclose([last, picture])) < heightOf(last) + heightOf(picture) + 1;
    if (touches) joined.splice(-1, 1, enclose([last, picture]));
    else joined.push(picture);
  }
  return joined;
}

export function ocrNeedOf(
  painting: Painting,
  { strokes, ocrLayer, characters }: PageContent,
  { width, height, toPage }: Omit<Frame, "plain">,
): OcrNeed {
  const covered = sum(painting.pictures, areaOf);
  const showsSomething = covered > 0 || painting.paths + painting.strokes.length >= FEWEST_SHAPES_FOR_TEXT;
  const isScan =
    characters <= MOST_CHARACTERS_ON_A_SCAN && (characters > 0 ? covered > 0.5 * width * height : showsSomething);
  const longLines = ocrLayer.filter(
    ({ length, glyphs, strings }) => length > 0.4 * width && glyphs.length > 20 * strings,
  );
  // One with text on it is a background, or has been read already.
  const isBare = (picture: Box): boolean =>
    sum(strokes, (stroke) => (holds(picture, pointOn(stroke, stroke.length / 2, 0.3)) ? stroke.glyphs.length : 0)) < 10;
  const pictures = joinStrips(isScan ? [] : painting.pictures)
    .filter(
      (box) =>
        Math.max(widthOf(box), heightOf(box)) >= SMALLEST_PICTURE.long &&
        Math.min(widthOf(box), heightOf(box)) >= SMALLEST_PICTURE.short,
    )
    .slice(0, MOST_PICTURES_ON_A_PAGE)
    .filter(isBare);
  return {
    isScan,
    longLines: longLines.length >= 2 ? longLines.map((line) => toPage(boxOf(line))) : [],
    pictures: pictures.map(toPage),
  };
}

/** Leaves out the small pictures that stand in the same place on page after page. */
export function dropLogos(needs: readonly OcrNeed[]): void {
  const placeOf = ({ left, top, right, bottom }: Box): string =>
    [left, top, right, bottom].map((edge) => edge.toFixed(2)).join();
  const byPlace = new Map<string, Box[]>();
  for (const picture of needs.flatMap(({ pictures }) => pictures)) addTo(byPlace, placeOf(picture), picture);
  for (const need of needs)
    need.pictures = need.pictures.filter(
      (box) => heightOf(box) > 0.15 || (byPlace.get(placeOf(box))?.length ?? 0) < PAGES_OF_A_LOGO,
    );
}

export const needsOcr = ({ isScan, longLines, pictures }: OcrNeed): boolean =>
  isScan || longLines.length + pictures.length > 0;
