import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scratchFolder, writeFiles } from "../../support/folders.ts";
import { openTestLibraries, type TestLibraries } from "../../support/libraries.ts";

let shelf: TestLibraries;
beforeAll(async () => {
  shelf = await openTestLibraries();
});
afterAll(() => shelf.close());

const section = (number: number, word = "ordinary") =>
  `## Part ${number}\n\n${`The ${word} survey of district ${number} counted the bridges and the mills. `.repeat(8)}`;

describe("a library follows its folder", () => {
  test("it is busy from the moment that a source is accepted, and counts what it can search", async () => {
    const folder = scratchFolder({ "a.txt": "Otters eat fish.", "deep/b.md": "# Voles\n\nVoles dig." });
    const library = shelf.inLibrary("counts", folder);
    await library.call("sources.add", { path: folder });
    expect(await library.call("status", {})).toMatchObject({ idle: false, passages: 0 });
    expect(await library.sync()).toEqual({ documents: 2, passages: 2, problems: [] });
    expect(await library.call("status", {})).toMatchObject({ idle: true, documents: 2, embedded: 2, waiting: 0 });
    const indexes = await library
      .view()
      .index()
      .withPassageTable(async (table) => table?.listIndices());
    expect(indexes).toMatchObject([{ columns: ["terms"], numUnindexedRows: 0 }]);

    const revision = library.view().revision();
    await library.sync();
    expect(library.view().revision()).toBe(revision);
  });

  test("an edit embeds only the passage that holds it", async () => {
    const sections = Array.from({ length: 8 }, (_, number) => section(number));
    const library = await shelf.libraryOf({ "long.md": sections.join("\n\n") });
    shelf.embedded.length = 0;
    writeFiles(library.folder, { "long.md": sections.with(4, section(4, "zealous")).join("\n\n") });
    await library.sync();
    expect(shelf.embedded).toEqual([expect.stringContaining("zealous")]);
    expect(await library.find("zealous")).toEqual(["long.md"]);
  });

  test("a move, a rename and a copy embed nothing, and tags go with the file", async () => {
    const library = await shelf.libraryOf({ "a/one.txt": "Herons wade.", "two.txt": "Swifts soar." });
    await library.call("files.tag", { paths: [library.at("a/one.txt"), library.at("two.txt")], add: ["birds"] });
    shelf.embedded.length = 0;
    fs.renameSync(library.at("a"), library.at("b"));
    fs.renameSync(library.at("two.txt"), library.at("renamed.txt"));
    await library.sync();
    fs.copyFileSync(library.at("renamed.txt"), library.at("copy.txt"));
    expect(await library.sync()).toMatchObject({ documents: 3, passages: 2 });
    expect(shelf.embedded).toEqual([]);
    const tagged = library.view().files({ tags: ["birds"] });
    expect(tagged.map((file) => file.path)).toEqual([library.at("b/one.txt"), library.at("renamed.txt")]);
  });

  test("an edit that keeps the size and the date is seen", async () => {
    const library = await shelf.libraryOf({ "a.txt": "The gate is black." });
    fs.utimesSync(library.at("a.txt"), 1e9, 1e9);
    await library.sync();
    writeFiles(library.folder, { "a.txt": "The gate is green." });
    fs.utimesSync(library.at("a.txt"), 1e9, 1e9);
    await library.sync();
    expect(await library.find("green")).toEqual(["a.txt"]);
  });

  test("a deleted file stops answering even before a sync", async () => {
    const library = await shelf.libraryOf({ "a.txt": "Badgers snore.", "b.txt": "Foxes bark." });
    fs.rmSync(library.at("a.txt"));
    expect(await library.find("badgers")).toEqual([]);
    expect(await library.sync()).toMatchObject({ documents: 1, passages: 1 });
  });

  test("a folder that has gone is offline, goes on answering, and comes back without any work", async () => {
    const library = await shelf.libraryOf({ "sub/a.txt": "Lichens grow slowly." });
    const away = path.join(scratchFolder(), "away");
    fs.renameSync(library.folder, away);
    expect(await library.sync()).toMatchObject({ documents: 1 });
    expect((await library.call("sources.list", {})).sources).toMatchObject([{ offline: true, files: 1 }]);
    expect(await library.states()).toEqual({ "sub/a.txt": "offline" });
    expect(await library.find("lichens")).toEqual(["sub/a.txt"]);
    expect(await library.call("documents.open", { path: library.at("sub/a.txt") })).toMatchObject({
      onDisk: "missing",
    });

    shelf.embedded.length = 0;
    fs.renameSync(away, library.folder);
    await library.sync();
    expect(await library.states()).toEqual({ "sub/a.txt": "ready" });
    expect(shelf.embedded).toEqual([]);
  });

  test("the ignore rules can be changed", async () => {
    const library = await shelf.libraryOf({
      "a.txt": "Kept.",
      "drafts/b.txt": "A draft.",
      ".git/HEAD": "ref",
      "node_modules/x/readme.md": "A package.",
      "~$report.docx": "lock",
      ".~lock.report.odt#": "lock",
    });
    expect(Object.keys(await library.states())).toEqual(["a.txt", "drafts/b.txt"]);
    await library.call("libraries.update", { ignore: [".*", "~*", "drafts/"] });
    await library.sync();
    expect(Object.keys(await library.states())).toEqual(["a.txt", "node_modules/x/readme.md"]);
  });

  test("sources may lie inside each other", async () => {
    const library = await shelf.libraryOf({ "a.txt": "Outer.", "inner/b.txt": "Inner." });
    await library.call("files.tag", { paths: [library.at("a.txt"), library.at("inner/b.txt")], add: ["kept"] });
    const tagged = async () => {
      await library.sync();
      return (await library.call("files.list", { tag: "kept" })).total;
    };
    for (const name of ["inner", "a.txt"]) await library.call("sources.add", { path: library.at(name) });
    expect(await tagged()).toBe(2);
    for (const name of ["inner", "a.txt"]) await library.call("sources.remove", { path: library.at(name) });
    expect(await tagged()).toBe(2);
    await library.call("sources.add", { path: library.at("inner") });
    await library.sync();
    await library.call("sources.remove", { path: library.folder });
    expect(await tagged()).toBe(1);
  });

  test("a file that is a source of its own can be deleted and come back", async () => {
    const library = shelf.inLibrary("one file", scratchFolder({ "a.txt": "Newts swim." }));
    await library.call("sources.add", { path: library.at("a.txt") });
    await library.sync();
    fs.rmSync(library.at("a.txt"));
    expect(await library.sync()).toEqual({ documents: 0, passages: 0, problems: [] });
    writeFiles(library.folder, { "a.txt": "Toads hop." });
    await library.sync();
    expect(await library.find("toads")).toEqual(["a.txt"]);
  });

  test("a pause holds new files back, but not deletions", async () => {
    const library = await shelf.libraryOf({ "old.txt": "Old news." });
    await library.call("indexing.pause", { paused: true });
    fs.rmSync(library.at("old.txt"));
    writeFiles(library.folder, { "new.txt": "Fresh news." });
    await expect(library.sync()).rejects.toMatchObject({ code: "conflict" });
    expect(await library.call("status", {})).toMatchObject({ paused: true, idle: false, waiting: 1, documents: 0 });
    await library.call("indexing.pause", { paused: false });
    await expect.poll(() => library.states(), { timeout: 60_000 }).toEqual({ "new.txt": "ready" });
  });
});

