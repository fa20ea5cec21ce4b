import fc from "fast-check";
import { expect, test } from "vitest";
import { LabelFilter } from "../../../src-main/engine/answer/write/label-filter.ts";

test("lines that are only a source's tag are dropped, however the stream is cut", () => {
  const text = '<source file="a.md">\nUse a <source> tag.\n\n</source> \n<sour\n<source src=a> plays it\n</notes>';
  fc.assert(
    fc.property(fc.integer({ min: 1, max: text.length }), (size) => {
      const filter = new LabelFilter();
      const pieces = text.match(new RegExp(`.{1,${size}}`, "gs")) ?? [];
      const shown = pieces.map((piece) => filter.pass(piece)).join("") + filter.rest();
      expect(shown).toBe("Use a <source> tag.\n\n<sour\n<source src=a> plays it\n");
    }),
  );
});
