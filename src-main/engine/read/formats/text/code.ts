import type { Document } from "../../../../../src-shared/document.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { splitLines } from "../../base/clean.ts";
import { type FormatModule, ofText } from "../../base/reader.ts";
import type { ReadOptions } from "../../base/types.ts";

/** Past the first, a block ends at any empty line; past the second, at any line. */
const [LONG_BLOCK_LINES, LONGEST_BLOCK_LINES] = [25, 60];

/** Source code, configuration and logs. A block is a top-level definition, where indentation shows one. */
export function readCode(text: string, options: ReadOptions): Document {
  const builder = new DocumentBuilder(options);
  const block: string[] = [];
  for (const line of splitLines(text)) {
    const afterGap = block.at(-1)?.trim() === "" && (/^[^\s})\]]/.test(line) || block.length > LONG_BLOCK_LINES);
    if (afterGap || block.length >= LONGEST_BLOCK_LINES) builder.add("code", block.splice(0).join("\n"));
    block.push(line);
  }
  builder.add("code", block.join("\n"));
  return builder.finish("code");
}

export const read: FormatModule["read"] = ofText(readCode);
