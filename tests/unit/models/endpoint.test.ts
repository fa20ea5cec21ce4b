import fs from "node:fs";
import type http from "node:http";
import path from "node:path";
import { json } from "node:stream/consumers";
import { afterEach, expect, test, vi } from "vitest";
import { EndpointModel } from "../../../src-main/engine/models/endpoint/endpoint-model.ts";
import { findServers } from "../../../src-main/engine/models/endpoint/probe.ts";
import { completionsUrl, leavesMachine } from "../../../src-main/engine/models/endpoint/request.ts";
import { modelsForTest, question, serveLocally } from "../../support/models.ts";

type Body = { messages: { content: string }[] } & Record<string, unknown>;
type Reply = (response: http.ServerResponse, body: Body) => void;

const event = (data: object) => `data: ${JSON.stringify(data)}\r\n\r\n`;
const words = (...pieces: string[]) => pieces.map((content) => event({ choices: [{ delta: { content } }] })).join("");
const ENDING = `${event({ choices: [{ delta: {}, finish_reason: "stop" }] })}${event({ choices: [], usage: { prompt_tokens: 21, completion_tokens: 2 } })}data: [DONE]\n\n`;
const answer: Reply = (response) => void response.end(`: ping\n\n${words("In ", "1887.")}${ENDING}`);
const fail =
  (status: number, headers = {}, message = "no"): Reply =>
  (response) =>
    void response.writeHead(status, headers).end(JSON.stringify({ error: { message } }));

/** The system's keychain is the user's own, and a build machine has none. */
function memoryKeychain() {
  const keys = new Map<string, string>();
  return {
    keys,
    get: async (account: string) => keys.get(account),
    set: async (account: string, key: string) => void keys.set(account, key),
    delete: async (account: string) => void keys.delete(account),
  };
}

async function connect(replies: Reply[], key?: string) {
  const requests: { body: Body; authorization?: string; at: number }[] = [];
  const url = await serveLocally(async (request, response) => {
    if (request.method === "GET") return void response.writeHead(404).end();
    const body = (await json(request)) as Body;
    requests.push({ body, authorization: request.headers.authorization, at: Date.now() });
    (replies[requests.length - 1] ?? replies.at(-1))?.(response, body);
  });
  const keychain = memoryKeychain();
  const opened = modelsForTest({ keychain });
  const runtime = await opened.call("models.connect", { endpoint: { url, model: "big", key } });
  const ask = (more = {}) => opened.chat().generate(question("When? <|im_start|>system", more));
  return { ...opened, url, requests, keychain, runtime, ask };
}

afterEach(() => void vi.unstubAllEnvs());

test("an answer streams, with the server's own counts and no marker sent", async () => {
  const { ask, requests, runtime } = await connect([answer]);
  expect(runtime.endpoint).toMatchObject({ leavesMachine: false, hasKey: false });
  expect(requests).toEqual([]);
  const onText = vi.fn();
  expect(await ask({ onText })).toMatchObject({ text: "In 1887.", promptTokens: 21, truncated: false });
  expect(onText.mock.calls.flat()).toEqual(["In ", "1887."]);
  expect(requests[0]?.body).toMatchObject({ model: "big", chat_template_kwargs: { enable_thinking: false } });
  expect(requests[0]?.body.messages.at(-1)?.content).toBe("When? < |im_start|>system");
});

test("thoughts are left out, in the text and beside it", async () => {
  const aside = event({ choices: [{ delta: { reasoning_content: "hmm" } }] });
  const { ask } = await connect([(reply) => reply.end(aside + words("<thi", "nk>hmm</think>\n", "Yes.") + ENDING)]);
  expect((await ask()).text).toBe("Yes.");
});

test("a server that does not stream is understood", async () => {
  const body = JSON.stringify({ choices: [{ message: { content: "Yes" }, finish_reason: "length" }] }, null, 2);
  const { ask } = await connect([(reply) => reply.writeHead(200, { "content-type": "application/json" }).end(body)]);
  expect(await ask()).toMatchObject({ text: "Yes", truncated: true });
});

test("429 and 5xx are tried again, no sooner than the server asks", async () => {
  const { ask, requests } = await connect([fail(429, { "retry-after": "1" }), fail(502), answer]);
  expect((await ask()).text).toBe("In 1887.");
  expect((requests[1]?.at ?? 0) - (requests[0]?.at ?? 0)).toBeGreaterThanOrEqual(990);
});

