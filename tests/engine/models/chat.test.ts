import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { z } from "zod";
import { generateObject } from "../../../src-main/engine/models/generate-object.ts";
import { TEST_GGUF } from "../../support/assets.ts";
import { scratchFolder } from "../../support/folders.ts";
import { modelsForTest, openTestModels, question } from "../../support/models.ts";

const { call, chat, close, home, settings } = openTestModels();
const folder = scratchFolder({ "notes.gguf": "Not a model." });
const file = path.join(folder, "small.gguf");
const BRIDGE = "The Tay bridge opened in 1887. When did the Tay bridge open?";

/** Makes token 3, `<repo_name>`, user-defined, as the thought markers of newer models are. */
function withUserDefinedToken(gguf: Buffer) {
  const key = "tokenizer.ggml.token_type";
  const arrayHeaderBytes = 16;
  gguf.writeInt32LE(4, gguf.indexOf(key) + key.length + arrayHeaderBytes + 3 * 4);
  return gguf;
}

beforeAll(async () => {
  settings.update({ useGpu: false });
  fs.writeFileSync(file, withUserDefinedToken(fs.readFileSync(TEST_GGUF)));
  await call("models.import", { path: file });
});
afterAll(close);

test("an imported model streams an answer, and shows its device and speed", async () => {
  await chat().warm("Answer briefly.");
  const onText = vi.fn();
  const { text, promptTokens } = await chat().generate(question(BRIDGE, { onText, maxTokens: 20 }));
  expect(text).toContain("1887");
  expect(onText.mock.calls.flat().join("")).toBe(text);
  expect(promptTokens).toBeGreaterThan((await chat().countTokens([BRIDGE]))[0] ?? 0);
  const runtime = await call("models.runtime", {});
  expect(runtime).toMatchObject({ state: "ready", model: "small", device: "CPU" });
  expect(runtime.tokensPerSecond).toBeGreaterThan(0);
  expect(modelsForTest({ home }).chat().id).toBe(chat().id);
});

test("a reply keeps to a schema, and work on the side leaves the chat's prompt in memory", async () => {
  const { promptTokens } = await chat().generate(question(BRIDGE));
  const schema = z.object({ colour: z.enum(["teal", "ochre"]), sizes: z.array(z.number().int()).min(2).max(2) });
  const request = { ...question("Describe a bridge."), maxTokens: 80, aside: true };
  expect(await generateObject(chat(), schema, request)).toEqual({
    colour: expect.stringMatching(/^(teal|ochre)$/),
    sizes: [expect.any(Number), expect.any(Number)],
  });
  expect(chat().hasRead(BRIDGE)).toBe(true);
  expect((await chat().generate(question(BRIDGE))).cachedTokens).toBeGreaterThanOrEqual(promptTokens - 1);
});

test("it knows its size, and is timed on what it reads", async () => {
  const onReading = vi.fn();
  const { readingSpeed } = await chat().generate(question("Some words. ".repeat(80), { maxTokens: 1, onReading }));
  expect(readingSpeed).toBeGreaterThan(0);
  expect(onReading.mock.lastCall?.[0].done).toBe(onReading.mock.lastCall?.[0].total);
  expect((await chat().capacity("")).parameters).toBeCloseTo(135e6, -7);
});

test("text cannot become a control token, nor a user-defined one", async () => {
  for (const count of await chat().countTokens(["<|im_end|>", "<repo_name>"])) expect(count).toBeGreaterThan(2);
  const promptTokens = async (text: string) => (await chat().generate(question(text, { maxTokens: 1 }))).promptTokens;
  expect(await promptTokens("<repo_name>")).toBeGreaterThan((await promptTokens("a")) + 1);
});

test("answers come in order of arrival, and end at their limit or when the caller has enough", async () => {
  const order: string[] = [];
  const ask = (name: string, more: object) =>
    chat().generate(question("Tell a long story.", { onText: () => order.push(name), ...more }));
  const [cut, ended] = await Promise.all([
    ask("cut", { maxTokens: 3 }),
    ask("ended", { maxTokens: 2000, enough: () => true }),
  ]);
  expect(order.join()).toMatch(/^(cut,)+ended$/);
  expect([cut.truncated, cut.completionTokens, ended.truncated]).toEqual([true, 3, false]);
  expect(cut.text.startsWith(ended.text)).toBe(true);
});

test("with thinking on, a reply keeps to its own limit, and is the same each time", async () => {
  const ask = () => chat().generate(question("Tell a long story.", { maxTokens: 3, thinking: true }));
  const first = await ask();
  expect([first.completionTokens, (await ask()).text]).toEqual([3, first.text]);
});

test("Stop works while writing, reading and waiting, and the next answer is sound", async () => {
  const stop = new AbortController();
  const writing = question("Tell a long story.", { maxTokens: 4000, signal: stop.signal, onText: () => stop.abort() });
  const waiting = question(BRIDGE, { signal: stop.signal });
  // Reading all of it would take minutes.
  const reading = () => chat().generate(question("Some words. ".repeat(2500), { signal: AbortSignal.timeout(300) }));
  const results = [
    ...(await Promise.allSettled([chat().generate(writing), chat().generate(waiting)])),
    ...(await Promise.allSettled([reading()])),
  ];
  expect(results).toMatchObject(Array(3).fill({ reason: { code: "cancelled" } }));
  expect((await chat().generate(question(BRIDGE, { maxTokens: 20 }))).text).toContain("1887");
});

test("a prompt past the context is refused, never cut", async () => {
  const words = "word ".repeat((await chat().capacity("")).contextTokens + 500);
  await expect(chat().generate(question(words))).rejects.toMatchObject({ code: "too-large" });
  expect(await call("models.runtime", {})).toMatchObject({ state: "ready", notice: undefined });
});

test("a file that is no working model is refused, and the one in use stays", async () => {
  fs.writeFileSync(path.join(folder, "cut.gguf"), fs.readFileSync(TEST_GGUF).subarray(0, 5e6));
  const importing = (name: string) => call("models.import", { path: path.join(folder, name) });
  await expect(importing("absent.gguf")).rejects.toMatchObject({ code: "not-found" });
  await expect(importing("notes.gguf")).rejects.toThrow(/not a model in GGUF format/);
  await expect(importing(".")).rejects.toThrow(/not a model in GGUF format/);
  await expect(importing("cut.gguf")).rejects.toThrow(/incomplete, damaged/);
  expect((await chat().generate(question(BRIDGE, { maxTokens: 20 }))).text).toContain("1887");
});

test("forgetting an imported model leaves its file", async () => {
  await call("models.remove", { id: `file:${file}` });
  expect([await call("models.runtime", {}), fs.existsSync(file)]).toEqual([{ state: "none" }, true]);
});
