import { afterAll, beforeAll, expect, test } from "vitest";
import { Run } from "../../../src-shared/contract/evaluate.ts";
import { TEST_GGUF } from "../../support/assets.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { asLines, STOCK_FILES, STOCK_QUESTIONS } from "../../support/evaluation.ts";
import { makePdf } from "../../support/pdf.ts";

const library = "Stock";
const TRAMWAY = "The Orme tramway was opened in 1902 by the town council of Llandudno.";
const FACTS = [
  "The Conwy railway bridge was built in 1849 from wrought iron.",
  "The Bangor public library was founded in 1907 with money from Scotland.",
  "The Menai ferry carries 40 passengers across the strait every morning.",
];
const WEIGHTS_ALONE = { library, set: "stock", chunkTokens: [], passages: [], reranker: false };
let engine: Awaited<ReturnType<typeof openTestEngine>>;

beforeAll(async () => {
  engine = await openTestEngine();
  await addFiles(engine, STOCK_FILES, library);
  await addFiles(engine, { "guide.pdf": makePdf(["Puffins nest in burrows.", TRAMWAY]) });
  await engine.call("evaluation.sets.import", { library, name: "stock", jsonl: asLines(STOCK_QUESTIONS) });
});
afterAll(() => engine.close());

test("scores a set, keeps the run and exports it", async () => {
  const done: number[] = [];
  const request = { library, set: "stock", limit: 5, mode: "semantic" as const };
  const run = await engine.call("evaluation.score", request, { onEvent: (event) => done.push(event.done) });
  expect(Run.parse(run)).toMatchObject({
    problems: [],
    retrieval: { questions: 24, hitRate: 1, mrr: expect.closeTo(1, 0) },
  });
  expect(run.retrieval?.precision).toBeCloseTo(1 / 5);
  expect(done).toEqual([...STOCK_QUESTIONS.keys()]);
  const exported = (format) => engine.call("evaluation.runs.export", { library, id: run.id, format });
  expect(JSON.parse((await exported("json")).text)).toEqual(run);
  expect((await exported("csv")).text.trim().split("\r\n")).toHaveLength(25);
  await expect(engine.call("evaluation.runs.get", { id: run.id })).rejects.toMatchObject({ code: "not-found" });
});

test("labels that do not fit are reported, and are no misses", async () => {
  const question = "When was the Orme tramway opened?";
  const evidence = [
    { file: "guide.pdf", page: 2 },
    { file: "gone.pdf" },
    { file: "guide.pdf", page: 9 },
    { file: "guide.pdf", quote: "never said" },
  ];
  const jsonl = asLines(evidence.map((each) => ({ question, evidence: [each] })));
  const { retrieval, problems } = await engine.call("evaluation.score", { set: "loose", jsonl });
  expect(retrieval).toMatchObject({ questions: 2, hitRate: 1 });
  expect(problems.map(({ questionId, code }) => `${questionId} ${code}`)).toEqual([
    "line-2 unknown-file",
    "line-3 unknown-page",
    "line-4 unknown-quote",
  ]);
  await expect(engine.call("evaluation.score", { library, set: "loose", jsonl })).rejects.toThrow(/"guide.pdf" is not/);
});

test("rated answers grow a set, whose answers are scored without entering a chat", async () => {
  await expect(engine.call("evaluation.sets.grow", {})).rejects.toMatchObject({ code: "empty" });
  const { id: chatId } = await engine.call("chats.create", {});
  for (const [question, rating] of [
    ["When was the Orme tramway opened?", "up"],
    ["And who opened it?", "down"],
  ] as const) {
    await engine.call("answers.rate", { id: (await engine.call("ask", { chatId, question })).id, rating });
    await engine.call("evaluation.sets.grow", {});
  }
  const { sets } = await engine.call("evaluation.sets.list", {});
  expect(sets).toMatchObject([{ name: "Rated answers", origin: "rated", questions: 2 }]);
  expect((await engine.call("evaluation.sets.get", { set: "Rated answers" })).questions).toMatchObject([
    { evidence: expect.arrayContaining([{ file: "guide.pdf", page: 2, quote: TRAMWAY }]) },
    { evidence: [], history: [{ role: "user" }, { role: "assistant" }] },
  ]);
  const before = await engine.call("chats.list", {});
  const { answers } = await engine.call("evaluation.score", { set: "Rated answers", answers: true });
  expect(answers).toMatchObject({ questions: 2, correctness: 1, faithfulness: 1, completeness: 1 });
  expect(await engine.call("chats.list", {})).toEqual(before);
});

test("a winner is applied only if it is better than what the library has now", async () => {
  const update = (semanticWeight) => engine.call("libraries.update", { library, tuning: { semanticWeight } });
  const apply = ({ id }) => engine.call("evaluation.apply", { library, id });
  await update(0);
  const trial = await engine.call("evaluation.trial", { ...WEIGHTS_ALONE, semanticWeights: [1] });
  expect(Run.parse(trial)).toMatchObject({ winner: 1, better: true, questions: { choosing: 12, heldOut: 12 } });
  await update(0.9);
  await expect(apply(trial)).rejects.toThrow(/changed since this trial/);
  await update(0);
  expect((await apply(trial)).tuning).toEqual({ semanticWeight: 1 });

  const again = await engine.call("evaluation.trial", {
    ...WEIGHTS_ALONE,
    semanticWeights: [],
    chunkTokens: [64],
    passages: [3],
  });
  expect(again.candidates.map(({ chunking }) => chunking.tokens)).toContain(64);
  expect(again).toMatchObject({ winner: 0, better: false });
  await expect(apply(again)).rejects.toThrow(/nothing to apply/);
});

test("one run at a time, and one that is stopped leaves nothing behind", async () => {
  const before = await engine.call("evaluation.runs.list", { library });
  const stop = new AbortController();
  const onEvent = ({ label }) => label.startsWith("Indexing") && stop.abort();
  const trial = engine.call(
    "evaluation.trial",
    { ...WEIGHTS_ALONE, semanticWeights: [], chunkTokens: [48] },
    { signal: stop.signal, onEvent },
  );
  await expect(engine.call("evaluation.score", { library, set: "stock" })).rejects.toMatchObject({ code: "busy" });
  await expect(trial).rejects.toMatchObject({ code: "cancelled" });
  expect(await engine.call("evaluation.runs.list", { library })).toEqual(before);
});

test("sets and runs go with their library", async () => {
  await engine.call("libraries.remove", { library });
  await engine.call("libraries.create", { name: library });
  expect(await engine.call("evaluation.sets.list", { library })).toEqual({ sets: [] });
  expect(await engine.call("evaluation.runs.list", { library })).toEqual({ runs: [] });
});

test("the chat model writes a set, which stays model-labelled", async () => {
  await expect(engine.call("evaluation.sets.generate", {})).rejects.toMatchObject({ code: "model" });
  await addFiles(engine, { "facts.txt": FACTS.join("\n\n") });
  await engine.call("models.import", { path: TEST_GGUF });
  const made = await engine.call("evaluation.sets.generate", { count: 1 });
  const { text: jsonl } = await engine.call("evaluation.sets.export", { set: made.name });
  expect(JSON.parse(jsonl)).toMatchObject({
    question: expect.stringMatching(/\?$/),
    evidence: [{ quote: expect.toBeOneOf([TRAMWAY, ...FACTS]) }],
  });
  const copy = await engine.call("evaluation.sets.import", { name: made.name, jsonl });
  expect(copy).toMatchObject({ name: `${made.name} (2)`, modelLabelled: true, problems: [] });
}, 120_000);
