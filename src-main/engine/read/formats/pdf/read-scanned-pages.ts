import { type Canvas, createCanvas } from "@napi-rs/canvas";
import { saysSomething } from "../../base/pictures.ts";
import type { ReadOptions } from "../../base/types.ts";
import { type Box, heightOf, type Layer, widthOf } from "../../layout/geometry.ts";
import { evenLight, toGrey } from "../../ocr/grey.ts";
import { readScan } from "../../ocr/read-scan.ts";
import { drawPdfPage } from "./draw-pdf-page.ts";
import { openPdf } from "./open-pdf.ts";
import { characterCount, type PdfPage } from "./page-text.ts";

export { noTextInScan } from "../../ocr/read-scan.ts";

/** In pixels. A4 and Letter get about 300 dpi, whatever size the scanner gave the page. */
const SHORT_SIDE = 2500;
const SURVEY_WIDTH = 800;
/** OCR sees the page's own text too, and replaces it only if it finds this much more. */
const WORTHWHILE_GAIN = 1.2;
/** A layer that is scrambled is replaced by one that has nearly as much. */
const BEARABLE_LOSS = 0.7;

/** Whether white space of the width of a gutter runs down through most of these lines. */
function crossGutter(page: Canvas, lines: readonly Box[]): boolean {
  const { width, height, pixels } = evenLight(toGrey(page));
  const inGap = new Uint16Array(width);
  for (const line of lines) {
    const [top, bottom] = [Math.max(0, Math.round(line.top * height)), Math.min(height, line.bottom * height)];
    let lastInk: number | undefined;
    for (let x = 0; x < width; x++) {
      let hasInk = false;
      for (let y = top; y < bottom && !hasInk; y++) hasInk = (pixels[y * width + x] ?? 255) < 160;
      if (!hasInk) continue;
      const isGutter =
        lastInk !== undefined &&
        x - lastInk > bottom - top &&
        lastInk > line.left * width &&
        lastInk < line.right * width;
      for (let at = (lastInk ?? x) + 1; isGutter && at < x; at++) inGap[at] = (inGap[at] ?? 0) + 1;
      lastInk = x;
    }
  }
  return inGap.some((count) => count >= Math.max(2, 0.4 * lines.length));
}

/** The text in a part of a drawn page, placed on that page. */
async function readPart(page: Canvas, part: Box, options: ReadOptions): Promise<Layer[]> {
  const cut = createCanvas(
    Math.max(1, Math.round(widthOf(part) * page.width)),
    Math.max(1, Math.round(heightOf(part) * page.height)),
  );
  cut.getContext("2d").drawImage(page, -Math.round(part.left * page.width), -Math.round(part.top * page.height));
  const layers = await readScan(cut, options);
  const [across, down] = [
    (x: number): number => part.left + x * widthOf(part),
    (y: number): number => part.top + y * heightOf(part),
  ];
  for (const { frame } of layers) {
    const { toPage } = frame;
    frame.toPage = (box) => {
      const { left, top, right, bottom } = toPage(box);
      return { left: across(left), top: down(top), right: across(right), bottom: down(bottom) };
    };
  }
  return layers;
}

/** Gives these pages of a PDF the text that OCR finds on them, or in their pictures. */
export async function readScannedPages(
  bytes: Uint8Array,
  pages: readonly PdfPage[],
  options: ReadOptions,
): Promise<void> {
  const pdf = await openPdf(bytes, "drawing", options.password);
  try {
    for (const page of pages) {
      options.onProgress?.();
      const { isScan, longLines, pictures } = page.need;
      const proxy = await pdf.getPage(page.page);
      const isScrambled = longLines.length > 0 && crossGutter(await drawPdfPage(proxy, SURVEY_WIDTH), longLines);
      if (!isScan && !isScrambled && pictures.length === 0) continue;
      const { width, height } = proxy.getViewport({ scale: 1 });
      const drawn = await drawPdfPage(proxy, (SHORT_SIDE * width) / Math.min(width, height));
      const layers = isScan || isScrambled ? await readScan(drawn, options) : [];
      if (characterCount(layers) > (isScrambled ? BEARABLE_LOSS : WORTHWHILE_GAIN) * characterCount(page.layers)) {
        page.layers = layers;
        continue;
      }
      page.isScrambled = isScrambled;
      for (const box of pictures) {
        const [layer] = await readPart(drawn, box, options);
        if (layer && saysSomething(layer.fragments)) page.insets?.push({ box, picture: layer });
      }
    }
  } finally {
    await pdf.loadingTask.destroy();
  }
}
