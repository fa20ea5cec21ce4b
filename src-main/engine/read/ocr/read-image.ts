import type { Document } from "../../../../src-shared/document.ts";
import type { PageText } from "../pdf/layout/geometry.ts";
import { layOut } from "../pdf/layout/lay-out.ts";
import { damaged } from "../problems.ts";
import type { Content, ReadOptions } from "../types.ts";
import { isCutShort, openImage } from "./open-image.ts";
import { noTextInScan, readScan } from "./read-scan.ts";
import { Recogniser } from "./recogniser.ts";

export async function readImage(content: Content, options: ReadOptions): Promise<Document> {
  const images = openImage(content.bytes);
  const document = { title: "", format: "image", pages: images.length };
  if (!options.ocr) return { ...document, blocks: [], awaitingOcr: images.map((_, index) => index + 1) };

  const recogniser = Recogniser.take(options);
  const pages: PageText[] = [];
  try {
    for (const [index, decode] of images.entries()) {
      pages.push({ page: index + 1, layers: await readScan(await decode(), recogniser) });
      options.onProgress?.();
    }
  } finally {
    await recogniser.release();
  }
  const { blocks, tables } = layOut(pages);
  const cutShort = isCutShort(content.bytes);
  if (blocks.length === 0) throw cutShort ? damaged("picture") : noTextInScan();
  const warnings = ["The end of this picture is missing. Get a new copy of the file."];
  return { ...document, blocks, tables, ...(cutShort && { warnings }) };
}
