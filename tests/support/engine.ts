import { type Engine, openEngine } from "../../src-main/engine/engine.ts";
import { TEST_MODELS } from "./assets.ts";
import { scratchFolder } from "./folders.ts";

/** The real engine on a data folder of its own. The caller closes it. */
export async function openTestEngine({ home = scratchFolder(), watch = false } = {}) {
  return Object.assign(await openEngine({ folders: { home, models: TEST_MODELS }, watch }), { home });
}

/** Writes the files to a new folder, adds it, and waits until it is indexed. */
export async function addFiles(engine: Engine, files: Record<string, string | Uint8Array>, library?: string) {
  const folder = scratchFolder(files);
  await engine.call("sources.add", { path: folder, library });
  await engine.call("sync", { library });
  return folder;
}
