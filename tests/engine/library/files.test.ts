import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { isIndexed, rowFiles } from "../../../src-main/engine/answer/extract/cells.ts";
import { documentText } from "../../../src-shared/document-text.ts";
import { scratchFolder, writeFiles } from "../../support/folders.ts";
import { openTestLibraries, type TestLibraries } from "../../support/libraries.ts";
import { makePdf, makeScan } from "../../support/pdf.ts";

let shelf: TestLibraries;
beforeAll(async () => {
  shelf = await openTestLibraries({ home: path.join(scratchFolder({ "note.txt": "Beside.", "data/x": "" }), "data") });
});
afterAll(() => shelf.close());

describe("nothing is skipped in silence", () => {
  test("each file is indexed, or listed with a cause and a remedy", async () => {
    const library = await shelf.libraryOf({
      "good.txt": "Fine.",
      "empty.txt": "",
      "cut.pdf": "%PDF-1.7\nnothing more",
      "program.bin": Uint8Array.from({ length: 600 }, (_, at) => (at * at) % 7),
      ".taxes.pdf.icloud": "stub",
    });
    expect(await library.states()).toEqual({
      "good.txt": "ready",
      "empty.txt": "empty",
      "cut.pdf": "damaged",
      "program.bin": "unsupported",
      ".taxes.pdf.icloud": "placeholder",
    });
    for (const { message } of library.report.problems) expect(message).toMatch(/\. .+\.$/);
    expect((await library.call("files.list", { state: "problem" })).total).toBe(4);
    writeFiles(library.folder, { "empty.txt": "Filled in." });
    expect((await library.sync()).problems).toHaveLength(3);
  });

  test.runIf(process.platform === "linux")("any name will do, and pipes and links hold nothing up", async () => {
    const folder = scratchFolder({ 'it\'s "100%"\n[a]*.txt': "Quoted.", "sub/日本語 🦉.txt": "Owls." });
    const latin1 = (name: string) => Buffer.from(path.join(folder, name), "latin1");
    fs.mkdirSync(latin1("caf\xe9"));
    fs.writeFileSync(latin1("caf\xe9/men\xfc.txt"), "Dumplings.");
    fs.symlinkSync(folder, path.join(folder, "sub/loop"));
    fs.symlinkSync("nowhere", path.join(folder, "broken.txt"));
    fs.symlinkSync(scratchFolder({ "far.txt": "Linked." }), path.join(folder, "linked"));
    execFileSync("mkfifo", [path.join(folder, "pipe.txt")]);
    const library = await shelf.libraryOf({}, folder);
    await library.call("sources.add", { path: library.at("linked") });
    expect((await library.sync()).documents).toBe(4);
    expect(await library.states()).toMatchObject({
      "broken.txt": "unreadable",
      "pipe.txt": "unsupported",
      "linked/far.txt": "ready",
    });
    const [menu = ""] = await library.find("dumplings");
    expect(await library.call("documents.open", { path: library.at(menu) })).toMatchObject({ onDisk: "same" });
  });

  test("the data folder is never indexed", async () => {
    const library = await shelf.libraryOf({}, path.dirname(shelf.home));
    expect(await library.states()).toEqual({ "note.txt": "ready" });
    await expect(library.call("sources.add", { path: path.join(shelf.home, "logs") })).rejects.toMatchObject({
      code: "invalid",
    });
    await expect(library.call("sources.add", { path: library.at("none") })).rejects.toMatchObject({
      code: "not-found",
    });
  });

  test("a locked PDF is read once its password is given, which is not written down", async () => {
    const library = await shelf.libraryOf({ "pay.pdf": makePdf(["Salaries rose."], { password: "open-sesame" }) });
    const unlock = (password: string) => library.call("files.unlock", { path: library.at("pay.pdf"), password });
    await expect(unlock("no")).rejects.toMatchObject({ code: "locked" });
    await unlock("open-sesame");
    expect(await library.find("salaries")).toEqual(["pay.pdf"]);
    expect(await library.call("documents.page", { path: library.at("pay.pdf"), page: 1, width: 200 })).toMatchObject({
      width: 200,
    });
    expect(fs.readFileSync(path.join(shelf.home, "footnote.sqlite-wal")).includes("open-sesame")).toBe(false);
  });

  test("OCR comes after the quicker files and pages, and is not done again for a moved file", async () => {
    const picture = await makeScan("The lighthouse keeper retired.");
    const folder = scratchFolder({ "mixed.pdf": makePdf(["Typed harbour dues.", { picture }]), "z.txt": "Quick." });
    const library = shelf.inLibrary("scans", folder);
    await library.call("sources.add", { path: folder });
    const offeredToGrids = new Set<number>();
    const looking = setInterval(() => {
      for (const { content } of rowFiles(library.view(), { types: ["pdf"] }).filter(isIndexed))
        offeredToGrids.add(content);
    }, 5);
    await library.sync().finally(() => clearInterval(looking));
    expect((await library.call("search", { query: "lighthouse", mode: "keyword" })).results).toMatchObject([
      { page: 2 },
    ]);
    const [before] = library.view().files({ types: ["pdf"] });
    expect(before?.content).toBeGreaterThan(library.view().files({ types: ["txt"] })[0]?.content ?? Number.NaN);
    // A grid would call it silent on what its scanned page says.
    expect([...offeredToGrids].filter((content) => content !== before?.content)).toEqual([]);
    fs.renameSync(library.at("mixed.pdf"), library.at("moved.pdf"));
    await library.sync();
    expect(library.view().files({ types: ["pdf"] })).toMatchObject([{ content: before?.content }]);
  });
});

