import fc from "fast-check";
import { expect, test } from "vitest";
import { budgetFor } from "../../../src-main/engine/answer/budget.ts";

const DEMAND = { effort: "normal", style: "standard", fixedTokens: 150, lastExchangeTokens: 0 } as const;
const SIZES = ["fact", "passages", "file", "summary"] as const;

test("sources, history and reply fit any context together, and more effort never reads less", () => {
  const capacity = fc.record({
    contextTokens: fc.integer({ min: 800, max: 300_000 }),
    readingSpeed: fc.integer({ min: 1, max: 100_000 }),
    parameters: fc.constantFrom(undefined, 1e8, 4e9),
  });
  fc.assert(
    fc.property(capacity, fc.nat(20_000), (model, lastExchangeTokens) => {
      const [quick, normal, thorough] = (["quick", "normal", "thorough"] as const).map((effort) =>
        budgetFor(model, { ...DEMAND, effort, lastExchangeTokens }),
      );
      expect(thorough.file + thorough.history + thorough.reply + DEMAND.fixedTokens).toBeLessThan(model.contextTokens);
      for (const size of SIZES) {
        expect(quick[size]).toBeLessThanOrEqual(normal[size]);
        expect(normal[size]).toBeLessThanOrEqual(thorough[size]);
      }
    }),
  );
});

test("a slow processor gets a small prompt for a fact, and a quick machine reads long files whole", () => {
  const slow = budgetFor({ contextTokens: 131_072, readingSpeed: 20 }, DEMAND);
  const quick = budgetFor({ contextTokens: 131_072, readingSpeed: 2000 }, DEMAND);
  expect(slow.fact).toBeLessThan(300);
  expect(quick.file).toBeGreaterThan(20_000);
});
