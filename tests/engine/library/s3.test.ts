import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder, writeFiles } from "../../support/folders.ts";
import { openTestLibraries } from "../../support/libraries.ts";
import { hasPython, startMoto } from "../../support/moto.ts";

afterEach(() => vi.unstubAllEnvs());

test("S3 storage is refused without keys, or with an address of another kind", async () => {
  vi.stubEnv("AWS_ACCESS_KEY_ID", "");
  const shelf = await openTestLibraries();
  onTestFinished(shelf.close);
  const create = (storage: string) => shelf.call("libraries.create", { name: "far", storage });
  await expect(create("s3://shelf/far")).rejects.toThrow(/AWS_ACCESS_KEY_ID/);
  await expect(create("/some/folder")).rejects.toThrow(/s3:\/\/bucket/);
});

test("a library's index can live on S3", async ({ skip }) => {
  skip(!hasPython(), "it needs Python 3.10 or later, with pip");
  const { endpoint, stop } = await startMoto();
  onTestFinished(async () => void (await stop()));
  const settings = {
    AWS_ACCESS_KEY_ID: "test",
    AWS_SECRET_ACCESS_KEY: "test",
    AWS_REGION: "us-east-1",
    AWS_ENDPOINT_URL: endpoint,
  };
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  const objects = async () => (await (await fetch(`${endpoint}/shelf?list-type=2`)).text()).match(/<Key>[^<]+/g) ?? [];

  let shelf = await openTestLibraries();
  onTestFinished(() => shelf.close());
  const folder = scratchFolder({ "a.txt": "Glaciers calve into the sea.", "b.txt": "Dunes drift." });
  await shelf.call("libraries.create", { name: "far", storage: "s3://shelf/far" });
  await shelf.call("sources.add", { library: "far", path: folder });
  await expect(shelf.call("sync", { library: "far" })).rejects.toMatchObject({ code: "network" });
  await fetch(`${endpoint}/shelf`, { method: "PUT" });
  expect(await shelf.call("sync", { library: "far" })).toEqual({ documents: 2, passages: 2, problems: [] });
  expect((await objects()).join()).toMatch(/far\/index-\w+\/vectors\.lance\/data/);
  expect(fs.readdirSync(path.join(shelf.home, "libraries"), { recursive: true }).join()).not.toContain(".lance");

  await shelf.close();
  shelf = await openTestLibraries({ home: shelf.home });
  const library = shelf.inLibrary("far", folder);
  const { results } = await library.call("search", { query: "icebergs break off", mode: "semantic" });
  expect(results[0]?.path).toBe(library.at("a.txt"));
  writeFiles(folder, { "b.txt": "Geysers spout." });
  await library.sync();
  expect(await library.find("geysers")).toEqual(["b.txt"]);
  expect(shelf.embedded).toHaveLength(1);

  await shelf.call("libraries.remove", { library: "far" });
  expect(await objects()).toEqual([]);
});
