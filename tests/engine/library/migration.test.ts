import fs from "node:fs";
import path from "node:path";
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
  expect((await engine.call("sources.list", {})).sources).toMatchObject([{ offline: true }]);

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
