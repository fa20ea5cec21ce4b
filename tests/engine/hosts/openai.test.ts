import OpenAI from "openai";
import { afterAll, beforeAll, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { LEASE, NOTICE_QUESTION, OWNER_TOKEN, serve } from "./support.ts";

const model = "My flat";
const messages = [{ role: "user", content: NOTICE_QUESTION }];

let engine;
beforeAll(async () => {
  engine = await openTestEngine();
  await addFiles(engine, { "lease [2].md": LEASE }, model);
});
afterAll(() => engine.close());

async function connect(apiKey = OWNER_TOKEN, client = engine) {
  return new OpenAI({ baseURL: `${(await serve(client)).url}/v1`, apiKey, maxRetries: 0 });
}

test("libraries are the models", async () => {
  const openai = await connect();
  expect((await openai.models.list()).data.map(({ id }) => id)).toContain(model);
  expect(await openai.models.retrieve(model)).toMatchObject({ id: model, object: "model" });
});

test("embeddings are the engine's, as numbers and in base64", async () => {
  const openai = await connect();
  const input = ["rent", "notice"];
  const { vectors } = await engine.call("embed", { library: model, texts: input });
  // Left to itself, the client asks for base64 and decodes it.
  for (const encoding_format of [undefined, "float"]) {
    const { data, usage } = await openai.embeddings.create({ model, input, encoding_format });
    expect(data.map(({ embedding }) => embedding.map(Math.fround))).toEqual(
      vectors.map((each) => each.map(Math.fround)),
    );
    expect(usage.prompt_tokens).toBeGreaterThan(0);
  }
});

test("a completion cites its file, and its stream adds up to the same text", async () => {
  const openai = await connect();
  const whole = await openai.chat.completions.create({ model, messages, temperature: 0.7 });
  const { content } = whole.choices[0].message;
  expect(content).toMatch(/sixty days.* \[1\].*\n\n\[1\] lease \\\[2\\\]\.md: ".*sixty days/s);
  expect(whole.footnote.sentences[0].support).toBe("supported");

  const stream = openai.chat.completions.stream({ model, messages, stream_options: { include_usage: true } });
  const streamed = await stream.finalChatCompletion();
  expect(streamed.choices).toMatchObject([{ finish_reason: "stop", message: { role: "assistant", content } }]);
  expect(streamed.usage).toEqual(whole.usage);
});

test("earlier messages become the history, without their notes or the system prompt", async () => {
  const asked = [];
  const call = (name, input, options) => {
    if (name === "ask") asked.push(input);
    return engine.call(name, input, options);
  };
  await (await connect(OWNER_TOKEN, { call })).chat.completions.create({
    model,
    messages: [
      { role: "system", content: "Be a pirate." },
      ...messages,
      { role: "assistant", content: 'Sixty days. [1]\n\n[1] lease.md: "sixty days"' },
      { role: "user", content: [{ type: "text", text: "And the rent?" }] },
    ],
  });
  const history = [{ text: NOTICE_QUESTION }, { text: "Sixty days." }];
  expect(asked).toMatchObject([{ question: "And the rent?", history }]);
});

test("failures arrive as the client's own errors", async () => {
  const openai = await connect();
  const chat = (body: object) => openai.chat.completions.create({ model, messages, ...body });
  await expect(chat({ model: "gpt-4" })).rejects.toBeInstanceOf(OpenAI.NotFoundError);
  await expect(chat({ model: "gpt-4", stream: true })).rejects.toBeInstanceOf(OpenAI.NotFoundError);
  await expect(chat({ messages: [{ role: "system", content: "Hi" }] })).rejects.toBeInstanceOf(OpenAI.BadRequestError);
  await expect(openai.embeddings.create({ model, input: [1, 2] })).rejects.toThrow(/not token numbers/);
  await expect(openai.embeddings.create({ model, input: "x", dimensions: 3 })).rejects.toThrow(/dimensions/);
  await expect((await connect("wrong")).models.list()).rejects.toBeInstanceOf(OpenAI.AuthenticationError);
});
