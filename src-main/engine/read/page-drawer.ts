import fs from "node:fs/promises";
import { drawPdfPage } from "./pdf/draw-pdf-page.ts";
import { openPdf } from "./pdf/open-pdf.ts";
import type { DrawRequest, PageImage } from "./types.ts";

export class PageDrawer {
  async draw({ path, page, width, password }: DrawRequest): Promise<PageImage> {
    const pdf = await openPdf(await fs.readFile(path), "drawing", password);
    try {
      const canvas = await drawPdfPage(await pdf.getPage(page), width);
      return { dataUrl: canvas.toDataURL("image/png"), width: canvas.width, height: canvas.height };
    } finally {
      await pdf.loadingTask.destroy();
    }
  }
}
