import { drawPdfPage } from "../pdf/draw-pdf-page.ts";
import type { PageText } from "../pdf/layout/geometry.ts";
import { openPdf } from "../pdf/open-pdf.ts";
import { characterCount } from "../pdf/page-text.ts";
import type { ReadOptions } from "../types.ts";
import { readScan } from "./read-scan.ts";
import { Recogniser } from "./recogniser.ts";

export { noTextInScan } from "./read-scan.ts";

/** In pixels. A4 and Letter get about 300 dpi, whatever size the scanner gave the page. */
const SHORT_SIDE = 2500;
/** OCR sees the page's own text too, and replaces it only if it finds this much more. */
const WORTHWHILE_GAIN = 1.2;

/** Gives these pages of a PDF the text that OCR finds on them. */
export async function readScannedPages(
  bytes: Uint8Array,
  scans: readonly PageText[],
  options: ReadOptions,
): Promise<void> {
  const pdf = await openPdf(bytes, "drawing", options.password);
  const recogniser = Recogniser.take(options);
  try {
    for (const scan of scans) {
      const page = await pdf.getPage(scan.page);
      const { width, height } = page.getViewport({ scale: 1 });
      const picture = await drawPdfPage(page, (SHORT_SIDE * width) / Math.min(width, height));
      const layers = await readScan(picture, recogniser);
      if (characterCount(layers) > WORTHWHILE_GAIN * characterCount(scan.layers)) scan.layers = layers;
      options.onProgress?.();
    }
  } finally {
    await recogniser.release();
    await pdf.loadingTask.destroy();
  }
}
