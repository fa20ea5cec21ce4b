import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { agreement, scoreAnswer } from "../../../src-main/engine/evaluate/scores/answers.ts";
import { latencyOf } from "../../../src-main/engine/evaluate/scores/averages.ts";
import { scoreRetrieval, scoreWithinBudget } from "../../../src-main/engine/evaluate/scores/retrieval.ts";
import { compare, isBetter } from "../../../src-main/engine/evaluate/trial/paired-test.ts";
import { seededRandom } from "../../../src-main/engine/support/seeded.ts";

const SEEDED = { seed: 9 };
const passage = (version: string, slot = 0) => ({ version, start: slot * 400, end: slot * 400 + 400 });
const file = (version: string) => ({ version, places: [] });
const versions = fc.constantFrom("a", "b", "c");
const anyResults = fc
  .uniqueArray(fc.tuple(versions, fc.nat(7)), { selector: String, maxLength: 15 })
  .map((slots) => slots.map(([version, slot]) => passage(version, slot)));
const anyQuote = fc
  .tuple(versions, fc.nat(2500), fc.integer({ min: 1, max: 900 }))
  .map(([version, start, length]) => ({ version, places: [{ start, end: start + length }] }));
const anyTargets = fc.array(fc.oneof(anyQuote, versions.map(file)), { minLength: 1, maxLength: 5 });
const anyLimit = fc.integer({ min: 1, max: 12 });

describe("retrieval", () => {
  test("a worked example", () => {
    const results = ["x", "a", "a", "b"].map((version, slot) => passage(version, slot));
    expect(scoreRetrieval(results, ["a", "b", "c"].map(file), 5)).toEqual({
      rank: 2,
      hitRate: 1,
      precision: 3 / 5,
      recall: 2 / 3,
      mrr: 1 / 2,
      ndcg: expect.closeTo((0.6309 + 0.4307) / (1 + 0.6309 + 0.5), 3),
    });
  });

  test("the right file is not enough where a page or a quote is given", () => {
    const results = [{ ...passage("a"), page: 1 }];
    const hit = (target) => scoreRetrieval(results, [{ ...file("a"), ...target }], 10).hitRate;
    const quotes = [100, 390].map((start) => ({ places: [{ start, end: start + 100 }] }));
    expect([{ page: 1 }, { page: 2 }, ...quotes].map(hit)).toEqual([1, 0, 1, 0]);
  });

  test("scores lie between 0 and 1, and are all 0 or none is", () => {
    const holds = fc.property(anyResults, anyTargets, anyLimit, (results, targets, limit) => {
      const { rank, ...scores } = scoreRetrieval(results, targets, limit);
      return Object.values(scores).every((score) => (rank ? score > 0 && score <= scores.hitRate : score === 0));
    });
    fc.assert(holds, SEEDED);
  });

  test("reading further never finds less, and a miss put first never helps", () => {
    const holds = fc.property(anyResults, anyTargets, anyLimit, (results, targets, limit) => {
      const scores = scoreRetrieval(results, targets, limit);
      const further = scoreRetrieval(results, targets, limit + 1);
      const pushed = scoreRetrieval([passage("x"), ...results], targets, limit);
      for (const key of ["hitRate", "recall", "mrr"]) expect(further[key]).toBeGreaterThanOrEqual(scores[key]);
      for (const key of ["hitRate", "recall", "mrr", "ndcg"]) expect(pushed[key]).toBeLessThanOrEqual(scores[key]);
    });
    fc.assert(holds, SEEDED);
  });

  test("under the budget, the same text scores the same however it is cut", () => {
    const holds = fc.property(anyResults, anyTargets, fc.integer({ min: 1, max: 399 }), (results, targets, cut) => {
      const halves = results.flatMap((whole) => [
        { ...whole, end: whole.start + cut },
        { ...whole, start: whole.start + cut },
      ]);
      expect(scoreWithinBudget(halves, targets, 2000)).toBeCloseTo(scoreWithinBudget(results, targets, 2000), 9);
    });
    fc.assert(holds, SEEDED);
  });

  test("a passage that holds the whole file finds nothing past the budget", () => {
    const whole = [{ version: "a", start: 0, end: 100_000 }];
    const score = (start) => scoreWithinBudget(whole, [{ version: "a", places: [{ start, end: start + 50 }] }], 4000);
    expect(score(0)).toBeGreaterThan(score(3000));
    expect(score(3000)).toBeGreaterThan(0);
    expect(score(5000)).toBe(0);
  });

  test("latency", () => {
    expect(latencyOf(Array.from({ length: 100 }, (_, at) => 100 - at))).toEqual({ mean: 50.5, median: 50, p95: 95 });
  });
});

