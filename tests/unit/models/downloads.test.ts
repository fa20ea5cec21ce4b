import { createHash } from "node:crypto";
import fs from "node:fs";
import type http from "node:http";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { type ChatEntry, readCatalogue } from "../../../src-main/engine/models/catalogue.ts";
import { modelsForTest, serveLocally } from "../../support/models.ts";

const WEIGHTS = Buffer.concat([Buffer.from("GGUF"), Buffer.from(Array.from({ length: 200_000 }, (_, i) => i % 251))]);
const SHA256 = createHash("sha256").update(WEIGHTS).digest("hex");
const HALF = 100_000;
const ID = { id: "tiny" };
const TINY: ChatEntry = {
  ...{ id: "tiny", role: "chat", name: "Tiny", description: "", licence: "MIT", repo: "a/b", revision: "abc" },
  ...{ bytes: WEIGHTS.length, memoryGb: 1, files: [{ path: "tiny.gguf", bytes: WEIGHTS.length, sha256: SHA256 }] },
};

type Reply = (request: http.IncomingMessage, response: http.ServerResponse) => void;

const whole: Reply = (request, response) => {
  const from = Number(request.headers.range?.match(/\d+/)?.[0] ?? 0);
  response.writeHead(from === 0 ? 200 : from < WEIGHTS.length ? 206 : 416).end(WEIGHTS.subarray(from));
};
const stall: Reply = (_, response) => void response.write(WEIGHTS.subarray(0, HALF));
const status =
  (code: number): Reply =>
  (_, response) =>
    void response.writeHead(code).end();

/** A hub that gives these replies in turn, and then the last one again. */
async function setUp(replies: Reply[], entry = TINY) {
  const requests: http.IncomingMessage[] = [];
  const url = await serveLocally((request, response) => {
    requests.push(request);
    (replies[requests.length - 1] ?? replies.at(-1))?.(request, response);
  });
  vi.stubEnv("HF_ENDPOINT", url);
  const opened = modelsForTest({ catalogue: [entry, ...readCatalogue()] });
  const file = path.join(opened.folders.models, "tiny", "tiny.gguf");
  const listed = async () => (await opened.call("models.list", {})).models.find(({ id }) => id === "tiny");
  const leavePart = (bytes: Buffer) => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(`${file}.part`, bytes);
  };
  return { ...opened, requests, file, listed, leavePart };
}

afterEach(() => void vi.unstubAllEnvs());

test("a download reports progress, sends no token, and becomes the chat model", async () => {
  vi.stubEnv("HF_TOKEN", "hf_secret");
  const { call, requests, file, models } = await setUp([whole]);
  const emit = vi.fn();
  expect(await call("models.download", ID, { emit })).toMatchObject({ installed: true, active: true });
  expect(emit).toHaveBeenLastCalledWith({ type: "progress", label: "Tiny", done: TINY.bytes, total: TINY.bytes });
  expect(fs.readFileSync(file).equals(WEIGHTS)).toBe(true);
  expect(requests.map(({ url }) => url)).toEqual(["/a/b/resolve/abc/tiny.gguf"]);
  expect(JSON.stringify(requests[0]?.headers)).not.toContain("hf_secret");

  await call("models.remove", ID);
  expect(fs.existsSync(path.dirname(file))).toBe(false);
  expect(models.chatModel()).toBeUndefined();
});

test("a cancelled download keeps what came, and resumes from there", async () => {
  const { call, requests, file, listed } = await setUp([stall, whole]);
  const stopped = expect(call("models.download", ID)).rejects.toMatchObject({ name: "AbortError" });
  await expect.poll(listed, { timeout: 30_000 }).toMatchObject({ downloading: true, downloaded: HALF });
  await call("models.cancel", ID);
  await stopped;
  expect(await listed()).toMatchObject({ installed: false, downloading: false, downloaded: HALF });

  await call("models.download", ID);
  expect(requests[1]?.headers.range).toBe(`bytes=${HALF}-`);
  expect(fs.readFileSync(file).equals(WEIGHTS)).toBe(true);
});

