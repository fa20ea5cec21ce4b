import fs from "node:fs";
import path from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { expect, onTestFinished, test } from "vitest";
import { FORMAT_VERSION } from "../../../src-main/engine/storage/database.ts";
import { ROOT } from "../../support/assets.ts";
import { openTestEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";

const VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, at) => at + 1);

test.each(VERSIONS)("a data folder in format %i opens in another place with all that it held", async (version) => {
  const home = scratchFolder();
  fs.cpSync(path.join(ROOT, "tests", "fixtures", `data-folder-${version}`), home, { recursive: true });
  const engine = await openTestEngine({ home });
  onTestFinished(engine.close);

  const { results } = await engine.call("search", { query: "the sea at its highest", mode: "semantic" });
  expect(results).toMatchObject([{ title: "Tides" }]);
  expect(await engine.call("sync", {})).toMatchObject({ documents: 1, problems: [{ code: "empty" }] });
  expect((await engine.call("sources.list", {})).sources).toMatchObject([{ offline: true, gitignore: version >= 3 }]);

  const library = "Nature";
  await engine.call("sync", { library });
  expect((await engine.call("libraries.list", { library })).libraries).toMatchObject([{ chunking: { tokens: 100 } }]);
  const [upload] = (await engine.call("files.list", { library })).files;
  expect(upload).toMatchObject({ state: "ready", tags: ["insects"], metadata: { origin: "upload" } });
  expect(upload?.path.startsWith(home)).toBe(true);

  const [chat] = (await engine.call("chats.list", {})).chats;
  const { exchanges } = await engine.call("chats.get", { id: chat?.id ?? "" });
  expect(exchanges).toMatchObject([{ rating: "up", answer: { text: expect.stringContaining("full moon") } }]);
  expect(await engine.call("settings.get", {})).toMatchObject({ theme: "dark" });
});

test.each(VERSIONS)(
  "a backup in format %i is restored whole, and what is read better now is read again",
  async (version) => {
    const engine = await openTestEngine();
    onTestFinished(engine.close);
    await engine.call("backup.restore", { path: path.join(ROOT, "tests", "fixtures", `backup-${version}.fnb`) });
    expect(await engine.call("sync", {})).toMatchObject({ documents: 3, problems: [{ code: "damaged" }] });

    const { files } = await engine.call("files.list", {});
    expect(Object.fromEntries(files.map((file) => [path.basename(file.path), [file.state, ...file.tags]]))).toEqual({
      "tides.md": ["offline", "sea"],
      "fees.csv": ["offline"],
      "rota.xlsx": ["ready", "work"],
      "film.mkv": ["problem"],
    });
    expect((await engine.call("ask", { question: "What is the total fee?" })).computation?.value).toBe(45);
    expect((await engine.call("ask", { question: "Which ward is Rhea Sayer on?" })).text).toContain("Willow");
    expect((await engine.call("tokens.list", {})).tokens).toMatchObject([{ name: "Editor", readOnly: true }]);
    expect((await engine.call("evaluation.sets.list", {})).sets).toMatchObject([{ name: "Mine", questions: 1 }]);

    const { grids } = await engine.call("grids.list", {});
    const rows = await Promise.all(grids.map(async ({ id }) => (await engine.call("grids.get", { id })).rows));
    expect(rows.flat()).toMatchObject(version < 2 ? [] : [{ cells: [{ value: "Twice a month", confirmed: true }] }]);

    const [chat] = (await engine.call("chats.list", {})).chats;
    const { exchanges } = await engine.call("chats.get", { id: chat?.id ?? "" });
    expect(exchanges.map(({ rating, versions }) => [rating, versions])).toEqual([
      ["up", undefined],
      [undefined, undefined],
    ]);
    for (const { path: file, quote } of exchanges.flatMap(({ answer }) => answer.sentences[0]?.citations ?? []))
      expect((await engine.call("documents.find", { path: file, text: quote })).total).toBe(1);
  },
);

test("the database is copied aside before it is migrated, and old failures wait for the new reader", async () => {
  const home = scratchFolder();
  fs.cpSync(path.join(ROOT, "tests", "fixtures", "data-folder-1"), home, { recursive: true });
  const engine = await openTestEngine({ home });
  onTestFinished(engine.close);
  const [before, after] = ["copies/format-1.sqlite", "footnote.sqlite"].map(
    (name) => new DatabaseSync(path.join(home, name), { readOnly: true }),
  );
  onTestFinished(() => [before, after].forEach((each) => void each?.close()));
  expect(
    before?.prepare("SELECT count(*) AS n, user_version AS format FROM exchanges, pragma_user_version").get(),
  ).toEqual({ n: 1, format: 1 });
  expect(after?.prepare("SELECT problem_code AS code FROM files WHERE pending = 'read'").all()).toContainEqual({
    code: "empty",
  });
});
