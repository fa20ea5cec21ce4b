import fc from "fast-check";
import type { ReadOptions } from "../../../src-main/engine/read/base/types.ts";
import { readContent } from "../../../src-main/engine/read/read-document.ts";
import type { Block, Document } from "../../../src-shared/document.ts";

export function read(bytes: Uint8Array, options: Partial<ReadOptions> = {}) {
  return readContent({ bytes, name: "file" }, { ocr: false, modelFolder: "no-models", ...options });
}

export const texts = (document: Document) => document.blocks.map((block) => block.text);

/** The middle of a word on the shown page, found as a viewer finds it. */
export function placeOf(blocks: Block[], word: string) {
  const block = blocks.find(({ text }) => text.includes(word));
  const middle = (block?.text.indexOf(word) ?? 0) + word.length / 2;
  const span = block?.spans?.find(([from, to]) => from <= middle && middle < to);
  if (!span) throw new Error(`No span holds "${word}".`);
  const [start, end, left, top, width, height] = span;
  return { x: left + (width * (middle - start)) / (end - start), y: top + height / 2 };
}

/** The file cut short, or with some bytes changed. */
export function spoiled(bytes: Uint8Array) {
  const offset = fc.nat(bytes.length - 1);
  const cut = offset.map((length) => bytes.slice(0, length));
  const early = fc.nat(Math.min(200, bytes.length - 1));
  const changed = fc
    .array(fc.tuple(fc.oneof(offset, early), fc.nat(255)), { minLength: 1, maxLength: 8 })
    .map((changes) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, value] of changes) copy[at] = value;
      return copy;
    });
  return fc.oneof(cut, changed);
}