test("two callers share a download, and one may leave", async () => {
  const { call, requests } = await setUp([whole]);
  const leaving = new AbortController();
  const first = call("models.download", ID, { signal: leaving.signal });
  const second = call("models.download", ID);
  leaving.abort();
  await expect(first).rejects.toMatchObject({ code: "cancelled" });
  expect(await second).toMatchObject({ installed: true });
  expect(requests).toHaveLength(1);
});

test("two apps that share a model folder may fetch one file at once", async () => {
  let finishFirst = () => {};
  const slow: Reply = (request, response) => {
    stall(request, response);
    finishFirst = () => response.end(WEIGHTS.subarray(HALF));
  };
  const { call, file, home, listed } = await setUp([slow, whole]);
  const first = call("models.download", ID);
  await expect.poll(listed, { timeout: 30_000 }).toMatchObject({ downloaded: HALF });
  await modelsForTest({ home, catalogue: [TINY, ...readCatalogue()] }).call("models.download", ID);
  finishFirst();
  await first;
  expect(fs.readFileSync(file).equals(WEIGHTS)).toBe(true);
});

test("a broken connection and a busy server are waited out", async () => {
  const broken: Reply = (request, response) => void response.write(WEIGHTS.subarray(0, HALF), () => request.destroy());
  const { call, file } = await setUp([broken, status(503), whole]);
  await call("models.download", ID);
  expect(fs.readFileSync(file).equals(WEIGHTS)).toBe(true);
});

test.each([
  ["the server cannot resume", HALF, ((_, response) => void response.end(WEIGHTS)) as Reply],
  ["all of it had come", WEIGHTS.length, whole],
])("a partial file is finished when %s", async (_, bytes, reply) => {
  const { call, file, leavePart } = await setUp([reply]);
  leavePart(WEIGHTS.subarray(0, bytes));
  await call("models.download", ID);
  expect(fs.readFileSync(file).equals(WEIGHTS)).toBe(true);
});

test("a file with the wrong hash is deleted, and the next try starts afresh", async () => {
  const { call, file, leavePart } = await setUp([whole]);
  leavePart(Buffer.alloc(HALF));
  await expect(call("models.download", ID)).rejects.toMatchObject({ code: "damaged" });
  expect(fs.readdirSync(path.dirname(file))).toEqual([]);
  expect(await call("models.download", ID)).toMatchObject({ installed: true });
});

test("a file with no pinned hash is held to the one that the hub announces", async () => {
  const redirect =
    (hash: string): Reply =>
    (_, response) =>
      void response.writeHead(302, { location: "/blob", "x-linked-etag": `"${hash}"` }).end();
  const replies = [redirect("0".repeat(64)), whole, redirect(SHA256), whole];
  const { call } = await setUp(replies, { ...TINY, files: [{ path: "tiny.gguf" }] });
  await expect(call("models.download", ID)).rejects.toMatchObject({ code: "damaged" });
  expect(await call("models.download", ID)).toMatchObject({ installed: true });
});

test("a mirror without the pinned revision is asked for its main branch", async () => {
  const { call, requests } = await setUp([status(404), whole]);
  await call("models.download", ID);
  expect(requests[1]?.url).toBe("/a/b/resolve/main/tiny.gguf");
});

test("a model that is gone from the hub, or too large for the disk, is refused", async () => {
  const gone = await setUp([status(404)]);
  await expect(gone.call("models.download", ID)).rejects.toThrow(/does not offer this model/);
  const huge = await setUp([whole], { ...TINY, bytes: 1e17 });
  await expect(huge.call("models.download", ID)).rejects.toMatchObject({ code: "disk-full" });
  expect(huge.requests).toEqual([]);
});
