import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder, writeFiles } from "../../support/folders.ts";
import { openTestLibraries } from "../../support/libraries.ts";

const soon = <Value>(look: () => Promise<Value>) => expect.poll(look, { timeout: 60_000 });

test("changes show up by themselves, and those made while Footnote was closed at the next start", async () => {
  const before = await openTestLibraries();
  const { name, folder, at } = await before.libraryOf({ "a.txt": "Apples fall.", "sub/b.txt": "Pears ripen." });
  await before.close();
  writeFiles(folder, { "c.txt": "Plums drop." });

  const shelf = await openTestLibraries({ home: before.home, watch: true });
  onTestFinished(shelf.close);
  const library = shelf.inLibrary(name, folder);
  await soon(() => library.states()).toEqual({ "a.txt": "ready", "c.txt": "ready", "sub/b.txt": "ready" });

  // An editor's save, a deletion, new folders made in one go, and a folder replaced by another of its name.
  writeFiles(folder, { "a.txt.tmp": "Quinces keep." });
  fs.renameSync(at("a.txt.tmp"), at("a.txt"));
  fs.rmSync(at("c.txt"));
  fs.rmSync(at("sub"), { recursive: true });
  writeFiles(folder, { "new/deep/d.txt": "Figs split.", "sub/e.txt": "Dates dry." });
  await soon(() => library.states()).toEqual({ "a.txt": "ready", "new/deep/d.txt": "ready", "sub/e.txt": "ready" });
  await soon(() => library.find("quinces")).toEqual(["a.txt"]);

  // Those folders are watched too, and a file that is written bit by bit ends up whole.
  const slow = fs.openSync(at("sub/slow.txt"), "w");
  fs.writeSync(slow, "Olives cure ");
  fs.appendFileSync(at("new/deep/d.txt"), " Medlars blet.");
  await soon(() => library.find("olives medlars").then((names) => names.sort())).toEqual([
    "new/deep/d.txt",
    "sub/slow.txt",
  ]);
  fs.writeSync(slow, "in brine.");
  fs.closeSync(slow);
  await soon(() => library.find("brine")).toEqual(["sub/slow.txt"]);

  const isOffline = async () => (await library.call("sources.list", {})).sources[0]?.offline;
  const away = path.join(scratchFolder(), "away");
  fs.renameSync(folder, away);
  await soon(isOffline).toBe(true);
  writeFiles(away, { "f.txt": "Lemons sour." });
  fs.renameSync(away, folder);
  await soon(() => library.find("lemons")).toEqual(["f.txt"]);
  expect(await isOffline()).toBe(false);
});
