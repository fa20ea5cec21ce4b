import type { Canvas } from "@napi-rs/canvas";
import type { PDFPageProxy } from "pdfjs-dist/legacy/build/pdf.mjs";

import { LIMITS } from "../../base/limits.ts";

export async function drawPdfPage(page: PDFPageProxy, width: number): Promise<Canvas> {
  const { createCanvas } = await import("@napi-rs/canvas");
  const size = page.getViewport({ scale: 1 });
  const scale = Math.min(width / size.width, Math.sqrt(LIMITS.drawnPixels / (size.width * size.height)));
  const viewport = page.getViewport({ scale });
  const canvas = createCanvas(Math.max(1, Math.round(viewport.width)), Math.max(1, Math.round(viewport.height)));
  await page.render({ canvas: canvas as never, viewport }).promise;
  page.cleanup();
  return canvas;
}
