import type { Services } from "../services.ts";
import {
  DEFAULT_EMBEDDER,
  DEFAULT_RERANKER,
  type EmbedderEntry,
  MULTILINGUAL_EMBEDDER,
  modelFolder,
  type RerankerEntry,
  readCatalogue,
} from "./catalogue.ts";
import { Encoders, embedderSpec } from "./encode/encoders.ts";
import type { Models } from "./types.ts";

export function openModels(services: Services): Models {
  const catalogue = readCatalogue();
  const encoders = new Encoders(services);
  const find = (id: string): never => catalogue.find((entry) => entry.id === id) as never;
  const folder = (id: string): string => modelFolder(find(id), services.folders.models);
  return {
    defaultEmbedder: DEFAULT_EMBEDDER,
    multilingualEmbedder: MULTILINGUAL_EMBEDDER,
    embedderSpec: (id) => embedderSpec(find(id)),
    embedder: async (id) => encoders.embedder(find(id) as EmbedderEntry, folder(id)),
    reranker: async () => encoders.reranker(find(DEFAULT_RERANKER) as RerankerEntry, folder(DEFAULT_RERANKER)),
    chatModel: () => undefined,
    handlers: {} as never,
    close: () => encoders.close(),
  };
}
