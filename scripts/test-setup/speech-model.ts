import { isInstalled, modelFolder, readCatalogue } from "../../src-main/engine/models/catalogue.ts";
import { downloadModel } from "../../src-main/engine/models/download/download-model.ts";
import { TEST_MODELS, TEST_SPEECH_MODEL } from "../../tests/support/assets.ts";

export async function ensureSpeechModel(): Promise<void> {
  const entry = readCatalogue().find(({ id }) => id === TEST_SPEECH_MODEL);
  if (!entry || isInstalled(entry, modelFolder(entry, TEST_MODELS))) return;
  console.error(`Fetching ${entry.name} for the tests (${Math.round(entry.bytes / 1e6)} MB)…`);
  await downloadModel(entry, modelFolder(entry, TEST_MODELS));
}
