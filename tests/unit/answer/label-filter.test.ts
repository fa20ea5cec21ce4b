import fc from "fast-check";
import { expect, test } from "vitest";
import { LabelFilter } from "../../../src-main/engine/answer/write/label-filter.ts";

const LABELS = ["Source: Lease > Rent", "Lease > Rent"];

test("lines that are only a label are dropped, however the stream is cut", () => {
  const text = "Lease > Rent\nLease terms apply. See Lease > Rent\n\nSource: Lease > Rent \nLease\nLease > Rent";
  fc.assert(
    fc.property(fc.integer({ min: 1, max: text.length }), (size) => {
      const filter = new LabelFilter(LABELS);
      const pieces = text.match(new RegExp(`.{1,${size}}`, "gs")) ?? [];
      const shown = pieces.map((piece) => filter.pass(piece)).join("") + filter.rest();
      expect(shown).toBe("Lease terms apply. See Lease > Rent\n\nLease\n");
    }),
  );
});
