import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openServices } from "../../../src-main/engine/engine.ts";
import { openLibraries } from "../../../src-main/engine/library/index.ts";
import { openModels } from "../../../src-main/engine/models/index.ts";
import type { Embedder } from "../../../src-main/engine/models/types.ts";
import { openSearch } from "../../../src-main/engine/search/index.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { TEST_MODELS } from "../../support/assets.ts";
import { scratchFolder } from "../../support/folders.ts";

const context = { signal: new AbortController().signal, emit: () => {} };

/** A library of two files, whose embedder has a fault. */
async function openWith(fault: Partial<Embedder>) {
  const services = openServices({ home: scratchFolder(), models: TEST_MODELS });
  const real = openModels(services);
  const models = { ...real, embedder: async (id: string) => ({ ...(await real.embedder(id)), ...fault }) };
  const libraries = await openLibraries(services, models, { watch: false });
  onTestFinished(async () => {
    await libraries.close();
    await real.close();
    services.database.close();
  });
  const folder = scratchFolder({ "a.txt": "Bees make honey.", "b.txt": "Cars need fuel." });
  await libraries.handlers["sources.add"]({ path: folder }, context);
  const search = openSearch(services, models, libraries);
  const find = async (mode: "hybrid" | "semantic") =>
    (await search.find(libraries.get(), { query: "honey", limit: 5, mode })).results.map((result) =>
      path.basename(result.path),
    );
  return { find, counts: () => libraries.get().counts() };
}

test("keywords serve while embedding is unfinished", async () => {
  const { find, counts } = await openWith({ embedInBackground: () => new Promise(() => {}) });
  await expect.poll(() => counts().passages, { timeout: 60_000 }).toBe(2);
  expect(await find("hybrid")).toEqual(["a.txt"]);
  expect(counts().embedded).toBe(0);
});

test("keywords serve when the query cannot be embedded, unless meaning alone was asked for", async () => {
  const { find, counts } = await openWith({
    embed: () => Promise.reject(new FootnoteError("model", "The embedder stopped.")),
  });
  await expect.poll(() => counts().embedded, { timeout: 60_000 }).toBe(2);
  expect(await find("hybrid")).toEqual(["a.txt"]);
  await expect(find("semantic")).rejects.toMatchObject({ code: "model" });
});
