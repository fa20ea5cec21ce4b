import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { expect, onTestFinished, test } from "vitest";
import { isSound } from "../../../src-main/engine/storage/check.ts";
import { listCopies } from "../../../src-main/engine/storage/copies.ts";
import { openFootnote } from "../../../src-main/session/open-footnote.ts";
import { recover } from "../../../src-main/session/recover.ts";
import { TEST_MODELS } from "../../support/assets.ts";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { FILES, RENT } from "../answer/support.ts";
import { chatWith, engineFor } from "./support.ts";

const PAGE = 4096;
const databaseIn = (home: string) => path.join(home, "footnote.sqlite");

function zeroPageOf(home: string, table: string) {
  const database = new DatabaseSync(databaseIn(home));
  database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
  const page = Number(database.prepare("SELECT rootpage FROM sqlite_schema WHERE name = ?").get(table)?.rootpage);
  database.close();
  // In another process, since closing a file here would free this one's locks on it.
  const script = `fs.writeSync(fs.openSync(process.argv[1], "r+"), Buffer.alloc(${PAGE}), 0, ${PAGE}, ${(page - 1) * PAGE})`;
  spawnSync(process.execPath, ["-e", script, databaseIn(home)]);
}

async function usedFolder() {
  const engine = await engineFor();
  await addFiles(engine, FILES);
  const chat = await chatWith(engine, "How much is the rent?");
  return { engine, chat, home: engine.home };
}

test.each([
  ["a zeroed page", (home: string) => zeroPageOf(home, "exchanges")],
  ["no bytes", (home: string) => fs.truncateSync(databaseIn(home))],
  ["no file", (home: string) => fs.rmSync(databaseIn(home))],
])("a database with %s is refused, and its last good copy takes its place", async (_, damage) => {
  const { engine, chat, home } = await usedFolder();
  await engine.close();
  damage(home);
  await expect(openTestEngine({ home })).rejects.toMatchObject({
    code: "damaged",
    message: expect.stringMatching(/`footnote recover` goes back to the copy from/),
  });
  const { aside } = await recover(home, { empty: false });
  expect(aside.startsWith(home)).toBe(true);
  const again = await engineFor({ home });
  await again.call("sync", {});
  expect((await again.call("chats.get", { id: chat.id })).exchanges).toHaveLength(1);
  expect((await again.call("ask", { question: "How much is the rent?" })).text).toContain(RENT);
});

test("a damaged copy is passed over, a fresh start loses no upload, and a sound database is left alone", async () => {
  const { engine, home } = await usedFolder();
  await engine.close();
  await expect(recover(home, { empty: true })).rejects.toMatchObject({ code: "conflict" });
  for (const name of ["a", "b", "c", "d"]) {
    const next = await engineFor({ home });
    await next.call("files.upload", { name, text: "Kept." });
    await next.close();
  }
  const [newest, older, ...more] = listCopies(home);
  expect(more).toHaveLength(1);
  for (const file of [databaseIn(home), newest?.file ?? ""]) fs.truncateSync(file, 3 * PAGE);
  expect((await recover(home, { empty: false })).copy).toEqual(older);
  fs.truncateSync(databaseIn(home));
  const { aside } = await recover(home, { empty: true });
  expect(
    fs.readdirSync(aside, { recursive: true }).filter((name) => /uploads.[a-d]\.txt$/.test(`${name}`)),
  ).toHaveLength(4);
  expect(await (await engineFor({ home })).call("status", {})).toMatchObject({ documents: 0 });
});

test("a damaged database replaces neither a good backup nor the good copies", async () => {
  const { engine, home } = await usedFolder();
  const backup = path.join(scratchFolder(), "b.fnb");
  await engine.call("backup.create", { path: backup });
  await engine.close();
  const [good, copies] = [fs.readFileSync(backup), listCopies(home)];
  const again = await engineFor({ home });
  zeroPageOf(home, "exchanges");
  await expect(again.call("backup.create", { path: backup, overwrite: true })).rejects.toMatchObject({
    code: "damaged",
  });
  await again.call("settings.update", { theme: "dark" });
  await again.close();
  expect([fs.readFileSync(backup).equals(good), listCopies(home), fs.readdirSync(path.dirname(backup))]).toEqual([
    true,
    copies,
    ["b.fnb"],
  ]);
});

test("the end of a long answer, zeroed, is noticed in a large database too", async () => {
  const { engine, home } = await usedFolder();
  await engine.close();
  const database = new DatabaseSync(databaseIn(home));
  database.prepare("UPDATE traces SET trace = json_quote(?)").run(`${"x".repeat(20e6)}THE END`);
  database.close();
  expect(await isSound(databaseIn(home))).toBe(true);
  const bytes = fs.readFileSync(databaseIn(home));
  const end = bytes.indexOf("THE END");
  fs.writeFileSync(databaseIn(home), bytes.fill(0, end, end + 7));
  await expect(openTestEngine({ home })).rejects.toMatchObject({ code: "damaged" });
});

test("on a full disk a new process searches, answers and backs up, and says what was not saved", async ({ skip }) => {
  const disk = scratchFolder();
  skip(
    spawnSync("mount", ["-t", "tmpfs", "-o", "size=8m", "none", disk]).status !== 0,
    "It takes the right to mount a disk.",
  );
  onTestFinished(() => void spawnSync("umount", ["--lazy", disk]));
  const home = path.join(disk, "home");
  const first = await engineFor({ home });
  await addFiles(first, FILES);
  const chat = await chatWith(first, "How much is the rent?");
  await first.close();
  expect(() => fs.writeFileSync(path.join(disk, "filler"), Buffer.alloc(9e6))).toThrow("ENOSPC");

  const footnote = await openFootnote({ folders: { home, models: TEST_MODELS }, watch: false });
  onTestFinished(() => footnote.close());
  expect((await footnote.call("search", { query: "rent" })).results[0]?.text).toContain(RENT);
  const unsaved = { found: true, unsaved: true, notice: expect.stringContaining("was not saved") };
  for (const chatId of [undefined, chat.id, (await footnote.call("chats.create", {})).id]) {
    const answer = await footnote.call("ask", { question: "What does error E119 mean?", chatId });
    expect(answer).toMatchObject(unsaved);
    if (chatId) expect((await footnote.call("chats.get", { id: chatId })).exchanges.at(-1)?.answer.id).toBe(answer.id);
  }
  const backup = path.join(scratchFolder(), "b.fnb");
  await footnote.call("backup.create", { path: backup });
  const other = await engineFor();
  await other.call("backup.restore", { path: backup });
  expect((await other.call("chats.get", { id: chat.id })).exchanges).toHaveLength(1);
});
