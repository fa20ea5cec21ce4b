import fs from "node:fs";
import path from "node:path";
import { createCanvas } from "@napi-rs/canvas";
import { afterAll, describe, expect, test } from "vitest";
import { LARGE_MAILBOX_BYTES } from "../../../src-main/engine/read/large-file.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { openTestLibraries } from "../../support/libraries.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());

const lines = (length: number, line: (at: number) => string) => Array.from({ length }, (_, at) => line(at)).join("\n");
const found = async (library: string, query: string, more = {}) =>
  (await engine.call("search", { library, query, ...more })).results;

test("rows of figures get no vector and rows of prose do, through a restart and a removal", async () => {
  const home = scratchFolder();
  let own = await openTestLibraries({ home });
  const note = (at: number) => (at === 15_000 ? "The customer was furious because her parcel arrived soaked" : "");
  const folder = scratchFolder({
    "orders.csv": `Order,City,Price,Note\n${lines(30_000, (at) => `ORD-${at},Leeds,${at % 977}.50,${note(at)}`)}`,
    "server.log": lines(3000, (at) => `2024-05-01T10:00:00Z request ${at} was served from the cache in ${at % 90} ms`),
    "note.txt": "The gate code is 4471.",
  });
  await own.call("sources.add", { path: folder });
  await own.call("sync", {});
  await own.close();
  own = await openTestLibraries({ home });
  const { passages, embedded } = await own.call("status", {});
  const index = own.inLibrary(undefined, folder).view().index();
  const vectors = await index.nearest(new Float32Array(384).fill(384 ** -0.5), 1000);
  expect([passages > 2500, embedded === passages, vectors.length < 60]).toEqual([true, true, true]);
  const first = async (query: string, mode = "hybrid") => (await own.call("search", { query, mode })).results[0].text;
  expect(await first("angry buyer with a wet package", "semantic")).toContain("furious");
  expect(await first("ORD-23456")).toContain("ORD-23456 |");

  fs.rmSync(path.join(folder, "orders.csv"));
  await own.call("sync", {});
  expect(await first("gate code")).toContain("4471");
  expect(
    fs.readdirSync(path.join(home, "libraries"), { recursive: true }).filter((name) => String(name).includes("rows-")),
  ).toEqual([]);
  await own.close();
});

describe("a mailbox that is read in parts", async () => {
  const library = "Mail";
  const message = (at: number, body: string, padding = "") =>
    `From a@example.org Mon Sep  2 09:00:00 2024\nFrom: Una <a@example.org>\nSubject: Note ${at}\nX-Padding: 1\nContent-Type: multipart/related; boundary=b\n\n--b\nContent-Type: text/plain\n\n${body}\n--b\nContent-Type: image/png\nContent-ID: <p>\n\n${padding}\n--b--\n\n`;
  const [padding, log] = [
    `${"A".repeat(1023)}\n`.repeat(1024),
    lines(300, (at) => `10:00:00 heartbeat ${at} was sent to the monitor as planned, and it was received.\n`),
  ];
  const count = LARGE_MAILBOX_BYTES / padding.length;
  const messages = Array.from({ length: count }, (_, at) => message(at + 1, log, padding));
  const folder = await addFiles(
    engine,
    { "all.mbox": [...messages, message(count + 1, "The kiln is fired on Thursdays.")].join("") },
    library,
  );
  const file = { library, path: path.join(folder, "all.mbox") };

  async function expectLastMessageFound() {
    const [{ text, start, message: number }] = await found(library, "kiln");
    const [match] = (await engine.call("documents.find", { ...file, text: "Note 65", near: start })).matches;
    const { blocks, total } = await engine.call("documents.blocks", { ...file, offset: match.block, limit: 3 });
    expect([number, blocks[0].start, total]).toEqual([count + 1, start, match.block + 3]);
    expect(blocks.map((block) => block.text).join("\n")).toBe(text);
  }

  test("has its last message found, and at the same place in the viewer", expectLastMessageFound);

  test("is answered from, read across its parts, and split anew from what is stored", async () => {
    expect((await engine.call("ask", { library, question: "When is the kiln fired?" })).text).toContain("Thursdays");
    expect((await engine.call("documents.find", { ...file, text: "heartbeat 299 " })).total).toBe(count);
    const { blocks } = await engine.call("documents.blocks", { ...file, offset: 12_000, limit: 1000 });
    for (const [at, { index, start }] of blocks.slice(1).entries())
      expect([index, start]).toEqual([blocks[at].index + 1, blocks[at].start + blocks[at].text.length + 1]);
    await engine.call("libraries.update", { library, chunking: { tokens: 240 } });
    await engine.call("sync", { library });
    await expectLastMessageFound();
  });

  test("is refused at once past its limit", async () => {
    const huge = path.join(scratchFolder({ "huge.mbox": message(1, "Hello") }), "huge.mbox");
    fs.truncateSync(huge, 21 * 2 ** 30);
    await engine.call("sources.add", { library: "Huge", path: huge });
    expect((await engine.call("sync", { library: "Huge" })).problems).toMatchObject([
      { code: "too-large", message: expect.stringContaining("20,480 MB") },
    ]);
  });
});

test("a photo without text is listed so, and is no problem", async () => {
  const canvas = createCanvas(300, 200);
  canvas.getContext("2d").fillRect(0, 0, 300, 90);
  await addFiles(engine, { "sea.jpg": canvas.toBuffer("image/jpeg"), "nothing.jpg": "" }, "Photos");
  const { files } = await engine.call("files.list", { library: "Photos" });
  expect(files.map(({ state, problem }) => [state, problem?.code])).toEqual([
    ["problem", "empty"],
    ["no-text", undefined],
  ]);
  expect((await engine.call("status", { library: "Photos" })).problems).toBe(1);
});

test("a source's .gitignore files are honoured, followed as they change, and can be switched off", async () => {
  const library = "Code";
  const folder = await addFiles(
    engine,
    {
      ".gitignore": "dist/\n*.log\n",
      "a.md": "A",
      "dist/b.js": "B",
      "c.log": "C",
      "src/.gitignore": "!keep.log\n/gen.ts",
      "src/keep.log": "D",
      "src/gen.ts": "E",
    },
    library,
  );
  const listed = async () => {
    await engine.call("sync", { library });
    return (await engine.call("files.list", { library })).files.map((file) => path.basename(file.path));
  };
  expect(await listed()).toEqual(["a.md", "keep.log"]);
  fs.writeFileSync(path.join(folder, ".gitignore"), "dist/\n");
  expect(await listed()).toEqual(["a.md", "c.log", "keep.log"]);
  await engine.call("sources.add", { library, path: folder, gitignore: false });
  expect(await engine.call("sources.add", { library, path: folder })).toMatchObject({ gitignore: false });
  expect(await listed()).toHaveLength(5);
});
