import type { Citation } from "../../../../src-shared/contract/answer.ts";
import { type Block, Place } from "../../../../src-shared/document.ts";
import { blockOffsets, documentText } from "../../../../src-shared/document-text.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { Stated } from "./form.ts";

export interface Cited<Value> extends Pick<Stated<Value>, "value" | "text" | "doubt"> {
  citation: Citation;
}

export function citeStated<Value>(
  { start, end, ...stated }: Stated<Value>,
  { path, title, version }: IndexedFile,
  blocks: readonly Block[],
): Cited<Value> {
  const place = Place.parse(blocks[blockOffsets(blocks).findLastIndex((offset) => offset <= start)]);
  const quote = documentText(blocks).slice(start, end);
  return { ...stated, citation: { ...place, path, title, version, start, end, quote } };
}
