import type { Canvas } from "@napi-rs/canvas";
import { capitalise } from "../../../../../src-shared/capitalise.ts";
import type { Document } from "../../../../../src-shared/document.ts";
import { LIMITS } from "../../base/limits.ts";
import { damaged, HARD_TO_READ } from "../../base/problems.ts";
import type { Content, Pages, ReadOptions } from "../../base/types.ts";
import type { PageText } from "../../layout/geometry.ts";
import { layOut } from "../../layout/lay-out.ts";
import { noTextInScan, readScan } from "../../ocr/read-scan.ts";
import { redraw } from "../../ocr/upright.ts";
import { isCutShort, openImage } from "./open-image.ts";

export async function read(content: Content, options: ReadOptions): Promise<Document> {
  const images = openImage(content.bytes);
  const document = { title: "", format: "image", pages: images.length };
  if (!options.ocr) return { ...document, blocks: [], awaitingOcr: images.map((_, index) => index + 1) };

  const pages: PageText[] = [];
  for (const [index, decode] of images.entries()) {
    pages.push({ page: index + 1, layers: await readScan(await decode(), options) });
    options.onProgress?.();
  }
  const { blocks, tables } = layOut(pages);
  const cutShort = isCutShort(content.bytes);
  if (blocks.length === 0) throw cutShort ? damaged("picture") : noTextInScan();
  const warnings = [
    ...(cutShort ? ["The end of this picture is missing. Get a new copy of the file."] : []),
    ...(pages.some(({ layers }) => layers[0]?.isUnsure) ? [capitalise(HARD_TO_READ)] : []),
  ];
  return { ...document, blocks, tables, ...(warnings.length > 0 && { warnings }) };
}

export function openPages({ bytes }: Content): Pages {
  const images = openImage(bytes);
  const draw = async (page: number, width: number): Promise<Canvas> => {
    const picture = await images[page - 1]?.();
    if (!picture) throw damaged("picture");
    return redraw(
      picture,
      Math.min(width / picture.width, Math.sqrt(LIMITS.drawnPixels / (picture.width * picture.height))),
    );
  };
  return { count: images.length, draw };
}
