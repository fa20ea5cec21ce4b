import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { bundledFolder, type CatalogueEntry, isInstalled, readCatalogue } from "../src-main/engine/models/catalogue.ts";

async function bundle(entry: CatalogueEntry): Promise<void> {
  if (isInstalled(entry, bundledFolder(entry))) return;
  const { downloadModel } = await import("../src-main/engine/models/download/download-model.ts");
  const [step, lineEnd] = process.stderr.isTTY ? [1, "\r"] : [25, "\n"];
  let shown = -1;
  const onProgress = (done: number, total: number): void => {
    const percent = Math.floor((100 * done) / total / step) * step;
    if (percent === shown) return;
    shown = percent;
    const line = `Fetching ${entry.name} (${Math.round(total / 1e6)} MB): ${percent}%`;
    process.stderr.write(line + (percent === 100 ? "\n" : lineEnd));
  };
  await downloadModel(entry, bundledFolder(entry), { onProgress, patienceMs: 2000 });
}

/** Fetches the models that the app can't do without. Silent and quick when they are there. */
export async function bundleModels(): Promise<void> {
  for (const entry of readCatalogue()) if (entry.bundled) await bundle(entry);
}

/** Apart from the others, since a failure stops nothing, and need not be met again at every command. */
export async function bundleOcrModel(): Promise<void> {
  for (const entry of readCatalogue().filter(({ role }) => role === "ocr")) {
    await bundle(entry).catch((error: Error) => {
      fs.rmSync(bundledFolder(entry), { recursive: true, force: true });
      console.error(
        `${entry.name} is left out: Tesseract reads scans, and Models offers the download. ${error.message}`,
      );
    });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await bundleModels();
