import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { text as textOf } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createHttpClient } from "../../../src-main/client/index.ts";
import { CONTENT_SECURITY_POLICY } from "../../../src-shared/content-security-policy.ts";
import { Answer } from "../../../src-shared/contract/answer.ts";
import { contract } from "../../../src-shared/contract/index.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { LEASE, NOTICE_QUESTION, OWNER_TOKEN, post, request, SOON, serve, withSlowAnswers } from "./support.ts";

let engine;
let lease: string;
beforeAll(async () => {
  engine = await openTestEngine();
  lease = path.join(await addFiles(engine, { "lease.md": LEASE }), "lease.md");
});
afterAll(() => engine.close());

const newToken = async (rights = {}) => engine.call("tokens.create", { name: "test", ...rights });

describe("routes", () => {
  test("a source is accepted at once, and can be searched when the status is idle", async () => {
    const { url } = await serve(engine);
    const folder = scratchFolder({ "bees.txt": "Bees swarm in May." });
    expect((await request(url, "POST /v1/sources", { body: { path: folder, library: "Bees & co" } })).status).toBe(202);
    const status = async () => (await request(url, "GET /v1/status?library=Bees+%26+co")).json;
    await expect.poll(status, SOON).toMatchObject({ documents: 1, embedded: 1, idle: true });
    const { json } = await request(url, "POST /v1/search?library=Bees+%26+co", { body: { query: "swarm" } });
    expect(contract.search.output.parse(json).results[0].path).toBe(path.join(folder, "bees.txt"));
    expect(json.timings.total).toBeGreaterThan(0);
  });

  test("an answer streams as steps, sources, tokens, sentences, done", async () => {
    const { url } = await serve(engine);
    const { text } = await request(url, "POST /v1/ask", { body: { question: NOTICE_QUESTION, stream: true } });
    const names = [...text.matchAll(/^event: (\w+)/gm)].map(([, name]) => name);
    expect([...new Set(names)]).toEqual(["step", "sources", "token", "sentence", "done"]);
    const answer = JSON.parse(text.match(/^event: done\ndata: (.*)/m)[1]);
    expect(answer.sentences[0].citations[0]).toMatchObject({ path: lease, quote: expect.stringContaining("sixty") });
  });

  test("the typed client gives what the engine gives, events and failures included", async () => {
    const client = (await serve(engine)).clientFor();
    expect(await client.call("stats", {})).toEqual(await engine.call("stats", {}));
    const events = [];
    const answer = await client.call("ask", { question: NOTICE_QUESTION }, { onEvent: (event) => events.push(event) });
    for (const event of events) contract.ask.events.parse(event);
    expect(events.map((event) => (event.type === "token" ? event.text : "")).join("")).toBe(answer.text);
    await expect(client.call("ask", { question: "x", library: "none" })).rejects.toMatchObject({ code: "not-found" });
  });

  test("a file is uploaded from a form, with its tags and metadata", async () => {
    const { url, clientFor } = await serve(engine);
    await engine.call("libraries.create", { name: "Uploads" });
    const body = new FormData();
    body.set("file", new Blob(["Owls hunt at night."]), "hiboux été.txt");
    body.set("tags", "birds");
    body.set("metadata", '{"author":"Ada"}');
    const headers = { authorization: `Bearer ${OWNER_TOKEN}` };
    expect((await fetch(`${url}/v1/files/upload?library=Uploads`, { method: "POST", headers, body })).status).toBe(202);
    await engine.call("sync", { library: "Uploads" });
    expect((await clientFor().call("files.list", { library: "Uploads" })).files).toMatchObject([
      { path: expect.stringContaining("hiboux été.txt"), state: "ready", tags: ["birds"], metadata: { author: "Ada" } },
    ]);
  });

  test.each([
    ["POST /v1/search", "{not json", 400, "invalid"],
    ["POST /v1/search", "[]", 400, "invalid"],
    ["POST /v1/search", { query: 7 }, 400, "invalid"],
    ["POST /v1/ask", { question: " ", stream: true }, 400, "invalid"],
    ["GET /v1/status?library=none", undefined, 404, "not-found"],
    ["GET /v1/search", undefined, 405, "invalid"],
    ["GET //nothing/%zz", undefined, 404, "not-found"],
  ])("%s with %j fails in the one shape", async (route, body, status, code) => {
    const reply = await request((await serve(engine)).url, route, { body });
    expect(reply).toMatchObject({ status, json: { error: { code, message: expect.any(String) } } });
  });

  test.each([
    ['JSON format: { "title": "your concise title here" }', { title: "How much notice?" }],
    ['JSON format: { "tags": ["tag1"] }', { tags: [] }],
    ['JSON format: { "follow_ups": ["Question 1?"] }', { follow_ups: [] }],
  ])("a chat app's request for %s runs no answer", async (output, expected) => {
    const slow = withSlowAnswers(engine);
    const content = `### Task:\nLabel this chat.\n${output}\n<chat_history>\nUSER: How much notice?\nASSISTANT: Sixty days.\n</chat_history>`;
    const body = { model: "Default", messages: [{ role: "user", content }] };
    const { url } = await serve(slow);
    const { json } = await request(url, "POST /v1/chat/completions", { body });
    expect([JSON.parse(json.choices[0].message.content), slow.begun]).toEqual([expected, []]);
    const footnote = { text: json.choices[0].message.content, method: "reply", sentences: [], sources: [] };
    expect(Answer.parse(json.footnote)).toMatchObject(footnote);
    const { text } = await request(url, "POST /v1/chat/completions", { body: { ...body, stream: true } });
    expect(JSON.parse(/^data: (.*"stop".*)$/m.exec(text)?.[1] ?? "{}").footnote).toMatchObject(footnote);
  });

  test("the interface is served under its policy, and nothing beside it", async () => {
    const folder = scratchFolder({ "site/index.html": "<p>hello", "site/assets/a.js": "1", "secret.js": "2" });
    const { url } = await serve(engine, { interfaceFolder: path.join(folder, "site") });
    const page = await request(url, "GET /", { token: "" });
    expect(page).toMatchObject({ text: "<p>hello", headers: { "content-security-policy": CONTENT_SECURITY_POLICY } });
    expect((await request(url, "GET /assets/a.js", { token: "" })).text).toBe("1");
    for (const escaping of ["/../secret.js", "/%2e%2e/secret.js", "/assets/..%2f..%2fsecret.js", "/..\\secret.js"]) {
      expect((await request(url, `GET ${escaping}`)).status).toBe(404);
    }
  });
});

