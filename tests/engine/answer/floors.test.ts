import { afterAll, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { ABSENT, ANSWERABLE, FILES, REVERSALS, STATEMENTS } from "./question-set.ts";
import { citationsOf, useScriptedModel } from "./support.ts";

// Each floor is one miss below what the engine does, so that a change to a fitted number shows here.
const engine = await openTestEngine();
afterAll(() => engine.close());
await addFiles(engine, FILES);

async function missesOf<Item>(items: Item[], passes: (item: Item) => Promise<boolean | undefined>) {
  const misses: Item[] = [];
  for (const item of items) if (!(await passes(item))) misses.push(item);
  return misses;
}

function expectAtMost(most: number, misses: unknown[]) {
  expect(misses.length, JSON.stringify(misses)).toBeLessThanOrEqual(most);
}

test("search has the evidence in its first three results", async () => {
  const misses = await missesOf(ANSWERABLE, async ([query, evidence]) => {
    const { results } = await engine.call("search", { query, limit: 3 });
    return results.some(({ text }) => text.includes(evidence));
  });
  expectAtMost(2, misses);
});

test("quotes hold the evidence", async () => {
  const misses = await missesOf(ANSWERABLE, async ([question, evidence]) => {
    const answer = await engine.call("ask", { question });
    return citationsOf(answer).some(({ quote }) => quote.includes(evidence));
  });
  expectAtMost(4, misses);
});

test("what the files lack is refused", async () => {
  expectAtMost(2, await missesOf(ABSENT, async (question) => !(await engine.call("ask", { question })).found));
});

test("a chat model is given the evidence, even at the least effort", async () => {
  const prompts = await useScriptedModel(engine, { reply: "The sources do not say.", contextTokens: 1500 });
  const misses = await missesOf(ANSWERABLE, async ([question, evidence]) => {
    prompts.length = 0;
    await engine.call("ask", { question, effort: "quick" });
    return prompts[0]?.includes(evidence);
  });
  expectAtMost(2, misses);
});

test("the check passes what is right and marks what is wrong", async () => {
  const supportOf = async (answer: string, file: keyof typeof FILES) =>
    (await engine.call("check", { answer, sources: [FILES[file]] })).sentences[0].support;
  expectAtMost(1, await missesOf(STATEMENTS, async ([file, right]) => (await supportOf(right, file)) === "supported"));
  expectAtMost(
    1,
    await missesOf(STATEMENTS, async ([file, , wrong]) => (await supportOf(wrong, file)) === "unsupported"),
  );
});

test("the check tells a rewording from a reversal in the source's own words", async () => {
  const sources = [REVERSALS.map(([source]) => source).join(" ")];
  const supportOf = async (answer: string) => (await engine.call("check", { answer, sources })).sentences[0].support;
  expectAtMost(0, await missesOf(REVERSALS, async ([, right]) => (await supportOf(right)) === "supported"));
  expectAtMost(0, await missesOf(REVERSALS, async ([, , wrong]) => (await supportOf(wrong)) === "unsupported"));
});
