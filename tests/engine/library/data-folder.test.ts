import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";

let engine: Awaited<ReturnType<typeof openTestEngine>>;
beforeAll(async () => {
  engine = await openTestEngine();
});
afterAll(() => engine.close());

function filesIn(folder: string) {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => path.join(entry.parentPath, entry.name));
}

const holding = (text: string) => filesIn(engine.home).filter((file) => fs.readFileSync(file).includes(text));
const chatsOf = async (client: typeof engine, library?: string) => (await client.call("chats.list", { library })).chats;

test("removing a library leaves none of its text, names or chats on the disk", async () => {
  await addFiles(engine, { "other.txt": "Nothing secret." });
  const before = filesIn(path.join(engine.home, "libraries"));
  const library = "secrets";
  const folder = await addFiles(engine, { "xyzzyq.md": "# Xyzzyq plan\n\nThe code word is xyzzyq." }, library);
  await engine.call("files.upload", { library, name: "note", text: "More xyzzyq.", metadata: { word: "xyzzyq" } });
  await engine.call("files.tag", { library, paths: [path.join(folder, "xyzzyq.md")], add: ["xyzzyq"] });
  const chat = await engine.call("chats.create", { library });
  await engine.call("ask", { library, chatId: chat.id, question: "Is the code word xyzzyq?" });
  expect(holding("yzzyq").length).toBeGreaterThan(2);

  await engine.call("libraries.remove", { library });
  expect(holding("yzzyq")).toEqual([]);
  // Stored documents are compressed, so a search of the bytes would miss them.
  expect(filesIn(path.join(engine.home, "libraries"))).toEqual(before);
});

describe("a backup", () => {
  const passphrase = "correct horse";
  const backups = scratchFolder();
  const [locked, plain] = [path.join(backups, "locked.footnote"), path.join(backups, "plain.footnote")];

  beforeAll(async () => {
    const folder = await addFiles(engine, { "bees.txt": "Bees dance to give directions." }, "nature");
    await engine.call("files.upload", { library: "nature", name: "ants", text: "Ants farm aphids.", tags: ["small"] });
    const chat = await engine.call("chats.create", { library: "nature" });
    await engine.call("ask", { library: "nature", chatId: chat.id, question: "Why do bees dance?" });
    await engine.call("settings.update", { theme: "dark" });
    await engine.call("backup.create", { path: locked, passphrase });
    await engine.call("backup.create", { path: plain });
    fs.rmSync(folder, { recursive: true });
  });

  test("restores libraries, uploads, chats and settings in another data folder, even with the sources offline", async () => {
    const other = await openTestEngine();
    onTestFinished(other.close);
    await other.call("files.upload", { name: "lost", text: "This gives way." });
    await other.call("backup.restore", { path: locked, passphrase });
    expect(await other.call("sync", { library: "nature" })).toMatchObject({ documents: 2, problems: [] });
    expect(await chatsOf(other, "nature")).toEqual(await chatsOf(engine, "nature"));
    expect(await other.call("settings.get", {})).toMatchObject({ theme: "dark" });
    const search = { library: "nature", query: "aphids", mode: "keyword" as const, filter: { tags: ["small"] } };
    const [found] = (await other.call("search", search)).results;
    expect(found?.path.startsWith(other.home) && fs.readFileSync(found.path, "utf8")).toBe("Ants farm aphids.");
    expect(filesIn(other.home).filter((file) => /lost|staging/.test(path.relative(other.home, file)))).toEqual([]);
  });

  test("that can't be restored changes nothing", async () => {
    await engine.call("chats.create", { title: "Made since" });
    const bytes = fs.readFileSync(plain);
    const flipped = Buffer.from(bytes).fill(0, 500, 510);
    const bad = scratchFolder({ cut: bytes.subarray(0, -20), flipped, other: "Not a backup." });
    const attempts = [
      [{ path: locked }, "locked"],
      [{ path: locked, passphrase: "wrong" }, "locked"],
      [{ path: path.join(bad, "cut") }, "damaged"],
      [{ path: path.join(bad, "flipped") }, "damaged"],
      [{ path: path.join(bad, "other") }, "unsupported"],
      [{ path: path.join(bad, "none") }, "not-found"],
    ] as const;
    for (const [request, code] of attempts)
      await expect(engine.call("backup.restore", request)).rejects.toMatchObject({ code });
    expect(await chatsOf(engine)).toMatchObject([{ title: "Made since" }]);
    await expect(engine.call("backup.create", { path: path.join(bad, "other") })).rejects.toMatchObject({
      code: "invalid",
    });
  });

  test("restores over the data folder that it came from", async () => {
    await engine.call("backup.restore", { path: plain });
    expect(await chatsOf(engine)).toEqual([]);
    expect(await engine.call("sync", { library: "nature" })).toMatchObject({ documents: 2, problems: [] });
  });
});
