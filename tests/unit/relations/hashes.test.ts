import fc from "fast-check";
import { expect, test } from "vitest";
import { hashOf, mix, resemblance, sampleOf } from "../../../src-main/engine/relations/hashes.ts";

test("resemblance is exact for small sets, near for large ones, and the same both ways", () => {
  const size = fc.integer({ min: 1, max: 400 });
  fc.assert(
    fc.property(size, size, size, (shared, onlyA, onlyB) => {
      const hashes = (name: string, length: number) => Array.from({ length }, (_, at) => hashOf(`${name} ${at}`));
      const [a, b] = [hashes("a", onlyA), hashes("b", onlyB)].map((own) =>
        sampleOf([...own, ...hashes("both", shared)], 64),
      );
      const error = Math.abs(resemblance(a, b, 64) - shared / (shared + onlyA + onlyB));
      expect(error).toBeLessThanOrEqual(shared + Math.max(onlyA, onlyB) < 64 ? 0 : 0.2);
      expect(resemblance(a, b, 64)).toBe(resemblance(b, a, 64));
    }),
    { seed: 1 },
  );
});

test("the hashes are those that stored sketches hold", () => {
  expect([hashOf("lease"), mix(1, 2)]).toMatchInlineSnapshot(`
    [
      505944326,
      199874150,
    ]
  `);
});
