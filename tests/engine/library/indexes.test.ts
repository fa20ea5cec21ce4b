import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { loadLance } from "../../../src-main/engine/library/store/lance.ts";
import { writeFiles } from "../../support/folders.ts";
import { openTestLibraries, SHORT_EMBEDDER, type TestLibraries } from "../../support/libraries.ts";

let shelf: TestLibraries;
beforeAll(async () => {
  shelf = await openTestLibraries();
});
afterAll(() => shelf.close());

const LONG = Array.from({ length: 12 }, (_, day) => `On day ${day} the ferry crossed the sound and came back.`).join(
  " ",
);
const FILES = { "ferry.txt": LONG, "short.txt": "Puffins nest in burrows." };

function filesOfLibrary(name: string | undefined) {
  const { folder } = shelf.database.prepare("SELECT folder FROM libraries WHERE name = ?").get(name ?? "") as {
    folder: string;
  };
  const entries = fs.readdirSync(path.join(shelf.home, "libraries", folder), { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => path.join(entry.parentPath, entry.name));
}

async function restart(meanwhile: (files: string[]) => void, name: string | undefined) {
  const files = filesOfLibrary(name);
  await shelf.close();
  meanwhile(files);
  shelf = await openTestLibraries({ home: shelf.home });
}

describe("libraries", () => {
  test("are kept apart, and their names are checked", async () => {
    const [birds, boats] = [
      await shelf.libraryOf({ "a.txt": "Puffins." }),
      await shelf.libraryOf({ "b.txt": "Ferries." }),
    ];
    expect([await birds.find("puffins ferries"), await boats.find("puffins ferries")]).toEqual([["a.txt"], ["b.txt"]]);
    await birds.call("libraries.update", { name: "Vögel" });
    await expect(shelf.call("libraries.create", { name: "VÖGEL" })).rejects.toMatchObject({ code: "conflict" });
    await expect(shelf.call("status", { library: "none" })).rejects.toMatchObject({ code: "not-found" });
    await expect(boats.call("libraries.update", { embedder: "none" })).rejects.toMatchObject({ code: "not-found" });
    await shelf.call("libraries.remove", { library: "Default" });
    expect((await shelf.call("libraries.list", {})).libraries[0]).toMatchObject({ name: "Default", isDefault: true });
  });

  test("a new chunking is built while the old index serves", async () => {
    const library = await shelf.libraryOf(FILES);
    shelf.embedded.length = 0;
    await shelf.cores.foreground(async () => {
      await library.call("libraries.update", { chunking: { tokens: 40 } });
      await expect.poll(() => library.call("status", {})).toMatchObject({ activity: "rebuilding", idle: false });
      expect(library.view().counts()).toMatchObject({ documents: 2, passages: 2, embedded: 2 });
      expect(await library.find("ferry")).toEqual(["ferry.txt"]);
    });
    const syncing = library.sync();
    while (!(await library.call("status", {})).idle) {
      expect(await library.find("ferry")).toEqual(["ferry.txt"]);
      await new Promise(setImmediate);
    }
    expect((await syncing).passages).toBeGreaterThan(3);
    expect(shelf.embedded.join()).not.toContain("Puffins");
    await restart(() => {}, library.name);
    expect(new Set(filesOfLibrary(library.name).flatMap((file) => /index-\w+/.exec(file) ?? [])).size).toBe(1);
  });

  test("a new embedder takes over only once it has embedded everything", async () => {
    const library = await shelf.libraryOf(FILES);
    const inUse = async () => (await library.view().embedder()).spec.id;
    const old = await inUse();
    await shelf.cores.foreground(async () => {
      await library.call("libraries.update", { embedder: SHORT_EMBEDDER });
      expect(await inUse()).toBe(old);
    });
    await library.sync();
    expect(await inUse()).toBe(SHORT_EMBEDDER);
    const { results } = await library.call("search", { query: "seabirds", mode: "semantic" });
    expect(results[0]?.path).toBe(library.at("short.txt"));
  });

  test("a scratch copy has its own chunking, and is erased", async () => {
    const library = await shelf.libraryOf(FILES);
    const before = filesOfLibrary(library.name);
    const options = { signal: new AbortController().signal };
    const counts = await library.view().withChunking({ tokens: 40 }, options, async (copy) => copy.counts());
    expect(counts.passages).toBeGreaterThan(3);
    expect(counts.embedded).toBe(counts.passages);
    expect(library.view().counts().passages).toBe(2);
    expect(filesOfLibrary(library.name)).toEqual(before);
  });
});

describe("a damaged index rebuilds itself", () => {
  const garble = (file: string) => fs.writeFileSync(file, Buffer.alloc(fs.statSync(file).size, 0x5a));
  const damages: [string, RegExp, (file: string) => void][] = [
    ["the index and the stored documents are missing", /index-|documents/, fs.rmSync],
    ["the passages are garbled", /passages\.lance.data/, garble],
    ["the keyword index is cut short", /passages\.lance._indices/, (file) => fs.truncateSync(file, 10)],
    ["the vectors are garbled", /vectors\.lance.data/, garble],
  ];

  test.each(damages)("when %s", async (_, which, damage) => {
    const made = await shelf.libraryOf(FILES);
    const before = await made.snapshot();
    await restart((files) => files.filter((file) => which.test(file)).map((file) => damage(file)), made.name);
    const library = shelf.inLibrary(made.name, made.folder);
    const { results } = await library.call("search", { query: "puffins" });
    expect(results[0]?.path).toBe(library.at("short.txt"));
    await library.sync();
    expect(await library.snapshot()).toEqual(before);
    if (which.source.startsWith("passages")) expect(shelf.embedded).toEqual([]);
  });

  test("but not for a query that is wrong", async () => {
    const library = await shelf.libraryOf(FILES);
    const revision = library.view().revision();
    const index = library.view().index();
    await expect(
      index.withPassageTable(async (table) => table?.query().where("no_such = 1").toArray()),
    ).rejects.toThrow();
    expect(library.view().revision()).toBe(revision);
  });
});

describe("a full disk gives a clear message, and indexing recovers", () => {
  const many = Object.fromEntries(
    Array.from({ length: 40 }, (_, at) => [`${"long name ".repeat(20)}${at}.txt`, `Note ${at % 3}.`]),
  );

  async function expectRecovery(fill: () => Promise<void> | void, free: () => void) {
    const library = await shelf.libraryOf(FILES);
    writeFiles(library.folder, many);
    onTestFinished(free);
    await fill();
    await expect(library.sync()).rejects.toMatchObject({ code: "disk-full" });
    expect(await library.call("status", {})).toMatchObject({
      idle: false,
      obstacle: expect.stringContaining("disk is full"),
    });
    expect(await library.find("puffins")).toEqual(["short.txt"]);
    free();
    expect(await library.sync()).toMatchObject({ documents: 42, problems: [] });
    expect(await library.snapshot()).toEqual(await (await shelf.libraryOf({}, library.folder)).snapshot());
  }

  test("in SQLite", () =>
    expectRecovery(
      () => shelf.database.exec("VACUUM; PRAGMA max_page_count = 1"),
      () => shelf.database.exec("PRAGMA max_page_count = 1000000"),
    ));

  test("in LanceDB, after the rows have gone in", async () => {
    const { lance } = await loadLance();
    const sample = await (await lance.connect("memory://")).createTable("sample", [{ id: 1 }]);
    const tables = Object.getPrototypeOf(sample);
    const { add } = tables;
    await expectRecovery(
      () => {
        vi.spyOn(tables, "add").mockImplementation(async function (this: unknown, ...rows) {
          await add.apply(this, rows);
          throw new Error("lance error: LanceError(IO): No space left on device (os error 28)");
        });
      },
      () => void vi.restoreAllMocks(),
    );
  });
});
