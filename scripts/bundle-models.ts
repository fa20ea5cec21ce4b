import { fileURLToPath } from "node:url";
import { bundledFolder, isInstalled, readCatalogue } from "../src-main/engine/models/catalogue.ts";

/** Fetches the models that ship with the app. Silent and quick when they are there. */
export async function bundleModels(): Promise<void> {
  for (const entry of readCatalogue()) {
    if (!entry.bundled || isInstalled(entry, bundledFolder(entry))) continue;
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
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await bundleModels();
