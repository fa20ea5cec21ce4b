import { openServices } from "../../src-main/engine/engine.ts";
import { openLibraries } from "../../src-main/engine/library/index.ts";
import { openModels } from "../../src-main/engine/models/index.ts";
import type { Embedder, Models } from "../../src-main/engine/models/types.ts";
import { openSearch } from "../../src-main/engine/search/index.ts";
import type { Found } from "../../src-main/engine/search/types.ts";
import { VectorMaker } from "../library/vectors.ts";

export interface MadeUpLibrary {
  embedderFolder: string;
  add(folder: string): Promise<void>;
  search(query: string): Promise<Found>;
  close(): Promise<void>;
}

/** The real library and search, and the real embedder for queries. Passages get made-up vectors: real ones would take an hour. */
export async function openMadeUpLibrary(home: string): Promise<MadeUpLibrary> {
  const services = openServices({ home, models: home });
  const real = openModels(services);
  const maker = new VectorMaker();
  const waiting: Float32Array[] = [];
  const embedder = async (id: string): Promise<Embedder> => ({
    ...(await real.embedder(id)),
    async embedInBackground(passages) {
      while (waiting.length < passages.length) waiting.push(...maker.document());
      return waiting.splice(0, passages.length);
    },
  });
  const models: Models = { ...real, embedder };
  const libraries = await openLibraries(services, models, { watch: true });
  const search = openSearch(services, models, libraries);
  const context = { signal: new AbortController().signal, emit: (): void => {} };
  return {
    embedderFolder: (await real.embedder(real.defaultEmbedder)).folder,
    async add(folder) {
      await libraries.handlers["sources.add"]({ path: folder }, context);
      await libraries.handlers.sync({}, context);
    },
    search: (query) => search.find(libraries.get(), { query, limit: 10, mode: "hybrid", rerank: false }),
    async close() {
      await libraries.close();
      await real.close();
      services.database.close();
    },
  };
}
