import { normalizeUnicode, type PDFPageProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import { addTo, sum } from "../../../support/lists.ts";
import { toLayer } from "../../layout/fragments.ts";
import {
  type Box,
  heightOf,
  type Layer,
  type PageText,
  type Run,
  turnBox,
  turnedFrame,
  widthOf,
} from "../../layout/geometry.ts";
import type { Artwork } from "../../layout/illustrations.ts";
import { joinRules } from "../../layout/rules.ts";
import { CJK } from "../../layout/scripts.ts";
import type { Annotation } from "./annotation.ts";
import { commentsOf, strikeOuts } from "./comments.ts";
import { filledInText } from "./form-fields.ts";
import { type OcrNeed, ocrNeedOf } from "./ocr-need.ts";
import { type IsShown, paintingOf } from "./paint/painter.ts";
import { ASCENT, DESCENT, divide, textOf } from "./paint/strokes.ts";
import type { Matrix, Stroke } from "./paint/types.ts";
import { seenText, visibleRules } from "./seen-text.ts";

export interface PdfPage extends PageText {
  need: OcrNeed;
  artwork: Artwork;
  hasHidden: boolean;
  hasStruck: boolean;
  /** Whether its text is an OCR layer that runs across its columns, and OCR could not do better. */
  isScrambled?: boolean;
}

/** A run on the page as it is shown, and how many quarter turns clockwise it is from upright. */
interface ShownRun {
  run: Run;
  turns: number;
}

function cleanText(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return (
    String(normalizeUnicode(text))
      // The boxes and bullets of Symbol and Wingdings come as private characters.
      .replace(/[\uf06f\uf0a8]/g, "☐")
      .replace(/[\uf078\uf0fd\uf0fe]/g, "☒")
      .replace(/^[\uf000-\uf0ff](?= |$)/, "•")
      .replace(/\u00ad$|[\u2010\u2011]/g, "-")
      .replace(/\s+/g, " ")
      .replace(/[\p{Cc}\p{Cs}\u00ad\u200b\ufeff]/gu, "")
      // Ligatures, and the forms that letters and punctuation take in vertical or joined writing.
      .replace(/[\u2f00-\u2fd5\ufb00-\ufdff\ufe10-\ufe4f\ufe70-\ufefc]/g, (form) => form.normalize("NFKC"))
      .trim()
  );
}

function show(stroke: Stroke): ShownRun | undefined {
  const { x, y, dx, dy, length, size, face, isVertical } = stroke;
  const text = cleanText(textOf(stroke));
  if (!text) return undefined;
  const turns = (Math.round(Math.atan2(dy, dx) / (Math.PI / 2)) + 4) % 4;
  const [above, below] = isVertical ? [size / 2, size / 2] : [ASCENT * size, DESCENT * size];
  const { left, top, right, bottom } = turnBox({ left: 0, top: -above, right: length, bottom: below }, turns, 0, 0);
  return { run: { text, left: x + left, top: y + top, right: x + right, bottom: y + bottom, size, face }, turns };
}

/** In a tight table, no more than a space parts one cell from the next, with the rule in it. */
function cutAtRules(strokes: readonly Stroke[], rules: readonly Box[]): readonly Stroke[] {
  const upright = rules.filter((rule) => heightOf(rule) > widthOf(rule));
  if (upright.length === 0) return strokes;
  return strokes.flatMap((stroke) => {
    const { x, y, dx, size, length, glyphs } = stroke;
    const crossing = upright.filter(
      ({ left, top, bottom }) => dx > 0.999 && top < y - 0.6 * size && bottom > y && left > x && left < x + length,
    );
    if (crossing.length === 0) return stroke;
    let piece = 0;
    return divide(stroke, (middle, at) => {
      if (glyphs[at] === " " && crossing.some(({ left }) => Math.abs(left - x - middle) < 0.35 * size)) piece++;
      return piece;
    });
  });
}

/** Vertical Japanese and Chinese are often drawn as upright characters, each placed under the last. */
function findStackedCharacters(shown: readonly ShownRun[]): void {
  const isSingle = ({ run }: ShownRun): boolean => run.text.length <= 2;
  const stacked = new Set<ShownRun>();
  for (const [index, each] of shown.entries()) {
    const above = shown[index - 1];
    if (!above || !isSingle(each) || !isSingle(above) || !CJK.test(each.run.text)) continue;
    const drop = (each.run.top - above.run.top) / each.run.size;
    if (Math.abs(each.run.left - above.run.left) < 0.2 * each.run.size && drop > 0.7 && drop < 1.4) {
      stacked.add(above).add(each);
    }
  }
  const mostlyStacked = stacked.size > shown.length / 2;
  for (const each of shown) {
    if (each.turns === 0 && (stacked.has(each) || (mostlyStacked && isSingle(each)))) each.turns = 1;
  }
}

/** A font that does not say which letters its glyphs are gives control codes and private characters. */
function isGibberish(strokes: readonly Stroke[]): boolean {
  const odd = sum(strokes, ({ glyphs }) =>
    sum(glyphs, (glyph) => Number((glyph < " " || glyph > "~") && /[\p{Cc}\p{Co}\ufffd]/u.test(glyph))),
  );
  return odd > Math.max(10, 0.25 * sum(strokes, ({ glyphs }) => glyphs.length));
}

/** The layer with the most text comes first. */
function toLayers(strokes: readonly Stroke[], rules: readonly Box[], width: number, height: number): Layer[] {
  const shown = strokes.flatMap((stroke) => show(stroke) ?? []);
  findStackedCharacters(shown);
  const upright = (box: Box, turns: number): Box => turnBox(box, (4 - turns) % 4, width, height);
  const runsByTurns = new Map<number, Run[]>();
  for (const { run, turns } of shown) addTo(runsByTurns, turns, Object.assign(run, upright(run, turns)));
  return [...runsByTurns]
    .map(([turns, runs]) =>
      toLayer(
        runs,
        turnedFrame(turns, width, height),
        rules.map((rule) => upright(rule, turns)),
      ),
    )
    .sort((a, b) => characterCount([b]) - characterCount([a]));
}

/** The text that a page shows, with what has been typed into its form, and its comments. */
export async function readPage(proxy: PDFPageProxy, isShown: IsShown): Promise<PdfPage> {
  const [painting, listed] = await Promise.all([paintingOf(proxy, isShown), proxy.getAnnotations()]);
  const annotations: Annotation[] = listed;
  const { transform, width, height } = proxy.getViewport({ scale: 1 });
  const view = transform as unknown as Matrix;
  const { strokes, ocrLayer, hasHidden, hasStruck } = seenText({
    ...painting,
    rules: [...painting.rules, ...strikeOuts(annotations, view)],
  });
  const rules = joinRules(visibleRules(painting));
  const legible = isGibberish(strokes) ? [] : cutAtRules(strokes, rules);
  const layers = toLayers([...legible, ...filledInText(annotations, view)], rules, width, height);
  const { toPage } = turnedFrame(0, width, height);
  const insets = commentsOf(annotations, view).map(({ text, box }) => ({ box: toPage(box), note: text }));
  const need = ocrNeedOf(
    painting,
    { strokes: legible, ocrLayer, characters: characterCount(layers) },
    { width, height, toPage },
  );
  const artwork = { width, height, shapes: painting.shapes };
  return { page: proxy.pageNumber, layers, insets, need, artwork, hasHidden, hasStruck };
}

export function characterCount(layers: readonly Layer[]): number {
  return sum(layers, ({ fragments }) => sum(fragments, ({ text }) => text.length));
}