describe("limits", () => {
  test("a body over the limit gets 413, whether or not it states its length", async () => {
    const { url } = await serve(engine, { limits: { bodyBytes: 1000 } });
    const body = { query: "x".repeat(500_000) };
    for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
      const reply = await request(url, "POST /v1/search", { body, headers });
      expect(reply).toMatchObject({ status: 413, json: { error: { code: "too-large" } } });
    }
    expect((await request(url, "POST /v1/search", { body: { query: "rent" } })).status).toBe(200);
  });

  test("a client that sends all of a 5 MB body before it reads still gets the 413", async () => {
    const { port } = new URL((await serve(engine)).url);
    const socket = net.connect(Number(port), "127.0.0.1").pause();
    const head = `POST /v1/search HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer ${OWNER_TOKEN}\r\nConnection: close\r\nContent-Type: application/json\r\nContent-Length: 5000000\r\n\r\n`;
    for (const piece of [head, ...Array(50).fill("x".repeat(100_000))]) {
      await promisify(socket.write.bind(socket))(piece);
      await sleep(2);
    }
    expect(await textOf(socket)).toMatch(/^HTTP.1.1 413/);
  });

  test("a token past its rate gets 429; other tokens and the owner's go on", async () => {
    const { url } = await serve(engine, { limits: { burst: 3, requestsPerSecond: 0.001 } });
    const statuses = async (token: string) => {
      const replies = [];
      for (let sent = 0; sent < 4; sent++) replies.push(await request(url, "GET /health", { token }));
      return replies.map(({ status, headers }) => (headers["retry-after"] ? `${status}, retry` : status));
    };
    expect(await statuses((await newToken()).token)).toEqual([200, 200, 200, "429, retry"]);
    expect(await statuses((await newToken()).token)).toEqual([200, 200, 200, "429, retry"]);
    expect(await statuses(OWNER_TOKEN)).toEqual([200, 200, 200, 200]);
  });

  test("a full line of questions refuses its own token only, and tokens take turns", async () => {
    const slow = withSlowAnswers(engine);
    const { url } = await serve(slow, {
      limits: { runningQuestions: 1, waitingQuestionsPerToken: 2, heartbeatMs: 10 },
    });
    const { token } = await newToken();
    // A stream opens with its first heartbeat, by when the question is in the line.
    const ask = (question: string, options?: object) => post(url, "/v1/ask", { question, stream: true }, options);
    const accepted = [await ask("a1"), await ask("a2"), await ask("a3")];
    expect((await ask("a4")).status).toBe(429);
    accepted.push(await ask("b1", { token }));
    for (let turn = 0; turn < 4; turn++) {
      await expect.poll(() => slow.begun.length, SOON).toBe(turn + 1);
      slow.begun[turn].release();
    }
    expect(slow.begun.map(({ question }) => question)).toEqual(["a1", "a2", "b1", "a3"]);
    for (const response of accepted) expect(await response.text()).toMatch(/^: heartbeat\n\n.*event: done/s);
  });

  test.each([
    ["/v1/ask", { question: "q" }],
    ["/v1/ask", { question: "q", stream: true }],
    ["/v1/chat/completions", { model: "Default", messages: [{ role: "user", content: "q" }], stream: true }],
  ])("a client that leaves %s %j stops its answer", async (route, body) => {
    const slow = withSlowAnswers(engine);
    const leaving = new AbortController();
    post((await serve(slow)).url, route, body, { signal: leaving.signal }).catch(() => {});
    await expect.poll(() => slow.begun.length, SOON).toBe(1);
    leaving.abort();
    await expect.poll(() => slow.begun[0].signal.aborted, SOON).toBe(true);
  });
});

