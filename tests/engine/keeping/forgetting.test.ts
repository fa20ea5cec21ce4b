import fs from "node:fs";
import path from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { expect, onTestFinished, test, vi } from "vitest";
import { PassageStore } from "../../../src-main/engine/library/store/passage-store.ts";
import { listCopies } from "../../../src-main/engine/storage/copies.ts";
import { addFiles } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { serveLocally } from "../../support/models.ts";
import { filesHolding } from "../../support/on-disk.ts";
import { FILES, useScriptedModel } from "../answer/support.ts";
import { chatWith, engineFor } from "./support.ts";

const SECRET = "quokkaberry";
const QUESTION = "What is the password of the vault?";
const SAYING = `The password of the vault is ${SECRET}.`;
/** So many that compaction would not think one file's rows worth rewriting. */
const OTHERS = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`note ${at}.md`, `Shelf ${at} is full.`]));
const PATIENT = { timeout: 30_000 };

async function withVault(more = {}) {
  const engine = await engineFor();
  const folder = await addFiles(engine, { ...FILES, "vault.md": SAYING, ...more });
  return { engine, folder, vault: path.join(folder, "vault.md") };
}

function fakeTimers() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}

test("Forget fails whole where a path matches nothing, sees through links, and names copies", async () => {
  const { engine, folder, vault } = await withVault({ "old/safe.txt": SAYING });
  await engine.call("libraries.create", { name: "Other" });
  for (const request of [{ paths: [vault, `${vault}x`] }, { library: "Other", paths: [vault] }])
    await expect(engine.call("files.forget", request)).rejects.toMatchObject({ code: "not-found" });
  expect((await engine.call("files.removed", {})).paths).toEqual([]);

  const [link, copies] = [path.join(scratchFolder(), "link"), [path.join(folder, "old", "safe.txt")]];
  fs.symlinkSync(folder, link, "junction");
  const paths = [path.join(link, "vault.md")];
  expect(await engine.call("files.duplicates", { paths })).toEqual({ paths: copies });
  expect(await engine.call("files.forget", { paths })).toMatchObject({ copies });
  expect((await engine.call("files.removed", {})).paths).toEqual([vault]);
  expect(await engine.call("files.forget", { paths, copies: true })).toMatchObject({ copies: [] });
  expect(filesHolding(engine.home, SECRET)).toEqual([]);
});

test("a Forget that was cut short is finished at the next start", async () => {
  const { engine, vault } = await withVault(OTHERS);
  const upload = await engine.call("files.upload", { name: "more", text: `More ${SECRET}.` });
  await engine.call("sync", {});
  await chatWith(engine, QUESTION);
  // The data folder as a kill would leave it, just before the first file is deleted.
  const [killed, rm] = [scratchFolder(), fs.promises.rm];
  const spy = vi.spyOn(fs.promises, "rm").mockImplementation((file, options) => {
    if (file === upload.path) fs.cpSync(engine.home, killed, { recursive: true });
    return rm(file, options);
  });
  await engine.call("files.forget", { paths: [vault, upload.path] }).finally(() => spy.mockRestore());
  expect(filesHolding(killed, SECRET).join()).toMatch(/^(?=.*uploads)(?=.*index-)/);
  await (await engineFor({ home: killed })).close();
  expect(filesHolding(killed, SECRET)).toEqual([]);
});

test.each(["deleted", "forgotten"])(
  "an answer that is being written when its file is %s keeps none of it",
  async (how) => {
    const { engine, vault } = await withVault();
    const { id } = await engine.call("chats.create", {});
    const url = await serveLocally(async (request, response) => {
      const body = Buffer.concat(await request.toArray()).toString();
      if (request.method === "GET" || body.includes("response_format")) return void response.writeHead(400).end();
      const event = (choice: object) => `data: ${JSON.stringify({ choices: [choice] })}\n\n`;
      response.write(event({ delta: { content: SAYING } }));
      if (how === "deleted") fs.rmSync(vault, { force: true });
      await (how === "deleted" ? engine.call("sync", {}) : engine.call("files.forget", { paths: [vault] }));
      response.end(`${event({ delta: {}, finish_reason: "stop" })}data: [DONE]\n\n`);
    });
    await engine.call("models.connect", { endpoint: { url, model: "scripted", contextTokens: 16_384 } });
    const answer = await engine.call("ask", { question: QUESTION, chatId: how === "deleted" ? undefined : id });
    expect(answer.text).toContain(SECRET);
    expect(filesHolding(engine.home, SECRET).filter((file) => how !== "deleted" || !file.includes("index-"))).toEqual(
      [],
    );
    expect((await engine.call("chats.get", { id })).exchanges).toHaveLength(how === "deleted" ? 0 : 1);
  },
);