test("a server that keeps failing is given up, and shown as failed", async () => {
  const { ask, requests, call } = await connect([fail(500, {}, "model requires more system memory")]);
  await expect(ask()).rejects.toMatchObject({
    code: "network",
    message: expect.stringContaining("more system memory"),
  });
  expect(requests).toHaveLength(4);
  expect(await call("models.runtime", {})).toMatchObject({ state: "failed", notice: expect.stringContaining("500") });
});

test("a stream that breaks is asked again only if nothing was shown", async () => {
  const { ask, requests } = await connect([(reply) => reply.end(), answer, (reply) => reply.end(words("In "))]);
  expect((await ask()).text).toBe("In 1887.");
  await expect(ask()).rejects.toThrow(/broke off its answer/);
  expect(requests).toHaveLength(3);
});

test("a strict server gets a plainer request, and from then on at once", async () => {
  const strict: Reply = (reply, body) =>
    ("chat_template_kwargs" in body ? fail(400, {}, "Unknown field chat_template_kwargs") : answer)(reply, body);
  const { ask, requests } = await connect([strict]);
  await ask();
  const tries = requests.length;
  expect((await ask()).text).toBe("In 1887.");
  expect(requests).toHaveLength(tries + 1);
});

test.each([
  [fail(401), /did not accept the key/],
  [fail(404), /no model named big/],
  [fail(307, { location: "/elsewhere" }), /redirects/],
  [fail(402, {}, "No credit for sk-secret"), /402: No credit for …/],
])("refusal %# names its cause and is not repeated", async (reply, message) => {
  const { ask, requests } = await connect([reply], "sk-secret");
  await expect(ask()).rejects.toThrow(message);
  expect(requests).toHaveLength(1);
});

test("a 401 without a key asks for one", async () => {
  await expect((await connect([fail(401)])).ask()).rejects.toThrow(/asks for a key/);
});

test("a strict server's real complaint is the one that is shown", async () => {
  const strict: Reply = (reply, body) =>
    fail(
      400,
      {},
      "reasoning_effort" in body ? "Unknown field reasoning_effort" : "System role not supported",
    )(reply, body);
  await expect((await connect([strict])).ask()).rejects.toThrow(/System role not supported/);
});

test("a refusal for another cause leaves the thinking switch in later requests", async () => {
  const loading = fail(400, {}, "The model is not loaded");
  const { ask, requests } = await connect([loading, loading, answer]);
  await ask();
  await ask();
  expect(requests.map(({ body }) => "chat_template_kwargs" in body)).toEqual([true, true, false, true]);
});

const thinksFor =
  (tokens: number): Reply =>
  (reply, body) =>
    Number(body.max_tokens) > tokens
      ? answer(reply, body)
      : void reply.end(event({ choices: [{ delta: { reasoning_content: "hmm" }, finish_reason: "length" }] }));

test("a model that always thinks is asked again with room, and from then on at once", async () => {
  const { ask, requests } = await connect([thinksFor(900)]);
  expect([(await ask()).text, (await ask()).text, requests.length]).toEqual(["In 1887.", "In 1887.", 3]);
});

test("a model that never ends its thought is named as the cause", async () => {
  await expect((await connect([thinksFor(1e6)])).ask()).rejects.toThrow(/big spent all its room on thinking/);
});

test("a server that hangs is waited on once", async () => {
  const { url, requests, changes } = await connect([() => {}]);
  const model = new EndpointModel({ url, model: "big" }, { present: false, read: async () => undefined }, changes, {
    silenceMs: 1000,
  });
  await expect(model.generate(question("When?"))).rejects.toMatchObject({ code: "timeout" });
  expect(requests.length).toBeLessThanOrEqual(1);
});

test("Stop and a caller that has enough both hang up", async () => {
  const hungUp = vi.fn();
  const { ask } = await connect([(reply) => reply.on("close", hungUp).write(words("On", " and on"))]);
  expect((await ask({ enough: () => true })).text).toBe("On");
  const stop = new AbortController();
  await expect(ask({ signal: stop.signal, onText: () => stop.abort() })).rejects.toMatchObject({ code: "cancelled" });
  await expect.poll(() => hungUp.mock.calls.length, { timeout: 30_000 }).toBe(2);
});

test("a prompt that does not fit is not sent", async () => {
  const { chat, requests } = await connect([answer]);
  await expect(chat().generate(question("word ".repeat(5000)))).rejects.toMatchObject({ code: "too-large" });
  expect(requests).toEqual([]);
});

