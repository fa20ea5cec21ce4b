import { afterAll, beforeAll, expect, test } from "vitest";
import { Overview } from "../../../src-shared/contract/search.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";

const BAKING = [
  "Sourdough is a bread that rises with wild yeast and no other leaven.",
  "Knead the dough, then let the bread rise in a warm kitchen before baking.",
  "Rye flour makes a dense dough, and the bread keeps for a week after baking.",
  "A hot oven and some steam give bread a crisp crust while the dough is baking.",
];
const SAILING = [
  "The Marigold Queen was launched in 1904, and the ship sailed under Edith Varga.",
  "In a storm Edith Varga steered the ship, the Marigold Queen, into the harbour.",
  "The crew of the ship lowered the sails and dropped anchor in the harbour.",
  "Sailors on the Marigold Queen mended the sails while the ship lay at anchor.",
];
let engine: Awaited<ReturnType<typeof openTestEngine>>;

beforeAll(async () => {
  engine = await openTestEngine();
});
afterAll(() => engine.close());

test("an empty library has an empty overview", async () => {
  expect(await engine.call("overview", {})).toMatchObject({ topics: [], names: [], questions: [] });
});

test("topics keep subjects apart, names come with their company, and the questions get answers", async () => {
  await addFiles(engine, Object.fromEntries([...BAKING, ...SAILING].map((text, at) => [`${at}.txt`, text])));
  const overview = await engine.call("overview", {});
  const { topics, names, questions } = Overview.parse(overview);
  expect(topics.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
  for (const { passages } of topics) expect(new Set(passages.map(({ text }) => BAKING.includes(text))).size).toBe(1);
  expect(topics.map(({ label }) => label)).toEqual(expect.arrayContaining([expect.stringMatching(/bread/i)]));
  for (const { label, passages } of topics) {
    const stems = label.toLowerCase().match(/\p{L}{4}/gu);
    expect(passages.filter(({ text }) => !stems.some((stem) => text.toLowerCase().includes(stem)))).toEqual([]);
  }
  expect(names).toEqual([
    { name: "Marigold Queen", count: 3, related: ["Edith Varga"] },
    { name: "Edith Varga", count: 2, related: ["Marigold Queen"] },
  ]);
  const question = "When was the Marigold Queen launched?";
  expect(questions).toContain(question);
  expect((await engine.call("ask", { question })).text).toContain("1904");
  expect(await engine.call("overview", {})).toBe(overview);
});

test("a script without capitals gets labels, names and questions of its own", async () => {
  const text = "华沙是波兰的首都。华沙位于维斯瓦河两岸，是波兰最大的城市。华沙的老城在战后重建。";
  await addFiles(engine, { "1.txt": text }, "Chinese");
  const { topics, names, questions } = await engine.call("overview", { library: "Chinese" });
  expect(topics).toMatchObject([{ label: expect.stringContaining("华沙"), share: 1 }]);
  expect(names[0]).toEqual({ name: "华沙", count: 3, related: ["波兰"] });
  expect(questions).toEqual([expect.stringMatching(/^关于.+？$/)]);
});
