// The embedder with nothing around it, in a process of its own.
import { bundledFolder, readCatalogue } from "../../src-main/engine/models/catalogue.ts";
import { type Encoder, loadEncoder } from "../../src-main/engine/models/encode/encoder.ts";
import { serveParent } from "../../src-main/engine/support/child-side.ts";

let encoder: Encoder | undefined;

const methods = {
  load: async (id: string): Promise<void> => {
    const entry = readCatalogue().find((each) => each.id === id);
    if (entry?.role !== "embedder") throw new Error(`There is no embedder ${id}.`);
    encoder = await loadEncoder({ entry, folder: bundledFolder(entry) });
  },
  embed: async (texts: string[]): Promise<void> => {
    for (const text of texts) await encoder?.embed(text);
  },
};
export type BareEmbedder = typeof methods;

serveParent(methods);
