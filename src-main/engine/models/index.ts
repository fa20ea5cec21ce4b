import type { Services } from "../services.ts";
import { type CatalogueEntry, DEFAULT_EMBEDDER, MULTILINGUAL_EMBEDDER, readCatalogue } from "./catalogue.ts";
import { CHAT_WORKER } from "./chat/chat-process.ts";
import { ChatChoice } from "./chat-choice.ts";
import { readCommonWords } from "./common-words.ts";
import { Encoders, embedderSpec } from "./encode/encoders.ts";
import { type Keychain, SYSTEM_KEYCHAIN } from "./endpoint/keychain.ts";
import { SavedEndpoint } from "./endpoint/saved-endpoint.ts";
import { modelHandlers } from "./handlers.ts";
import { MachineProbe } from "./machine.ts";
import { Shelf } from "./shelf.ts";
import type { Models } from "./types.ts";

/** What lies outside the app, and so differs in a test. */
export interface Surroundings {
  catalogue?: CatalogueEntry[];
  keychain?: Keychain;
  chatWorker?: string;
}

export function openModels(
  services: Services,
  { catalogue = readCatalogue(), keychain = SYSTEM_KEYCHAIN, chatWorker = CHAT_WORKER }: Surroundings = {},
): Models {
  const shelf = new Shelf(services, catalogue);
  const probe = new MachineProbe(services, chatWorker);
  const encoders = new Encoders(services, () => probe.describe().gpu);
  const chat = new ChatChoice(services, shelf, new SavedEndpoint(services, keychain), chatWorker);
  let commonWords: Promise<ReadonlySet<string>> | undefined;
  return {
    defaultEmbedder: DEFAULT_EMBEDDER,
    multilingualEmbedder: MULTILINGUAL_EMBEDDER,
    embedderSpec: (id) => embedderSpec(shelf.entry(id, "embedder")),
    embedder: async (id) => {
      const entry = shelf.entry(id, "embedder");
      return encoders.embedder(entry, shelf.require(entry));
    },
    reranker: async () => {
      const entry = shelf.reranker();
      return encoders.reranker(entry, shelf.require(entry));
    },
    commonWords: () => {
      commonWords ??= readCommonWords(shelf.require(shelf.entry(DEFAULT_EMBEDDER, "embedder")));
      return commonWords;
    },
    chatModel: () => chat.model,
    reopen: () => chat.reopen(),
    keychain,
    handlers: modelHandlers({ shelf, chat, encoders, probe, changes: services.changes }),
    close: async () => void (await Promise.all([encoders.close(), chat.close(), probe.close()])),
  };
}