describe("files", () => {
  test("filters by folder, file, type, date and tag", async () => {
    const folder = scratchFolder({ "a/one.md": "One.", "a/two.TXT": "Two.", "ab/three.txt": "Three." });
    fs.utimesSync(path.join(folder, "a/one.md"), new Date(2020, 4, 17, 23), new Date(2020, 4, 17, 23));
    const library = await shelf.libraryOf({}, folder);
    await library.call("files.tag", { paths: [library.at("ab/three.txt")], add: ["it's", "b"] });
    const titles = (filter: object) =>
      library
        .view()
        .files(filter)
        .map(({ title }) => title);
    expect(titles({ paths: [library.at("a")] })).toEqual(["one", "two"]);
    expect(titles({ paths: [library.at("a/two.TXT"), library.at("ab/")] })).toEqual(["two", "three"]);
    expect(titles({ types: ["txt"], paths: [library.at("a")] })).toEqual(["two"]);
    expect(titles({ after: "2020-05-17", before: "2020-05-17" })).toEqual(["one"]);
    expect(titles({ after: "2020-05-18" })).toEqual(["two", "three"]);
    expect(titles({ tags: ["it's", "other"] })).toEqual(["three"]);
    await library.call("files.tag", { paths: [library.at("ab/three.txt")], remove: ["b"] });
    expect(await library.call("stats", {})).toMatchObject({
      documents: 3,
      sourceBytes: 14,
      types: { md: 1, txt: 2 },
      tags: { "it's": 1 },
    });
  });

  test("the list comes a page at a time, and matches paths and titles", async () => {
    const library = await shelf.libraryOf({ "a.md": "# Übersicht\n\nText.", "b 5%.txt": "B.", "c.txt": "C." });
    const list = async (request: object) => {
      const { files, total } = await library.call("files.list", request);
      return [total, ...files.map((file) => path.basename(file.path))];
    };
    expect(await list({ offset: 1, limit: 1 })).toEqual([3, "b 5%.txt"]);
    expect(await list({ offset: 9 })).toEqual([3]);
    expect(await list({ match: "übers" })).toEqual([1, "a.md"]);
    expect(await list({ match: "%", state: "ready" })).toEqual([1, "b 5%.txt"]);
  });

  test("a removed file stays on the disk and out of the library, until it is added by name", async () => {
    const library = await shelf.libraryOf({ "a.txt": "Private.", "b.txt": "Public." });
    const withUnknown = { paths: [library.at("b.txt"), library.at("none.txt")] };
    await expect(library.call("files.remove", withUnknown)).rejects.toMatchObject({ code: "not-found" });
    await library.call("files.remove", { paths: [library.at("a.txt")] });
    fs.appendFileSync(library.at("a.txt"), " Still.");
    await library.sync();
    expect(await library.states()).toEqual({ "b.txt": "ready" });
    await library.call("sources.add", { path: library.at("a.txt") });
    expect(await library.sync()).toMatchObject({ documents: 2 });
  });

  test("uploads keep their tags and metadata, never overwrite each other, and leave the disk when removed", async () => {
    const library = await shelf.libraryOf({});
    const upload = { name: "../../memo", text: "Kestrels hover.", tags: ["birds"], metadata: { from: "field" } };
    const first = await library.call("files.upload", upload);
    expect(first.path).toMatch(/uploads.[^/\\]*memo[^/\\]*$/);
    expect(await library.call("files.upload", upload)).toEqual(first);
    expect(await library.call("files.upload", { ...upload, text: "Other." })).not.toEqual(first);
    await expect(library.call("files.upload", { name: "x" })).rejects.toMatchObject({ code: "invalid" });
    await library.call("files.upload", { name: "b.md", base64: Buffer.from("# Bytes").toString("base64") });
    expect(await library.sync()).toMatchObject({ documents: 3 });
    const { files } = await library.call("files.list", { tag: "birds" });
    expect(files).toMatchObject([{ metadata: { from: "field" } }, { metadata: { from: "field" } }]);

    await library.call("files.remove", { paths: [first.path] });
    expect(fs.existsSync(first.path)).toBe(false);
    expect(await library.call("files.upload", upload)).toEqual(first);
    expect(await library.sync()).toMatchObject({ documents: 3 });
  });
});

test("a document is shown as it was indexed", async () => {
  const library = await shelf.libraryOf({
    "a.pdf": makePdf(["The Tide turns.", "It's the tide again."]),
    "b.txt": "Text.",
  });
  const file = { path: library.at("a.pdf") };
  expect(await library.call("documents.open", file)).toMatchObject({
    format: "pdf",
    pages: 2,
    blockCount: 2,
    onDisk: "same",
  });
  const text = documentText((await library.call("documents.blocks", file)).blocks);
  expect(await library.call("documents.blocks", { ...file, pages: [2] })).toMatchObject({
    total: 1,
    blocks: [{ index: 1, start: 16 }],
  });

  const { matches, total } = await library.call("documents.find", { ...file, text: "THE  tide", near: 30 });
  expect([total, ...matches.map(({ start, end, page }) => [text.slice(start, end), page])]).toEqual([
    2,
    ["the tide", 2],
    ["The Tide", 1],
  ]);
  expect(await library.call("documents.find", { ...file, text: "turns. it’s" })).toMatchObject({ total: 1 });

  await expect(library.call("documents.page", { ...file, page: 3, width: 200 })).rejects.toMatchObject({
    code: "invalid",
  });
  const outside = { path: path.join(shelf.home, "footnote.sqlite") };
  await expect(library.call("documents.blocks", outside)).rejects.toMatchObject({ code: "not-found" });
  writeFiles(library.folder, { "a.pdf": makePdf(["Other."]) });
  expect(await library.call("documents.open", file)).toMatchObject({ blockCount: 2, onDisk: "changed" });
});
