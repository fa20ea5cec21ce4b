import type { Document } from "../../../../src-shared/document.ts";
import type { Content, ReadOptions } from "../types.ts";

export async function readImage(_content: Content, _options: ReadOptions): Promise<Document> {
  return { title: "", format: "image", blocks: [], pages: 1, awaitingOcr: [1] };
}