test("random edits, moves and deletions leave the index equal to a fresh one", async () => {
  const name = fc.constantFrom("a.txt", "b.md", "c.txt", "x/a.txt", "x/d.md", "x/y/e.txt", "z/f.txt");
  const text = fc
    .subarray(["# Reeds", "Reeds bend in wind.", "Stones sink.", "Corks float."])
    .map((lines) => lines.join("\n\n"));
  const step = fc.oneof(
    fc.tuple(fc.constant("write"), name, text),
    fc.tuple(fc.constantFrom("move", "copy"), name, name),
    fc.tuple(fc.constant("move"), fc.constantFrom("x", "z"), fc.constantFrom("w", "z")),
    fc.tuple(fc.constant("delete"), fc.oneof(name, fc.constantFrom("x", "x/y")), fc.constant("")),
    fc.tuple(fc.constant("sync"), fc.constant(""), fc.constant("")),
  );
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 16 }), async (steps) => {
    const library = await shelf.libraryOf({ "a.txt": "Stones sink.", "x/d.md": "# Reeds", "z/f.txt": "Corks float." });
    for (const [action, first, second] of steps) {
      const [from, to] = [library.at(first), library.at(second)];
      if (action === "write") writeFiles(library.folder, { [first]: second });
      else if (action === "sync") await library.sync();
      else if (action === "delete") fs.rmSync(from, { recursive: true, force: true });
      else if (fs.existsSync(from) && from !== to) {
        fs.rmSync(to, { recursive: true, force: true });
        fs.mkdirSync(path.dirname(to), { recursive: true });
        (action === "move" ? fs.renameSync : fs.copyFileSync)(from, to);
      }
    }
    const fresh = await shelf.libraryOf({}, library.folder);
    expect(await library.sync()).toEqual(fresh.report);
    expect(await library.snapshot()).toEqual(await fresh.snapshot());
  });
  await fc.assert(property, { numRuns: Number(process.env.FOOTNOTE_RUNS ?? 6) });
}, 0);