test("Forget reaches later answers that repeat the text from a chat or a caller's history", async () => {
  const { engine, folder, vault } = await withVault();
  const prompts = await useScriptedModel(engine, SAYING);
  const chat = await chatWith(engine, QUESTION);
  prompts.script.reply = `The rent is 900 euros a month. As I said, the word for the rent is ${SECRET}.\n\n\`\`\`\n${SECRET}\n\`\`\``;
  const later = { question: "How much is the rent?", filter: { paths: [path.join(folder, "lease.md")] } };
  const history = [{ role: "assistant" as const, text: SAYING }];
  for (const where of [{ chatId: chat.id }, { history }])
    expect((await engine.call("ask", { ...later, ...where })).text).toContain(SECRET);
  await engine.call("files.forget", { paths: [vault] });
  expect(filesHolding(engine.home, SECRET)).toEqual([]);
  expect((await chat.exchanges())[1]?.answer.text).toMatch(/^The rent is 900 euros a month\. \*\(Forgotten\.\)\*$/);
});

test("SQLite's log is emptied once its reader has gone, and until then Forget says so", async () => {
  const { engine, vault } = await withVault();
  await chatWith(engine, QUESTION);
  const reader = new DatabaseSync(path.join(engine.home, "footnote.sqlite"), { readOnly: true });
  reader.exec("BEGIN; SELECT count(*) FROM exchanges");
  fakeTimers();
  expect((await engine.call("files.forget", { paths: [vault] })).unfinished).toMatch(/log/);
  reader.close();
  await vi.advanceTimersByTimeAsync(20_000);
  vi.useRealTimers();
  await expect.poll(() => filesHolding(engine.home, SECRET), PATIENT).toEqual([]);
});

test("the recovery copies stay until a new one is written, which the next start sees to", async () => {
  const { engine: first, vault } = await withVault();
  await chatWith(first, QUESTION);
  await first.close();
  const [engine, before] = [await engineFor({ home: first.home }), listCopies(first.home)];
  // A folder of the draft's name makes the new copy fail.
  const draft = path.join(engine.home, "copies", "draft");
  fs.mkdirSync(draft);
  expect((await engine.call("files.forget", { paths: [vault] })).unfinished).toMatch(/recovery copies/);
  await engine.close();
  expect(listCopies(engine.home)).toEqual(before);
  fs.rmdirSync(draft);
  await engineFor({ home: first.home });
  await expect.poll(() => filesHolding(engine.home, SECRET), PATIENT).toEqual([]);
});

test.each(["within the hour", "at the next start"])(
  "a deleted file's text leaves the index's files %s",
  async (when) => {
    if (when === "within the hour") fakeTimers();
    const { engine, vault } = await withVault(OTHERS);
    const rewrites = vi.spyOn(PassageStore.prototype, "rewritePassages");
    onTestFinished(() => rewrites.mockRestore());
    fs.rmSync(vault);
    await engine.call("sync", {});
    expect(filesHolding(engine.home, SECRET).join()).toContain("index-");
    expect(rewrites).not.toHaveBeenCalled();
    if (when === "within the hour") await vi.advanceTimersByTimeAsync(55 * 60_000);
    await engine.close();
    if (when === "at the next start") await (await engineFor({ home: engine.home })).close();
    expect(filesHolding(engine.home, SECRET)).toEqual([]);
  },
);
