import type { Document } from "../../../../src-shared/document.ts";
import type { Content, ReadOptions } from "../types.ts";
import type { PageText } from "./layout/geometry.ts";
import { layOut } from "./layout/lay-out.ts";
import { needsOcr } from "./needs-ocr.ts";
import { openPdf } from "./open-pdf.ts";
import { characterCount, readPageText } from "./page-text.ts";
import { trustedTitle } from "./title.ts";

export async function readPdf(content: Content, options: ReadOptions): Promise<Document> {
  const pdf = await openPdf(content.bytes, "text", options.password);
  try {
    const pages: PageText[] = [];
    const awaitingOcr: number[] = [];
    for (let page = 1; page <= pdf.numPages; page++) {
      const proxy = await pdf.getPage(page);
      const layers = await readPageText(proxy);
      if (await needsOcr(proxy, characterCount(layers))) awaitingOcr.push(page);
      pages.push({ page, layers });
      options.onProgress?.();
    }
    const { blocks, tables } = layOut(pages, options.onProgress);
    const title = await trustedTitle(pdf, blocks);
    return {
      title,
      format: "pdf",
      blocks,
      tables,
      pages: pdf.numPages,
      ...(awaitingOcr.length ? { awaitingOcr } : {}),
    };
  } finally {
    await pdf.loadingTask.destroy();
  }
}
