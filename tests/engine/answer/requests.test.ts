import fs from "node:fs";
import { afterAll, expect, test } from "vitest";
import { addFiles, openTestEngine } from "../../support/engine.ts";
import { INVOICES, LEASES } from "../../support/invoices.ts";
import { chatWith } from "../keeping/support.ts";

// What the rules make of a request where there is no chat model: its first `step`, and some of its `text` or its `columns`.
const REQUESTS = fs
  .readFileSync(new URL("requests.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const engine = await openTestEngine();
afterAll(() => engine.close());
await addFiles(engine, {
  ...INVOICES,
  ...LEASES,
  "moss paper.md":
    "# Moss\n\n## 1 Growth\n\nThe moss grows two millimetres a year.\n\n## 2 Related work\n\nFew have measured it.",
  "boiler.txt": "The boiler drives the central heating.",
});

test.each(REQUESTS)("$request", async ({ request, after = [], step, text = "", columns }) => {
  const answer = (await chatWith(engine, ...after, request)).answers.at(-1);
  expect(answer?.steps?.[0]).toContain(step);
  expect(answer?.text).toContain(text);
  expect(answer?.grid?.columns.map(({ name }) => name)).toEqual(columns);
});
