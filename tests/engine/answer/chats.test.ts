import { afterAll, expect, test } from "vitest";
import { LOOSE_ANSWERS_KEPT } from "../../../src-main/engine/chats/chat-store.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { FILES } from "./support.ts";

let engine = await openTestEngine();
afterAll(() => engine.close());
await addFiles(engine, FILES);

async function chatOf(...questions: string[]) {
  const { id } = await engine.call("chats.create", {});
  const answers: string[] = [];
  for (const question of questions) answers.push((await engine.call("ask", { question, chatId: id })).id);
  return { id, answers };
}
const questionsIn = async (id: string) =>
  (await engine.call("chats.get", { id })).exchanges.map(({ question }) => question);
const titles = async (match?: string) => (await engine.call("chats.list", { match })).chats.map(({ title }) => title);

test("chats are named, listed, searched, renamed and deleted", async () => {
  const rent = await chatOf("How much is the rent?");
  const greeting = await chatOf("Привет");
  expect(await titles()).toEqual(["Привет", "How much is the rent?"]);
  expect(await titles("900 EUROS")).toEqual(["How much is the rent?"]);
  expect(await titles("пРИВ")).toEqual(["Привет"]);
  expect(await titles("%")).toEqual([]);
  await engine.call("chats.rename", { id: rent.id, title: "Money" });
  await engine.call("chats.remove", { id: greeting.id });
  expect(await titles()).toEqual(["Money"]);
  await expect(engine.call("answers.trace", { id: greeting.answers[0] })).rejects.toMatchObject({ code: "not-found" });
  expect((await engine.call("chats.export", { id: rent.id, format: "markdown" })).text).toContain("[^1]: lease.md");
});

test("an answer under the id of an unfinished one takes its place and its title, but never a finished one's", async () => {
  const [{ id: chatId }, answerId, stop] = [await chatOf(), crypto.randomUUID(), new AbortController()];
  const first = engine.call(
    "ask",
    { question: "How much is the rent?", chatId, answerId, fresh: true },
    { signal: stop.signal },
  );
  stop.abort();
  const second = engine.call("ask", { question: "What does E119 mean?", chatId, answerId, filter: { types: ["md"] } });
  expect([(await first).stopped, (await second).id]).toEqual([true, answerId]);
  expect(await engine.call("chats.get", { id: chatId })).toMatchObject({
    title: "What does E119 mean?",
    filter: { types: ["md"] },
    exchanges: [{ question: "What does E119 mean?" }],
  });
  await expect(engine.call("ask", { question: "Hi", chatId, answerId })).rejects.toMatchObject({ code: "conflict" });
  await engine.call("chats.remove", { id: chatId });
});

test("an edited question takes the place of the old one and of those after it", async () => {
  const { id, answers } = await chatOf("Hello", "Thanks", "Bye");
  await engine.call("ask", { question: "Hi", chatId: id, replace: answers[1] });
  expect(await questionsIn(id)).toEqual(["Hello", "Hi"]);
  await expect(engine.call("ask", { question: "Hi", chatId: id, replace: answers[2] })).rejects.toMatchObject({
    code: "not-found",
  });
  await expect(engine.call("ask", { question: "Hi", replace: answers[0] })).rejects.toMatchObject({ code: "invalid" });
});

test("no call reaches another library's chats or answers", async () => {
  const { id, answers } = await chatOf("Hello");
  const { name: library } = await engine.call("libraries.create", { name: "Other" });
  const outcomes = await Promise.allSettled([
    engine.call("chats.get", { library, id }),
    engine.call("chats.rename", { library, id, title: "Mine" }),
    engine.call("chats.export", { library, id, format: "json" }),
    engine.call("chats.remove", { library, id }),
    engine.call("ask", { library, question: "Hello", chatId: id }),
    engine.call("answers.trace", { library, id: answers[0] }),
    engine.call("answers.rate", { library, id: answers[0], rating: "up" }),
  ]);
  for (const outcome of outcomes) expect(outcome).toMatchObject({ reason: { code: "not-found" } });
  expect(await engine.call("chats.list", { library })).toEqual({ chats: [] });
  expect(await engine.call("chats.get", { id })).toMatchObject({ title: "Hello", exchanges: [{ question: "Hello" }] });
});

test("answers outside chats are forgotten in time, unless they are rated", async () => {
  const hello = async () => (await engine.call("ask", { question: "Hello" })).id;
  const [rated, unrated] = [await hello(), await hello()];
  await engine.call("answers.rate", { id: rated, rating: "down" });
  for (let asked = 0; asked < LOOSE_ANSWERS_KEPT; asked++) await hello();
  await expect(engine.call("answers.trace", { id: rated })).resolves.toHaveProperty("timings");
  await expect(engine.call("answers.trace", { id: unrated })).rejects.toMatchObject({ code: "not-found" });
});

test("chats and ratings are there after a restart", async () => {
  const { id, answers } = await chatOf("How much is the rent?");
  await engine.call("answers.rate", { id: answers[0], rating: "up" });
  const before = await engine.call("chats.get", { id });
  await engine.close();
  engine = await openTestEngine({ home: engine.home });
  expect(await engine.call("chats.get", { id })).toEqual(before);
  expect(before.exchanges[0].rating).toBe("up");
});
