// Apart from the schemas, so that a reader's process starts without loading zod.
import type { Block } from "./document.ts";

/** Passages, quotes and highlights are all `[start, end)` offsets into this text. */
export function documentText(blocks: readonly Pick<Block, "text">[]): string {
  return blocks.map((block) => block.text).join("\n");
}

/** Where each block starts in `documentText`. */
export function blockOffsets(blocks: readonly Pick<Block, "text">[]): number[] {
  let next = 0;
  return blocks.map((block) => {
    const start = next;
    next += block.text.length + 1;
    return start;
  });
}
