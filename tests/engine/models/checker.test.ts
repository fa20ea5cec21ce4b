import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import {
  bundledFolder,
  CHECKER_FILES,
  DEFAULT_CHECKER,
  readCatalogue,
} from "../../../src-main/engine/models/catalogue.ts";
import { openTestModels } from "../../support/models.ts";

const opened = openTestModels({ cores: 2 });
afterAll(opened.close);
const { english } = opened.models.checkers();

const FLAT =
  "The flat at 12 Elm Road is let to Maria Okafor from 1 March 2024. The rent is £1,250 a month, due on the first day. Pets are not allowed in the flat. The warranty covers manufacturing defects. ";

// From the maker's weights in PyTorch, at 32 bits. The long premise reaches the distances that share a bucket.
test.each([
  ["The tenant may end the lease.", "The tenant must end the lease.", 0.001, 0.982],
  [FLAT.repeat(6), "Maria lives in the flat.", 0.393, 0.002],
])("the converted checker judges as its original does: %#", async (premise, claim, entails, contradicts) => {
  const judged = await english.judge(premise, claim);
  expect(Math.abs(judged.entails - entails)).toBeLessThan(0.15);
  expect(Math.abs(judged.contradicts - contradicts)).toBeLessThan(0.02);
});

test("a premise past the window loses its end, and the claim stays whole", async () => {
  const premise = `Dogs are forbidden. ${"The bins go out on Monday. ".repeat(200)}`;
  const [denied, repeated] = [
    await english.judge(premise, "Dogs are allowed."),
    await english.judge(premise, "Dogs are forbidden."),
  ];
  expect(repeated.entails).toBeGreaterThan(denied.entails + 0.5);
});

test("the conversion gives the same bytes on every machine", () => {
  const entry = readCatalogue().find(({ id }) => id === DEFAULT_CHECKER);
  const graph = path.join(bundledFolder(entry), CHECKER_FILES.graph);
  const hashOf = (file: string) => createHash("sha256").update(fs.readFileSync(file)).digest("hex").slice(0, 16);
  expect([hashOf(graph), hashOf(`${graph}_data`)]).toEqual(["a9b00f538a319fe4", "87238bae551e082f"]);
});

test("the chat model gives up a core while the checker works", async () => {
  const judging = english.judge(FLAT, "Pets are allowed.");
  expect(opened.cores.busy).toBe(1);
  await judging;
  await expect.poll(() => opened.cores.busy).toBe(0);
});
