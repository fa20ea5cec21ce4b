import { isInstalled, modelFolder, readCatalogue } from "../../src-main/engine/models/catalogue.ts";
import { downloadModel } from "../../src-main/engine/models/download/download-model.ts";

export async function ensureCatalogueModel(id: string, downloads: string): Promise<void> {
  const entry = readCatalogue().find((each) => each.id === id);
  if (!entry || isInstalled(entry, modelFolder(entry, downloads))) return;
  console.error(`Fetching ${entry.name} for the tests (${Math.round(entry.bytes / 1e6)} MB)…`);
  await downloadModel(entry, modelFolder(entry, downloads));
}
