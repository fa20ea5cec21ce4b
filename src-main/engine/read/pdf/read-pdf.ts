import type { PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { Document } from "../../../../src-shared/document.ts";
import { LIMITS } from "../limits.ts";
import { damaged, tooLarge } from "../problems.ts";
import type { Content, ReadOptions } from "../types.ts";
import type { PageText } from "./layout/geometry.ts";
import { layOut } from "./layout/lay-out.ts";
import { needsOcr } from "./needs-ocr.ts";
import { openPdf } from "./open-pdf.ts";
import { characterCount, readPageText } from "./page-text.ts";
import { trustedTitle } from "./title.ts";

const PAGES_NAMED = 10;

interface Pages {
  pages: PageText[];
  scans: PageText[];
  /** The numbers of the pages that could not be read, and the first one's error. */
  broken: number[];
  cause?: unknown;
}

async function readPages(pdf: PDFDocumentProxy, options: ReadOptions): Promise<Pages> {
  const found: Pages = { pages: [], scans: [], broken: [] };
  let characters = 0;
  for (let page = 1; page <= pdf.numPages; page++) {
    try {
      const proxy = await pdf.getPage(page);
      const text = { page, layers: await readPageText(proxy) };
      const count = characterCount(text.layers);
      found.pages.push(text);
      characters += count;
      if (await needsOcr(proxy, count)) found.scans.push(text);
      proxy.cleanup();
    } catch (error) {
      found.broken.push(page);
      found.cause ??= error;
    }
    if (characters > LIMITS.characters) throw tooLarge("This PDF holds more text than can be read as one file.");
    options.onProgress?.();
  }
  return found;
}

function warnAbout(pages: readonly number[], what: string): string[] {
  if (pages.length === 0) return [];
  const more = pages.length > PAGES_NAMED ? ` and ${pages.length - PAGES_NAMED} more` : "";
  return [`${pages.length > 1 ? "Pages" : "Page"} ${pages.slice(0, PAGES_NAMED).join(", ")}${more}: ${what}`];
}

export async function readPdf(content: Content, options: ReadOptions): Promise<Document> {
  const pdf = await openPdf(content.bytes, "text", options.password);
  try {
    const { pages, scans, broken, cause } = await readPages(pdf, options);
    const ocr = options.ocr && scans.length > 0 ? await import("../ocr/read-scanned-pages.ts") : undefined;
    await ocr?.readScannedPages(content.bytes, scans, options);
    const { blocks, tables } = layOut(pages, options.onProgress);
    const awaitingOcr = ocr ? [] : scans.map(({ page }) => page);
    if (blocks.length === 0 && awaitingOcr.length === 0 && broken.length > 0) throw damaged("PDF", cause);
    if (blocks.length === 0 && ocr) throw ocr.noTextInScan();

    const illegible = ocr ? scans.filter(({ layers }) => layers.length === 0).map(({ page }) => page) : [];
    const { info } = await pdf.getMetadata();
    const warnings = [
      ...warnAbout(broken, "damaged, and left out. Get a new copy of the file."),
      ...warnAbout(illegible, "only a picture, in which no printed text was found."),
      ...("IsXFAPresent" in info && !("IsAcroFormPresent" in info && info.IsAcroFormPresent) && info.IsXFAPresent
        ? ["This is an XFA form, whose content only Adobe Reader shows. Print it to a new PDF there."]
        : []),
    ];
    return {
      title: trustedTitle("Title" in info ? info.Title : undefined, blocks),
      format: "pdf",
      blocks,
      tables,
      pages: pdf.numPages,
      ...(awaitingOcr.length > 0 && { awaitingOcr }),
      ...(warnings.length > 0 && { warnings }),
    };
  } finally {
    await pdf.loadingTask.destroy();
  }
}
