import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { describe, expect, onTestFinished, test } from "vitest";
import { attach } from "../../../src-main/session/attach.ts";
import { addressFile } from "../../../src-main/session/channel.ts";
import { tryLock } from "../../../src-main/session/folder-lock.ts";
import { openFootnote } from "../../../src-main/session/open-footnote.ts";
import { shareEngine } from "../../../src-main/session/share-engine.ts";
import { TEST_MODELS } from "../../support/assets.ts";
import { openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { LEASE, request, SOON, startServeCommand, stop, withSlowAnswers } from "./support.ts";

async function open(home: string, options = {}) {
  const footnote = await openFootnote({ folders: { home, models: TEST_MODELS }, watch: false, ...options });
  onTestFinished(() => footnote.close());
  return footnote;
}

function isOwned(home: string) {
  const lock = tryLock(home);
  lock?.release();
  return !lock;
}

describe("sharing a data folder", () => {
  test("those that open it together end up with one engine", async () => {
    const home = scratchFolder();
    const all = await Promise.all([open(home), open(home), open(home)]);
    const heard = all.map((footnote) => {
      const topics: string[] = [];
      footnote.call("watch", {}, { onEvent: ({ topic }) => topics.push(topic) }).catch(() => {});
      return topics;
    });
    await all[2].call("settings.update", { theme: "dark" });
    await expect.poll(() => heard.every((topics) => topics.includes("settings")), SOON).toBe(true);
    await expect(all[1].call("tokens.revoke", { id: "none" })).rejects.toMatchObject({ code: "not-found" });
  });

  test("a path too long for a socket still works, and leaves nothing behind", async () => {
    const home = path.join(scratchFolder(), "long".repeat(40));
    const [owner, guest] = [await open(home), await open(home)];
    const { socket } = JSON.parse(fs.readFileSync(addressFile(home), "utf8"));
    expect(await guest.call("settings.get", {})).toEqual(await owner.call("settings.get", {}));
    await owner.close();
    expect([fs.existsSync(socket), isOwned(home)]).toEqual([false, false]);
  });

  test("the channel is closed to a caller that can't read the data folder", async () => {
    const home = scratchFolder();
    await open(home);
    const { socket } = JSON.parse(fs.readFileSync(addressFile(home), "utf8"));
    for (const opening of ['{"kind":"hello","secret":"guess"}', "null", "not json"]) {
      const stranger = net.connect(socket);
      stranger.write(`${opening}\n{"kind":"call","id":1,"name":"settings.get","input":{}}\n`);
      expect(await stranger.toArray()).toEqual([]);
    }
    if (process.platform !== "win32") expect(fs.statSync(addressFile(home)).mode & 0o077).toBe(0);
  });

  test("when the owner is killed, an attached process takes over and its calls go on", async () => {
    const home = scratchFolder();
    const { child } = await startServeCommand(home);
    const app = await open(home, { watch: true });
    const topics = new Set();
    app.call("watch", {}, { onEvent: ({ topic }) => topics.add(topic) }).catch(() => {});
    await app.call("sources.add", { path: scratchFolder({ "lease.md": LEASE }) });
    const syncing = app.call("sync", {});
    await stop(child, "SIGKILL");
    expect(await syncing).toMatchObject({ documents: 1, problems: [] });
    expect(isOwned(home)).toBe(true);
    // Whatever changed while nobody was listening is announced.
    await expect.poll(() => topics.has("chats"), SOON).toBe(true);
  });

  test("writes that are sent as the owner leaves are each made exactly once", async () => {
    const home = scratchFolder();
    const [owner, writer] = [await open(home), await open(home)];
    const names = Array.from({ length: 20 }, (_, at) => `token ${at}`);
    const writes = names.map(async (name, at) => {
      for (let turn = 0; turn < at; turn++) await new Promise(setImmediate);
      await writer.call("tokens.create", { name });
    });
    await writes[0];
    await Promise.all([owner.close(), ...writes]);
    expect((await writer.call("tokens.list", {})).tokens.map(({ name }) => name).sort()).toEqual(names.sort());
  });

  test("a closing owner lets an answer finish, and a guest that leaves cancels its own", async () => {
    const engine = await openTestEngine();
    onTestFinished(() => engine.close());
    const slow = withSlowAnswers(engine);
    const sharing = await shareEngine(slow, engine.home);
    const [patient, leaving] = [await attach(engine.home, () => {}), await attach(engine.home, () => {})];
    const answer = patient.call("ask", { question: "first" });
    await expect.poll(() => slow.begun.length, SOON).toBe(1);
    leaving.call("ask", { question: "second" }).catch(() => {});
    await expect.poll(() => slow.begun.length, SOON).toBe(2);
    const closing = sharing.close(60_000);
    await Promise.all([once(slow.begun[1].signal, "abort"), leaving.close()]);
    await patient.call("settings.get", {});
    slow.begun[0].release();
    expect(await answer).toMatchObject({ found: false });
    await closing;
  });

  test("a folder that can't be opened is not left locked", async () => {
    const home = scratchFolder();
    const database = new DatabaseSync(path.join(home, "footnote.sqlite"));
    database.exec("PRAGMA user_version = 999");
    database.close();
    await expect(open(home)).rejects.toMatchObject({ code: "newer-data" });
    expect(isOwned(home)).toBe(false);
  });
});

test("the app's API follows the settings, even while another process owns the folder", async () => {
  const home = scratchFolder();
  const owner = await open(home);
  const app = await open(home, { apiFromSettings: true });
  expect((await app.call("connections", {})).url).toBeUndefined();

  const taken = net.createServer().listen(0, "127.0.0.1");
  await once(taken, "listening");
  onTestFinished(() => void taken.close());
  await app.call("settings.update", { apiEnabled: true, apiPort: taken.address().port });
  expect((await app.call("connections", {})).obstacle).toMatch(/is in use/);

  await app.call("settings.update", { apiPort: 0 });
  const { url, mcp } = await app.call("connections", {});
  expect(mcp.env.FOOTNOTE_HOME).toBe(home);
  const { token } = await owner.call("tokens.create", { name: "script" });
  expect((await request(url, "GET /health", { token })).status).toBe(200);

  await owner.call("settings.update", { apiEnabled: false });
  await expect.poll(() => request(url, "GET /health").catch((error) => error.code), SOON).toBe("ECONNREFUSED");
});
