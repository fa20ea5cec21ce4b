import { afterAll, expect, test, vi } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { FILES, RENT, useScriptedModel } from "../answer/support.ts";
import { chatWith } from "./support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());
await addFiles(engine, FILES);
const QUESTIONS = [
  { question: "How much is the rent?", answers: ["900 euros"], evidence: [{ file: "lease.md", quote: RENT }] },
  {
    question: "What does error E119 mean?",
    answers: ["the pressure is low"],
    evidence: [{ file: "boiler.md", quote: "E119" }],
  },
];
const scoring = { set: "two", jsonl: QUESTIONS.map((each) => JSON.stringify(each)).join("\n"), answers: true };

test("an edited question is a new version, and the old one keeps what followed it", async () => {
  const chat = await chatWith(
    engine,
    "How much is the rent?",
    "What does error E119 mean?",
    "When is the deposit returned?",
  );
  const [, second] = chat.answers.map(({ id }) => id);
  const asked = async () =>
    (await chat.exchanges()).map(({ question, versions }) => [question.slice(0, 8), versions?.length]);
  const edited = await engine.call("ask", { chatId: chat.id, question: "Who is the flat let to?", replace: second });
  expect(await asked()).toEqual([
    ["How much", undefined],
    ["Who is t", 2],
  ]);
  await engine.call("chats.show", { id: chat.id, answer: second ?? "" });
  expect(await asked()).toEqual([
    ["How much", undefined],
    ["What doe", 2],
    ["When is ", undefined],
  ]);
  expect((await chat.exchanges())[1]?.versions).toEqual([second, edited.id]);
  await engine.call("chats.show", { id: chat.id, answer: edited.id });
  await engine.call("ask", { chatId: chat.id, question: "What pressure should the boiler have?" });
  expect(await asked()).toEqual([
    ["How much", undefined],
    ["Who is t", 2],
    ["What pre", undefined],
  ]);
});

test("stopping a regenerated answer leaves the finished one and its rating", async () => {
  const chat = await chatWith(engine, "How much is the rent?");
  const replace = chat.answers[0]?.id ?? "";
  await engine.call("answers.rate", { id: replace, rating: "up" });
  await useScriptedModel(engine, { reply: "The rent is", ending: "hang" });
  const stop = new AbortController();
  const request = { chatId: chat.id, question: "How much is the rent?", replace };
  const stopped = await engine.call("ask", request, {
    signal: stop.signal,
    onEvent: ({ type }) => type === "token" && stop.abort(),
  });
  expect(await chat.exchanges()).toMatchObject([
    { rating: "up", answer: { id: replace }, versions: [replace, stopped.id] },
  ]);
});

test.each([
  ["that is down", { reply: "", ending: "break" as const }, 2],
  ["that writes nonsense", { reply: "Purple elephants knit seventeen clouds." }, undefined],
])("a model %s scores zero", async (_, script, failed) => {
  await useScriptedModel(engine, script);
  const { answers } = await engine.call("evaluation.score", scoring);
  expect(answers).toMatchObject({ model: "scripted", correctness: 0, faithfulness: 0 });
  expect(answers?.failed).toBe(failed);
});

test("the questions that were written before the model failed are kept", async () => {
  const { script } = await useScriptedModel(engine, {
    reply(prompt) {
      const fact = prompt.split("Fact: ").at(-1) ?? "";
      setImmediate(() => Object.assign(script, { ending: "break", reply: "" }));
      return `Question: What is said about ${fact.split(" ").slice(0, 3).join(" ")}?\nAnswer: ${fact.replace(/\.$/, "").split(" ").slice(-2).join(" ")}\n`;
    },
  });
  expect(await engine.call("evaluation.sets.generate", { count: 5 })).toMatchObject({
    questions: 1,
    cutShort: expect.any(String),
  });
});

test("a detached evaluation outlives its caller, until it ends or is stopped", async () => {
  await useScriptedModel(engine, { reply: "The rent", ending: "hang" });
  const leave = new AbortController();
  const call = engine.call(
    "evaluation.score",
    { ...scoring, detach: true },
    { signal: leave.signal, onEvent: () => leave.abort() },
  );
  await expect(call).rejects.toMatchObject({ code: "cancelled" });
  expect((await engine.call("evaluation.job", {})).progress).toMatchObject({ label: "Answering", total: 2 });
  await engine.call("evaluation.stop", {});
  expect((await engine.call("evaluation.job", {})).progress).toBeUndefined();

  await engine.call("models.connect", { endpoint: null });
  const runs = async () => (await engine.call("evaluation.runs.list", {})).runs.length;
  const [before, reload] = [await runs(), new AbortController()];
  await engine
    .call("evaluation.score", { ...scoring, detach: true }, { signal: reload.signal, onEvent: () => reload.abort() })
    .catch(() => {});
  await vi.waitFor(async () => expect(await runs()).toBe(before + 1), 60_000);
});
