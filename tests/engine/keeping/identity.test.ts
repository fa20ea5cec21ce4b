import fs from "node:fs";
import path from "node:path";
import { strToU8, zipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { scratchFolder, writeFiles } from "../../support/folders.ts";
import { filesHolding } from "../../support/on-disk.ts";
import { citationsOf } from "../answer/support.ts";

const engine = await openTestEngine();
afterAll(() => engine.close());
const LEASE = "The rent is 900 euros a month.";
const COLUMNS = [{ name: "Rent", question: "How much is the rent?" }];
let made = 0;

async function libraryOf(files: Record<string, string | Uint8Array>) {
  const library = `library ${++made}`;
  const folder = await addFiles(engine, files, library);
  const call: typeof engine.call = (name, input) => engine.call(name, { ...input, library });
  const at = (name: string) => path.join(folder, name);
  const nameOf = (file: string) => path.relative(folder, file).split(path.sep).join("/");
  return {
    folder,
    call,
    at,
    mv: (from: string, to: string) => fs.renameSync(at(from), at(to)),
    /** Each file with its tags, and the removed ones, once it has caught up. */
    async state() {
      await call("sync", {});
      const { files } = await call("files.list", {});
      return {
        files: files.map((file) => [nameOf(file.path), ...file.tags].join(" ")),
        removed: (await call("files.removed", {})).paths.map(nameOf),
      };
    },
  };
}

test("a file that gives its name away keeps its quotes, and Forget finds them under its new name", async () => {
  const { call, at, mv } = await libraryOf({ "a.txt": LEASE });
  const { id } = await call("chats.create", {});
  await call("ask", { chatId: id, question: "How much is the rent?" });
  mv("a.txt", "old.txt");
  fs.writeFileSync(at("a.txt"), "Bees swarm in May.");
  expect(await call("files.forget", { paths: [at("old.txt")] })).toMatchObject({ answersChanged: 1 });
  expect((await call("chats.get", { id })).exchanges[0]?.answer.text).toBe("*(Forgotten.)*");
  expect(await call("sync", {})).toMatchObject({ documents: 1 });
});

test("a file that was away while another took its name gets back what hung on it", async () => {
  const { call, at, state } = await libraryOf({ "a.txt": LEASE });
  await call("files.tag", { paths: [at("a.txt")], add: ["home"] });
  const away = path.join(scratchFolder(), "away");
  fs.renameSync(at("a.txt"), away);
  fs.writeFileSync(at("a.txt"), "Bees swarm in May.");
  await state();
  fs.renameSync(away, at("old.txt"));
  expect((await state()).files).toEqual(["a.txt", "old.txt home"]);
});

test("a removed file stays out when it comes from another drive, and takes no copy or link with it", async () => {
  const { call, at, state } = await libraryOf({
    "a.txt": LEASE,
    "b.txt": "Bees.",
    "b copy.txt": "Bees.",
    "c.txt": "Crows.",
  });
  fs.linkSync(at("c.txt"), at("c link.txt"));
  await state();
  const removed = ["a.txt", "b copy.txt", "c link.txt"];
  await call("files.remove", { paths: removed.map(at) });
  fs.cpSync(at("a.txt"), at("sub/moved.txt"));
  for (const name of removed) fs.rmSync(at(name));
  fs.writeFileSync(at("same size.txt"), "x".repeat(LEASE.length));
  expect(await state()).toEqual({
    files: ["b.txt", "c.txt", "same size.txt"],
    removed: ["b copy.txt", "c link.txt", "sub/moved.txt"],
  });
});

test("a forgotten file stays out of its renamed source, and comes in when it is uploaded", async () => {
  const { call, at, folder, state } = await libraryOf({ "a.txt": LEASE, "b.txt": "Bees." });
  await call("files.forget", { paths: [at("a.txt")] });
  const to = path.join(scratchFolder(), "renamed");
  fs.renameSync(folder, to);
  await call("sync", {});
  await call("sources.remove", { path: folder });
  await call("sources.add", { path: to });
  expect((await state()).files.map((file) => path.basename(file))).toEqual(["b.txt"]);
  fs.rmSync(path.join(to, "a.txt"));
  await call("sync", {});
  await call("files.upload", { name: "a.txt", text: LEASE });
  expect(await call("sync", {})).toMatchObject({ documents: 2 });
});

const EDITED = "The rent is 950 euros a month.";

test.each([
  ["a.txt.bak", EDITED, ["a.txt home", "a.txt.bak"], ["a.txt home"]],
  ["Backup of a.wbk", EDITED, ["a.txt home", "Backup of a.wbk"], ["a.txt home"]],
  ["a.txt.1", "Bees swarm in May.", ["a.txt", "a.txt.1 home"], ["a.txt home"]],
  ["old.txt", EDITED, ["a.txt", "old.txt home"], ["a.txt home"]],
  ["old.txt", "Bees swarm in May.", ["a.txt", "old.txt home"], ["a.txt"]],
])("a file is put aside as %s, %j takes its place, and it is deleted", async (aside, text, before, after) => {
  const { call, at, mv, state } = await libraryOf({ "a.txt": LEASE });
  await call("files.tag", { paths: [at("a.txt")], add: ["home"] });
  mv("a.txt", aside);
  fs.writeFileSync(at("a.txt"), text);
  expect((await state()).files.sort()).toEqual(before.sort());
  fs.rmSync(at(aside));
  expect((await state()).files).toEqual(after);
});

test("a save with a backup is known when scans fall between its steps, and Forget names the backup", async () => {
  const { call, at, mv, state } = await libraryOf({ "a.txt": LEASE });
  const { id } = await call("chats.create", {});
  await call("ask", { chatId: id, question: "How much is the rent?" });
  mv("a.txt", "a.txt.orig");
  for (const text of ["", EDITED]) {
    await state();
    fs.writeFileSync(at("a.txt"), text);
  }
  await state();
  expect(await call("files.forget", { paths: [at("a.txt")], copies: true })).toMatchObject({
    answersChanged: 1,
    forgottenCopies: [at("a.txt.orig")],
  });
});

test("a forgotten file and its backups stay out, however they are made, and none of their text is stored", async () => {
  const secret = "The password of the vault is quokkaberry, as ever.";
  const { call, at, mv, state } = await libraryOf({ "a.txt": secret });
  await call("files.forget", { paths: [at("a.txt")] });
  const save = (backup: string, keep = mv) => {
    keep("a.txt", backup);
    fs.writeFileSync(at("a.txt"), `${secret} Saved beside ${backup}.`);
  };
  save("a.bak");
  await state();
  save("a.txt.copied", (from, to) => fs.copyFileSync(at(from), at(to)));
  fs.writeFileSync(at("a.txt.notes"), "Bees swarm in May.");
  await state();
  save("a.txt.1");
  save("a.txt.2");
  await state();
  save("a old.txt");
  expect(await state()).toEqual({
    files: ["a.txt.notes"],
    removed: ["a old.txt", "a.bak", "a.txt", "a.txt.1", "a.txt.2", "a.txt.copied"],
  });
  expect(filesHolding(engine.home, "quokkaberry")).toEqual([]);
});

test("files are known again that were saved by replacing while their folders were renamed or swapped", async () => {
  const { call, at, mv, state } = await libraryOf({
    "f/sub/a.txt": LEASE,
    "f/sub/b.txt": "Bees swarm in May.",
    "x/c.txt": "Crows.",
    "y/c.txt": "Cats.",
  });
  await call("files.tag", { paths: [at("f/sub/a.txt"), at("x/c.txt")], add: ["mine"] });
  await call("files.forget", { paths: [at("f/sub/b.txt"), at("y/c.txt")] });
  for (const file of ["f/sub/a.txt", "f/sub/b.txt", "x/c.txt", "y/c.txt"]) {
    fs.writeFileSync(at("draft"), `Rewritten: ${file}`);
    mv("draft", file);
  }
  for (const move of ["f/sub f/under", "f g", "x z", "y x", "z y"]) mv(...(move.split(" ") as [string, string]));
  expect(await state()).toEqual({
    files: ["g/under/a.txt mine", "y/c.txt mine"],
    removed: ["g/under/b.txt", "x/c.txt"],
  });
});

test("a forgotten file that is edited, and then copied and deleted, stays out", async () => {
  const { call, at, state } = await libraryOf({ "a.txt": LEASE });
  await call("files.forget", { paths: [at("a.txt")] });
  fs.appendFileSync(at("a.txt"), " Wombatberry.");
  await state();
  fs.copyFileSync(at("a.txt"), at("c.txt"));
  fs.rmSync(at("a.txt"));
  expect(await state()).toEqual({ files: [], removed: ["c.txt"] });
  expect(filesHolding(engine.home, "ombatberry")).toEqual([]);
});

test("what was removed stays out when its source, or a folder above, is added again", async () => {
  const { call, at, folder, state } = await libraryOf({ "f/a.txt": LEASE, "f/b.txt": "Bees.", "f/c.txt": "Crows." });
  await call("files.forget", { paths: [at("f/a.txt")] });
  await call("files.remove", { paths: [at("f/b.txt")] });
  const expected = { files: ["f/c.txt"], removed: ["f/a.txt", "f/b.txt"] };
  for (const [from, to] of [
    [folder, at("f")],
    [at("f"), folder],
  ]) {
    await call("sources.remove", { path: from });
    expect(await state()).toEqual({ files: [], removed: [] });
    await call("sources.add", { path: to });
    expect(await state()).toEqual(expected);
  }
  await call("files.forget", { paths: [folder] });
  await call("sources.add", { path: folder });
  expect(await state()).toEqual(expected);
});

test.each(["files.remove", "files.forget"] as const)("%s of a folder covers what comes into it later", async (how) => {
  const { call, at, folder, mv, state } = await libraryOf({
    "f/a.txt": LEASE,
    "f/b.txt": "Bees.",
    "f/c.txt": "Crows.",
  });
  await call("files.remove", { paths: [at("f/b.txt")] });
  await call(how, { paths: [at("f")] });
  writeFiles(folder, { "f/new.txt": "Newts.", "f/visitor.txt": "Voles.", "f2/d.txt": "Ducks." });
  expect(await state()).toEqual({ files: ["f2/d.txt"], removed: ["f"] });
  mv("f/visitor.txt", "visitor.txt");
  mv("f", "g");
  writeFiles(folder, { "g/sub/e.txt": "Eels." });
  await state();
  await call("files.restore", { paths: [at("g/c.txt")] });
  expect(await state()).toEqual({ files: ["f2/d.txt", "g/c.txt", "visitor.txt"], removed: ["g"] });
  await call("files.restore", { paths: [at("g")] });
  expect(await state()).toEqual({
    files: ["f2/d.txt", "g/a.txt", "g/c.txt", "g/new.txt", "g/sub/e.txt", "visitor.txt"],
    removed: ["g/b.txt"],
  });
});

test("the members of an archive that is saved with a backup stay with the archive", async () => {
  const zip = (text: string) => zipSync({ "x.txt": strToU8(text), "y.txt": strToU8(`Also: ${text}`) });
  const { call, at, mv, state } = await libraryOf({ "a.zip": zip(LEASE) });
  await call("files.tag", { paths: [at("a.zip/x.txt")], add: ["home"] });
  await call("files.remove", { paths: [at("a.zip/y.txt")] });
  mv("a.zip", "a.zip.bak");
  fs.writeFileSync(at("a.zip"), zip(EDITED));
  const { files, removed } = await state();
  expect([files.filter((file) => file.includes("home") || file.includes("y.txt")), removed[0]]).toEqual([
    ["a.zip/x.txt home"],
    expect.stringContaining("y.txt"),
  ]);
});

test("the members of archives that change places keep their tags, and a removed one stays out", async () => {
  const zip = (who: string) => zipSync({ "x.txt": strToU8(`X of ${who}.`), "y.txt": strToU8(`Y of ${who}.`) });
  const { call, at, mv, state } = await libraryOf({ "a.zip": zip("Ann"), "b.zip": zip("Bo") });
  await call("files.tag", { paths: [at("a.zip/x.txt")], add: ["ann"] });
  await call("files.remove", { paths: [at("a.zip/y.txt")] });
  mv("a.zip", "c.zip");
  mv("b.zip", "a.zip");
  expect(await state()).toEqual({
    files: ["a.zip", "a.zip/x.txt", "a.zip/y.txt", "c.zip", "c.zip/x.txt ann"],
    removed: ["c.zip/y.txt"],
  });
});

test("a filter finds a renamed folder by its old name, and says so when the folder has gone", async () => {
  const { call, at, mv } = await libraryOf({ "flats/2024/a.txt": LEASE, "b.txt": "The rent of the shop is low." });
  const search = () => call("search", { query: "rent", filter: { paths: [at("flats/2024")] } });
  mv("flats", "homes");
  await call("sync", {});
  expect((await search()).results.map((result) => result.path)).toEqual([at("homes/2024/a.txt")]);
  const { id } = await call("grids.create", { name: "Flats", columns: COLUMNS, filter: { paths: [at("homes")] } });
  fs.rmSync(at("homes"), { recursive: true });
  await call("sync", {});
  expect(await search()).toMatchObject({ results: [], missing: [at("flats/2024")] });
  expect(await call("grids.get", { id })).toMatchObject({ rows: [], missing: [at("homes")] });
  const { notice } = await call("ask", { question: "How much is the rent?", filter: { paths: [at("homes")] } });
  expect(notice).toContain(at("homes"));
});

test("a question set and the search of chats know a file by its new name", async () => {
  const { call, at, mv } = await libraryOf({ "a.txt": LEASE });
  const { id: chatId } = await call("chats.create", {});
  const answer = await call("ask", { chatId, question: "How much is the rent?" });
  expect(citationsOf(answer)).toMatchObject([{ path: at("a.txt") }]);
  await call("answers.rate", { id: answer.id, rating: "up" });
  const { name: set } = await call("evaluation.sets.grow", {});
  mv("a.txt", "tenancy.txt");
  await call("sync", {});
  expect((await call("evaluation.sets.get", { set })).questions).toMatchObject([
    { evidence: [{ file: "tenancy.txt" }] },
  ]);
  expect((await call("chats.list", { match: "tenancy" })).chats).toHaveLength(1);
  await call("files.forget", { paths: [at("tenancy.txt")] });
  expect((await call("evaluation.sets.list", {})).sets).toEqual([]);
});

test.runIf(process.platform !== "win32")(
  "a link out of a folder is listed, and followed once it is added",
  async () => {
    const { call, at, folder, state } = await libraryOf({ "a.txt": LEASE });
    const outside = scratchFolder({ "diary.txt": "Private.", "sub/keys.txt": "Also private." });
    fs.symlinkSync(path.join(outside, "sub"), at("keys"));
    fs.symlinkSync(path.join(outside, "diary.txt"), at("diary.txt"));
    fs.symlinkSync(outside, at(".hidden"));
    fs.symlinkSync(at("a.txt"), at("inside.txt"));
    const links = async () => (await call("sources.list", {})).links;
    expect((await state()).files).toEqual(["a.txt", "inside.txt"]);
    expect(await links()).toEqual([
      { path: at("diary.txt"), target: path.join(outside, "diary.txt") },
      { path: at("keys"), target: path.join(outside, "sub") },
    ]);
    for (const name of ["keys", "diary.txt"]) await call("sources.add", { path: at(name) });
    expect([(await state()).files, await links()]).toEqual([["a.txt", "diary.txt", "inside.txt", "keys/keys.txt"], []]);
    await call("sources.remove", { path: at("keys") });
    writeFiles(folder, { "b.txt": "Bees." });
    expect((await state()).files).toEqual(["a.txt", "b.txt", "diary.txt", "inside.txt"]);
  },
);
