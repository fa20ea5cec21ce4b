import { expect, test } from "vitest";
import { locatePart } from "../../../src-main/engine/answer/tools/read/locate-part.ts";
import { partsIn } from "../../../src-main/engine/answer/tools/read/parts.ts";
import type { Block } from "../../../src-shared/document.ts";
import { documentText } from "../../../src-shared/document-text.ts";

function blocksOf(lines: string): Block[] {
  return lines.split("\n").map((line) => {
    const [, hashes, text] = /^(#*) ?(.*)/.exec(line) ?? [];
    return hashes
      ? { kind: "heading", level: hashes.length, text }
      : { kind: text.includes("|") ? "row" : "paragraph", text };
  });
}

const PAPER = `1 Aims\n2 Method\n## 1 Aims\nWhy.\n## 2 Method\n### 2.1 Sample\n1. Ask.\n3. Count.\n# A large quote\n### 2.2 Tools\nTable 1: Tools\nSaw | 2\nAs Table 2 shows.\n## 3 Results\nGood.\n## References\nNone.`;
const CONTRACT =
  "ARTICLE IV. Term\n4.1 It lasts a year.\n(a) unless ended.\n4.2 It renews.\n4.10 It ends.\n5. Fees are due.";

test.each([
  [PAPER, "section 1", "1 Aims\nWhy."],
  [PAPER, "section 2", PAPER.slice(PAPER.indexOf("2 Method\n###"), PAPER.indexOf("\n## 3")).replace(/#+ /g, "")],
  [PAPER, "section 3", "3 Results\nGood."],
  [PAPER, "the results section", "3 Results\nGood."],
  [PAPER, "table 1", "Table 1: Tools\nSaw | 2"],
  [PAPER, "table 2", ""],
  [PAPER, "section 9", ""],
  [CONTRACT, "clause 4.1", "4.1 It lasts a year.\n(a) unless ended."],
  [CONTRACT, "article 4", CONTRACT.slice(0, CONTRACT.indexOf("\n5."))],
])("%# finds its part", (lines, name, expected) => {
  const blocks = blocksOf(lines);
  const ranges = locatePart(blocks, partsIn(name).parts[0]);
  expect(ranges.map(({ start, end }) => documentText(blocks).slice(start, end)).join()).toBe(expected);
});
