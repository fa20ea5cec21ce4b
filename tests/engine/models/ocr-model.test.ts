import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { stringify } from "yaml";
import { openEngine } from "../../../src-main/engine/engine.ts";
import { OCR_FILES, OCR_MODEL, readCatalogue } from "../../../src-main/engine/models/catalogue.ts";
import { downloadModel } from "../../../src-main/engine/models/download/download-model.ts";
import { openNetworks } from "../../../src-main/engine/read/ocr/paddle/networks.ts";
import { addFiles } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { serveLocally } from "../../support/models.ts";
import { makePdf, makeScan } from "../../support/pdf.ts";

const copy = process.env.FOOTNOTE_OCR;

// A build that got the model can't be without it.
test.runIf(copy)("scans are read again when the model has been downloaded", async () => {
  const { symbols } = await openNetworks(copy);
  const hub = await serveLocally(({ url }, response) => {
    if (url.endsWith("/inference.yml"))
      response.end(stringify({ PostProcess: { character_dict: symbols.slice(1, -1) } }));
    else
      response.end(fs.readFileSync(path.join(copy, url.includes("_det_") ? OCR_FILES.detector : OCR_FILES.recogniser)));
  });
  vi.stubEnv("HF_ENDPOINT", hub).stubEnv("FOOTNOTE_OCR", "");
  onTestFinished(() => void vi.unstubAllEnvs());
  const models = scratchFolder();
  const engine = await openEngine({ folders: { home: scratchFolder(), models }, watch: false });
  onTestFinished(() => engine.close());
  const listed = async () => (await engine.call("models.list", {})).models.find(({ id }) => id === OCR_MODEL);
  const found = async () =>
    (await engine.call("search", { query: "Gepäck", mode: "keyword" })).results.map(({ text }) => text);

  const picture = await makeScan("Größeres Gepäck reist auf der Fähre.");
  await addFiles(engine, { "scan.pdf": makePdf([{ picture }]) });
  expect(await listed()).toMatchObject({ installed: false, active: false });
  expect((await found()).join()).not.toContain("Größeres");

  // The tests' copy has other hashes than the maker's files.
  const entry = readCatalogue().find(({ id }) => id === OCR_MODEL);
  const files = entry.files.map(({ path, source }) => ({ path, source }));
  await downloadModel({ ...entry, files }, path.join(models, OCR_MODEL));
  await engine.call("models.download", { id: OCR_MODEL });
  await expect.poll(found, { timeout: 60_000 }).toEqual(["Größeres Gepäck reist auf der Fähre."]);

  await engine.call("models.remove", { id: OCR_MODEL });
  expect(await listed()).toMatchObject({ installed: false });
});
