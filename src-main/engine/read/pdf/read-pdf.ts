import type { Block, Document } from "../../../../src-shared/document.ts";
import type { Content, ReadOptions } from "../types.ts";
import { openPdf } from "./open-pdf.ts";

export async function readPdf(content: Content, options: ReadOptions): Promise<Document> {
  const pdf = await openPdf(content.bytes, options.password);
  try {
    const blocks: Block[] = [];
    for (let page = 1; page <= pdf.numPages; page++) {
      const { items } = await (await pdf.getPage(page)).getTextContent();
      const text = items.map((item) => ("str" in item ? item.str + (item.hasEOL ? " " : "") : "")).join("");
      if (text.trim()) blocks.push({ kind: "paragraph", text: text.trim(), page });
      options.onProgress?.();
    }
    return { title: "", format: "pdf", blocks, pages: pdf.numPages };
  } finally {
    await pdf.loadingTask.destroy();
  }
}
