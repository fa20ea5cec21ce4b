import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { errorFields, MAX_LOG_BYTES, openLog } from "../../../src-main/engine/support/log.ts";
import { scratchFolder } from "../../support/folders.ts";

test("the log rotates, and keeps three files of bounded size", () => {
  const folder = scratchFolder();
  const log = openLog(folder);
  for (let line = 0; line < 500; line++) log.info("filler", { line, padding: "x".repeat(10_000) });
  const files = fs.readdirSync(folder);
  expect(files.sort()).toEqual(["footnote.1.log", "footnote.2.log", "footnote.log"]);
  for (const file of files) expect(fs.statSync(path.join(folder, file)).size).toBeLessThan(MAX_LOG_BYTES + 11_000);
  expect(fs.readFileSync(path.join(folder, "footnote.log"), "utf8")).toContain('"line":499');
});

test("an error is logged by its place and never by its message", () => {
  const fields = errorFields(new TypeError("could not parse 'the merger closes in May', see secret.js:12"));
  expect(JSON.stringify(fields)).not.toMatch(/merger|secret/);
  expect(fields).toMatchObject({ error: "TypeError", at: expect.stringContaining("log.test.ts") });
});
