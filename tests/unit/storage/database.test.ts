import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { FORMAT_VERSION, openDatabase, transaction } from "../../../src-main/engine/storage/database.ts";
import { prepareDatabase } from "../../../src-main/engine/storage/start-up.ts";
import { scratchFolder } from "../../support/folders.ts";

test("a database from a newer version is refused untouched", () => {
  const file = path.join(scratchFolder(), "data.sqlite");
  const database = openDatabase(file);
  database.exec(`PRAGMA user_version = ${FORMAT_VERSION + 1}`);
  database.close();
  const before = fs.readFileSync(file);
  expect(() => openDatabase(file)).toThrow(expect.objectContaining({ code: "newer-data" }));
  expect(fs.readFileSync(file).equals(before)).toBe(true);
});

test("a file that is no database is named as damaged, and kept", async () => {
  const home = scratchFolder({ "footnote.sqlite": "not SQLite at all ".repeat(100) });
  await expect(prepareDatabase(home)).rejects.toMatchObject({ code: "damaged" });
  expect(fs.readFileSync(path.join(home, "footnote.sqlite"), "utf8")).toContain("not SQLite");
});

test("a failed inner transaction undoes only its own work", () => {
  const database = openDatabase(":memory:");
  const put = (key) => database.prepare("INSERT INTO settings VALUES (?, '1')").run(key);
  transaction(database, () => {
    put("outer");
    expect(() => transaction(database, () => [put("inner"), put("outer")])).toThrow(/UNIQUE/);
  });
  expect(
    database
      .prepare("SELECT key FROM settings WHERE value = '1'")
      .all()
      .map((row) => row.key),
  ).toEqual(["outer"]);
});