describe("tokens", () => {
  test("a one-time link works once", async () => {
    const link = (await serve(engine)).oneTimeLink("/#token=secret");
    expect((await fetch(link, { redirect: "manual" })).headers.get("location")).toBe("/#token=secret");
    expect((await fetch(link, { redirect: "manual" })).status).toBe(401);
  });

  test("a new one can change nothing, unless that is asked for", async () => {
    const { url, clientFor } = await serve(engine);
    const tokenFor = async (body: object) => (await request(url, "POST /v1/tokens", { body })).json.token;
    const reader = clientFor(await tokenFor({ name: "reader" }));
    await expect(reader.call("chats.create", {})).rejects.toMatchObject({ code: "forbidden" });
    const writer = clientFor(await tokenFor({ name: "writer", readOnly: false }));
    expect(await writer.call("chats.create", { title: "Mine" })).toMatchObject({ title: "Mine" });
  });

  test("only a hash is kept", async () => {
    const { token } = await newToken();
    expect(JSON.stringify(await engine.call("tokens.list", {}))).not.toContain(token);
    const databaseFiles = fs.readdirSync(engine.home).filter((name) => name.startsWith("footnote.sqlite"));
    expect(databaseFiles.filter((name) => fs.readFileSync(path.join(engine.home, name)).includes(token))).toEqual([]);
  });

  test("revoking one refuses it at once, and ends its streams", async () => {
    const slow = withSlowAnswers(engine);
    const { url } = await serve(slow);
    const { id, token } = await newToken({ readOnly: false });
    const client = createHttpClient({ url, token });
    const open = Promise.allSettled([client.call("watch", {}), client.call("ask", { question: "q" })]);
    await expect.poll(() => slow.begun.length, SOON).toBe(1);
    await engine.call("tokens.revoke", { id });
    await expect(client.call("status", {})).rejects.toMatchObject({ code: "unauthorized" });
    expect(await open).toMatchObject(Array(2).fill({ reason: { code: "unauthorized" } }));
  });

  test("one that is held to a library follows its rename, and dies with it", async () => {
    await engine.call("libraries.create", { name: "Before" });
    const client = (await serve(engine)).clientFor((await newToken({ library: "before" })).token);
    await engine.call("libraries.update", { library: "Before", name: "After" });
    await engine.call("libraries.create", { name: "Before" });
    expect((await client.call("libraries.list", {})).libraries).toMatchObject([{ name: "After" }]);
    await expect(client.call("status", { library: "Before" })).rejects.toMatchObject({ code: "forbidden" });
    await engine.call("libraries.remove", { library: "After" });
    await engine.call("libraries.create", { name: "After" });
    await expect(client.call("status", {})).rejects.toMatchObject({ code: "unauthorized" });
  });

  test("a read-only one can ask, but not into a chat", async () => {
    const client = (await serve(engine)).clientFor((await newToken({ readOnly: true })).token);
    const { id } = await engine.call("chats.create", {});
    expect((await client.call("ask", { question: NOTICE_QUESTION })).found).toBe(true);
    await expect(client.call("ask", { question: "q", chatId: id })).rejects.toMatchObject({ code: "forbidden" });
    expect((await engine.call("chats.get", { id })).exchanges).toEqual([]);
  });
});