describe("answers", () => {
  test.each([
    ["It was built in 1871.", "1871", 1],
    ["The tower was built in 1872.", "Built from granite in 1871", 0],
    ["From Denmark and Norway.", "Denmark, Iceland, Sweden and Norway", 0.5],
    ["When was the tower built?", "The tower was built by monks.", 0],
    ["它建于北京。", "北京", 1],
  ])("%s against %s", (text, expected, score) => {
    expect(agreement(text, expected, "When was the tower built?")).toBe(score);
  });

  const targets = [{ version: "a", places: [{ start: 10, end: 60 }] }, file("c")];
  const question = { id: "1", question: "Who?", answers: ["nuns", "the monks"], evidence: [], targets };
  const sources = ["a", "b", "b", "x"].map((version, at) => passage(version, Number(at === 2)));
  const sentence = (support, ...citations) => ({ support, citations });

  test("each measure counts its own thing", () => {
    const sentences = [sentence("supported", passage("a"), passage("b")), sentence("none")];
    sentences.push(sentence("unsupported"), sentence("unsupported", passage("c")));
    expect(scoreAnswer({ found: true, text: "A monk.", sources, sentences } as never, question)).toEqual({
      correctness: 1,
      faithfulness: 1 / 3,
      contextRelevance: 1 / 4,
      utilisation: 2 / 4,
      completeness: 1 / 2,
    });
  });

  test("a computed answer is scored by its figure, and not by its working", () => {
    const computation = { figure: "63", rows: [[63]], types: [{ type: "number" }], query: { groupBy: [] } };
    const answer = {
      found: true,
      text: "**63**\n\nCount of rows: 63 of 240 rows",
      computation,
      sources,
      sentences: [],
    };
    const scores = ["63", "240"].map((each) => scoreAnswer(answer as never, { ...question, answers: [each] }));
    expect(scores).toMatchObject([{ correctness: 1 }, { correctness: 0 }]);
  });

  test("a refusal is right only where there is no answer", () => {
    const refusal = { found: false, text: "Nothing on monks.", sources, sentences: [] } as never;
    expect(scoreAnswer(refusal, question)).toMatchObject({ correctness: 0, completeness: 0, faithfulness: undefined });
    expect(scoreAnswer(refusal, { ...question, unanswerable: "absent", targets: [] })).toEqual({ correctness: 1 });
  });
});

describe("the paired test", () => {
  const filled = (length: number, value: number) => Array<number>(length).fill(value);

  test("gives the exact chance for a few questions, and ignores ties", async () => {
    expect(await compare([0, 0, 0, 0, 1, 1], filled(6, 1))).toMatchObject({ wins: 4, losses: 0, pValue: 1 / 16 });
    expect(await compare(filled(9, 1), filled(9, 1))).toMatchObject({ wins: 0, pValue: 1 });
  });

  test("accepts a clear gain, but no loss and no trifle", async () => {
    const verdict = async (score: number) => isBetter(await compare(filled(40, 0.5), filled(40, score)));
    expect([await verdict(0.6), await verdict(0.4), await verdict(0.501)]).toEqual([true, false, false]);
  });

  test("is seldom fooled by setups that differ by chance alone", async () => {
    const random = seededRandom("noise");
    const noise = () => Array.from({ length: 8 }, random);
    let fooled = 0;
    for (let round = 0; round < 400; round++) fooled += Number(isBetter(await compare(noise(), noise())));
    expect(fooled / 400).toBeLessThan(0.08);
  });
});
