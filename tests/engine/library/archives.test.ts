import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { LIMITS } from "../../../src-main/engine/read/base/limits.ts";
import { writeFiles } from "../../support/folders.ts";
import { openTestLibraries, type TestLibraries } from "../../support/libraries.ts";
import { makeZip } from "../../support/office.ts";
import { makePdf } from "../../support/pdf.ts";

let shelf: TestLibraries;
beforeAll(async () => {
  shelf = await openTestLibraries();
});
afterAll(() => shelf.close());

const LEASE = makePdf(["Terms.", "The walrus may stay."]);

test("members are files with their own pages and problems, at any depth", async () => {
  const portfolio = makePdf(["Cover."], { attachments: { "lease.pdf": LEASE }, isPortfolio: true });
  const library = await shelf.libraryOf({
    "a.zip": makeZip({
      "../up.txt": "Otters.",
      "docs/case.pdf": portfolio,
      "cut.docx": "PK\x03\x04\0\0",
      "node_modules/x.js": "Skipped.",
    }),
  });
  expect(await library.states()).toEqual({
    "a.zip": "ready",
    "a.zip/up.txt": "ready",
    "a.zip/cut.docx": "damaged",
    "a.zip/docs/case.pdf": "ready",
    "a.zip/docs/case.pdf/lease.pdf": "ready",
  });
  const path = library.at("a.zip/docs/case.pdf/lease.pdf");
  expect((await library.call("search", { query: "walrus", mode: "keyword" })).results).toMatchObject([
    { path, page: 2 },
  ]);
  expect(await library.call("documents.open", { path })).toMatchObject({ pages: 2, onDisk: "same" });
  expect(await library.call("documents.page", { path, page: 2, width: 200 })).toMatchObject({ width: 200 });
});

test("members follow their archive as it is changed, copied, renamed, spoiled and deleted", async () => {
  const library = await shelf.libraryOf({ "a.zip": makeZip({ "one.txt": "Otters.", "two.txt": "Seals." }) });
  await library.call("files.tag", { paths: [library.at("a.zip")], add: ["sea"] });
  const changed = makeZip({ "one.txt": "Beavers.", "three.txt": "Whales." });
  writeFiles(library.folder, { "a.zip": changed, "beside.txt": "Gulls." });
  await library.sync();
  expect([await library.find("otters seals"), await library.find("beavers")]).toEqual([[], ["a.zip/one.txt"]]);
  expect((await library.call("files.list", { tag: "sea" })).total).toBe(3);

  writeFiles(library.folder, { "copy.zip": changed });
  fs.renameSync(library.at("a.zip"), library.at("b.zip"));
  await library.sync();
  expect(Object.keys(await library.states())).toEqual([
    "b.zip",
    "b.zip/one.txt",
    "b.zip/three.txt",
    "beside.txt",
    "copy.zip",
    "copy.zip/one.txt",
    "copy.zip/three.txt",
  ]);

  writeFiles(library.folder, { "b.zip": changed.subarray(0, 60) });
  fs.rmSync(library.at("copy.zip"));
  expect(await library.find("gulls")).toEqual(["beside.txt"]);
  await library.sync();
  expect(await library.states()).toEqual({ "b.zip": "damaged", "beside.txt": "ready" });
});

test("a folder may take an archive's name", async () => {
  const library = await shelf.libraryOf({ "a.zip": makeZip({ "one.txt": "Otters.", "two.txt": "Seals." }) });
  fs.rmSync(library.at("a.zip"));
  writeFiles(library.folder, { "a.zip/one.txt": "Beavers." });
  await library.sync();
  expect(await library.states()).toEqual({ "a.zip/one.txt": "ready" });
  expect(await library.find("beavers")).toEqual(["a.zip/one.txt"]);
});

test("a member is removed and restored alone, or with its archive, which may be an upload", async () => {
  const library = await shelf.libraryOf({});
  const base64 = makeZip({ "one.txt": "Otters.", "two.txt": "Seals." }).toString("base64");
  const { path } = await library.call("files.upload", { name: "a.zip", base64 });
  const count = async () => (await library.sync()).documents;
  expect(await count()).toBe(3);
  const paths = [`${path}/one.txt`];
  expect(await library.call("files.remove", { paths })).toEqual({ deletedUploads: [] });
  await library.call("files.reindex", { paths: [path] });
  expect(await count()).toBe(2);
  await library.call("files.restore", { paths });
  expect(await count()).toBe(3);
  expect(await library.call("files.remove", { paths: [path, ...paths] })).toEqual({ deletedUploads: [path] });
  expect([await count(), await library.call("files.removed", {})]).toEqual([0, { paths: [] }]);
});

test("an archive that is a source of its own has members too", async () => {
  const library = await shelf.libraryOf({ "a.zip": makeZip({ "one.txt": "Otters." }) });
  await library.call("sources.add", { path: library.at("a.zip") });
  await library.sync();
  await library.call("sources.remove", { path: library.folder });
  await library.sync();
  expect(await library.states()).toEqual({ "a.zip": "ready", "a.zip/one.txt": "ready" });
});

test("archives inside archives end at the limit", async () => {
  let nested = makeZip({ "deep.txt": "Otters." });
  for (let depth = 0; depth < LIMITS.nesting; depth++) nested = makeZip({ "in.zip": nested });
  const library = await shelf.libraryOf({ "a.zip": nested });
  expect(library.report.problems).toMatchObject([
    { path: library.at(`a.zip${"/in.zip".repeat(LIMITS.nesting)}`), code: "too-large" },
  ]);
  expect(await library.find("otters")).toEqual([]);
});

test("a locked portfolio's password opens its members", async () => {
  const locked = makePdf(["Cover."], { attachments: { "lease.pdf": LEASE }, isPortfolio: true, password: "tern" });
  const library = await shelf.libraryOf({ "a.pdf": locked });
  await library.call("files.unlock", { path: library.at("a.pdf"), password: "tern" });
  await library.sync();
  expect(await library.find("walrus")).toHaveLength(1);
});