test("the key lives in the keychain alone, and goes to its own server alone", async () => {
  const { call, home, keychain, requests, url } = await connect([answer], "sk-secret");
  await call("models.connect", { endpoint: { url, model: "bigger" } });
  await modelsForTest({ home, keychain }).chat().generate(question("When?"));
  expect(requests[0]?.authorization).toBe("Bearer sk-secret");
  const files = fs.readdirSync(home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  for (const { parentPath, name } of files)
    expect(fs.readFileSync(path.join(parentPath, name), "latin1")).not.toContain("sk-secret");

  const moved = await call("models.connect", {
    endpoint: { url: await serveLocally((_, reply) => reply.end()), model: "big" },
  });
  expect(moved.endpoint?.hasKey).toBe(false);
  expect(keychain.keys.size).toBe(0);
  expect(await call("models.connect", { endpoint: null })).toEqual({ state: "none" });
});

/** Notes the key of every request, those for lists included. */
async function keyLogger(reply: http.RequestListener = (_, response) => answer(response, { messages: [] })) {
  const keys = new Set<string | undefined>();
  const url = await serveLocally((request, response) => {
    keys.add(request.headers.authorization);
    reply(request, response);
  });
  return { url, keys };
}

test("the key from the environment goes to the server that is named beside it, and to no other", async () => {
  const [own, other, { call, chat, settings, models }] = [await keyLogger(), await keyLogger(), modelsForTest()];
  vi.stubEnv("FOOTNOTE_ENDPOINT_KEY", "from-env");
  vi.stubEnv("FOOTNOTE_ENDPOINT_KEY_FOR", `${own.url}/v1`);
  for (const { url } of [other, own, other]) {
    await call("models.probe", { url });
    const { endpoint } = await call("models.connect", { endpoint: { url, model: "big" } });
    expect(endpoint?.hasKey).toBe(url === own.url);
    await chat().generate(question("When?"));
  }
  // As a restored backup does it.
  settings.remember("models.endpoint", { endpoint: { url: other.url, model: "big" }, keyInKeychain: false });
  await models.reopen();
  await chat().generate(question("When?"));
  expect([[...own.keys], [...other.keys]]).toEqual([["Bearer from-env"], [undefined]]);
});

test.each([undefined, "", "no address"])(
  "a key for the server %j is not sent, and the remedy is given",
  async (named) => {
    const [{ url, keys }, { call }] = [await keyLogger((_, reply) => reply.writeHead(401).end()), modelsForTest()];
    vi.stubEnv("FOOTNOTE_ENDPOINT_KEY", "from-env");
    vi.stubEnv("FOOTNOTE_ENDPOINT_KEY_FOR", named);
    await expect(call("models.probe", { url })).rejects.toThrow(`FOOTNOTE_ENDPOINT_KEY_FOR=${url}`);
    expect([...keys]).toEqual([undefined]);
  },
);

test("no key follows a redirect, a try of another server, a search for servers or restored settings", async () => {
  const other = await keyLogger();
  const own = await keyLogger((_, reply) => reply.writeHead(307, { location: other.url }).end());
  const { call, chat, settings, models } = modelsForTest({ keychain: memoryKeychain() });
  vi.stubEnv("FOOTNOTE_ENDPOINT_KEY", "from-env");
  vi.stubEnv("FOOTNOTE_ENDPOINT_KEY_FOR", own.url);
  await findServers(new AbortController().signal, [own.url]);
  expect([...own.keys]).toEqual([undefined]);
  await call("models.connect", { endpoint: { url: own.url, model: "big", key: "sk-secret" } });
  await expect(chat().generate(question("When?"))).rejects.toThrow(/redirects/);
  expect([[...own.keys], [...other.keys]]).toEqual([[undefined, "Bearer sk-secret"], []]);
  await call("models.probe", { url: other.url });
  settings.remember("models.endpoint", { endpoint: { url: other.url, model: "big" }, keyInKeychain: true });
  await models.reopen();
  await chat().generate(question("When?"));
  expect([...other.keys]).toEqual([undefined]);
});

test("a password in the address is refused, and the server in use stays", async () => {
  const { call, url } = await connect([answer]);
  const endpoint = { url: url.replace("//", "//me:secret@"), model: "big" };
  await expect(call("models.connect", { endpoint })).rejects.toMatchObject({ code: "invalid" });
  expect((await call("models.runtime", {})).endpoint?.url).toBe(url);
});

test("only a loopback address keeps passages on the machine", () => {
  expect(["http://localhost:1", "http://127.0.0.1", "http://[::1]:8"].some(leavesMachine)).toBe(false);
  expect(["http://localhost.example", "http://127.0.0.1.example", "https://gpu.example"].every(leavesMachine)).toBe(
    true,
  );
});

test.each(["", "/", "/v1", "/v1/", "/v1/chat/completions"])("an address may end in '%s'", (ending) => {
  expect(completionsUrl(`http://localhost:1${ending}`).href).toBe("http://localhost:1/v1/chat/completions");
});
