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
    expect((await engine.call("files.removed", {})).paths).toHaveLength(version < 5 ? 0 : 1);
    expect((await engine.call("tokens.list", {})).tokens).toMatchObject([{ name: "Editor", readOnly: true }]);
    expect((await engine.call("evaluation.sets.list", {})).sets).toMatchObject([{ name: "Mine", questions: 1 }]);

    const { grids } = await engine.call("grids.list", {});
    const rows = await Promise.all(grids.map(async ({ id }) => (await engine.call("grids.get", { id })).rows));
    const corrected = {
      path: expect.stringMatching(/tides\.md$/),
      cells: [{ value: "Twice a month", confirmed: true }],
    };
    expect(rows.flat()).toMatchObject(version < 2 ? [] : [corrected]);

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

test.runIf(process.platform !== "win32").each([1, 2, 3, 4])(
  "what hung on paths in format %i follows its files from then on, and the links that were followed stay so",
  async (version) => {
    const [home, outside] = [scratchFolder(), scratchFolder({ "old/far.txt": "Far.", "new/far.txt": "Farther." })];
    const tides = "# Tides\n\nSpring tides come just after a new or a full moon.";
    const folder = scratchFolder({ "tides.md": tides, "sub/out.txt": "Removed.", "sub/in.txt": "Kept." });
    const at = (name: string) => path.join(folder, name);
    fs.symlinkSync(path.join(outside, "old"), at("linked"));
    fs.cpSync(path.join(ROOT, "tests", "fixtures", `data-folder-${version}`), home, { recursive: true });

    // The fixture's source is put on this disk, and gets what that format could hang on a path.
    const database = new DatabaseSync(path.join(home, "footnote.sqlite"));
    const run = (sql: string, ...values: string[]) => database.prepare(sql).run(...values);
    const was = String(database.prepare("SELECT path FROM sources WHERE kind = 'folder'").get()?.path);
    const columns = ["sources.path", "folders.path", "files.path", "exchanges.answer", "traces.trace"];
    for (const [table, column] of [...columns, ...(version > 1 ? ["used_files.path"] : [])].map((each) =>
      each.split("."),
    ))
      run(`UPDATE ${table} SET ${column} = replace(${column}, ?, ?)`, was, folder);
    run(`UPDATE files SET tags = '["sea"]' WHERE path = ?`, at("tides.md"));
    run("UPDATE exchanges SET filter = ?", JSON.stringify({ paths: [at("tides.md"), at("sub")] }));
    run("INSERT INTO exclusions (library, path) VALUES (1, ?)", at("sub/out.txt"));
    const questions = JSON.stringify([{ id: "1", question: "When?", evidence: [{ file: "tides.md" }] }]);
    run("INSERT INTO question_sets VALUES (1, 1, 'Mine', 'imported', 0, 0, 1, ?)", questions);
    if (version > 1) {
      run(
        "INSERT INTO grids (id, library, name, filter, paused) VALUES (1, 1, 'Sea', ?, 1)",
        JSON.stringify({ paths: [at("tides.md"), at("sub")] }),
      );
      run(`INSERT INTO grid_columns VALUES (1, 1, 0, '{"name":"When","question":"When?"}', '["When?",""]')`);
      const cell = { state: "filled", found: true, value: "Twice a month", citations: [], confirmed: true };
      run("INSERT INTO confirmed_cells VALUES (1, ?, 1, NULL, ?)", at("tides.md"), JSON.stringify(cell));
    }
    database.close();

    const engine = await openTestEngine({ home });
    onTestFinished(engine.close);
    await engine.call("sync", {});
    fs.renameSync(at("tides.md"), at("sea.md"));
    fs.renameSync(at("sub"), at("under"));
    fs.symlinkSync(path.join(outside, "new"), at("tides.md"));
    await engine.call("sync", {});

    const { files } = await engine.call("files.list", {});
    expect(files.map((file) => [file.path, ...file.tags])).toEqual([
      [at("linked/far.txt")],
      [at("sea.md"), "sea"],
      [at("under/in.txt")],
    ]);
    expect((await engine.call("files.removed", {})).paths).toEqual([at("under/out.txt")]);
    const filter = { paths: [at("sea.md"), at("under")] };
    const [chat] = (await engine.call("chats.list", {})).chats;
    expect((await engine.call("chats.get", { id: chat.id })).exchanges).toMatchObject([
      { filter, answer: { sentences: [{ citations: [{ path: at("sea.md") }] }] } },
    ]);
    expect((await engine.call("evaluation.sets.get", { set: "Mine" })).questions).toMatchObject([
      { evidence: [{ file: "sea.md" }] },
    ]);
    if (version > 1)
      expect(await engine.call("grids.get", { id: 1 })).toMatchObject({
        filter,
        rows: [
          { path: at("sea.md"), cells: [{ value: "Twice a month", confirmed: true }] },
          { path: at("under/in.txt") },
        ],
      });
    expect(await engine.call("files.forget", { paths: [at("sea.md")] })).toMatchObject({ answersChanged: 1 });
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
