import type { PDFPageProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { LetterRun } from "../../../../../src-shared/contract/documents.ts";
import { paintingOf } from "./paint/painter.ts";

export async function lettersOn(page: PDFPageProxy): Promise<LetterRun[]> {
  const { strokes } = await paintingOf(page, () => true);
  const { width, height } = page.getViewport({ scale: 1 });
  page.cleanup();
  const share = (length: number, whole: number): number => Math.round((length / whole) * 1e4) / 1e4;
  return strokes
    .filter(({ dx }) => dx > 0.999)
    .map(({ x, y, size, length, glyphs, offsets }) => ({
      letters: glyphs,
      edges: [...offsets, length].map((offset) => share(x + offset, width)),
      middle: share(y - 0.3 * size, height),
    }));
}
