import type { Services } from "../services.ts";
import {
  type CatalogueEntry,
  type CheckerEntry,
  DEFAULT_CHECKER,
  DEFAULT_EMBEDDER,
  DEFAULT_SPEECH_MODEL,
  MULTILINGUAL_CHECKER,
  MULTILINGUAL_EMBEDDER,
  readCatalogue,
} from "./catalogue.ts";
import { CHAT_WORKER } from "./chat/chat-process.ts";
import { ChatChoice } from "./chat-choice.ts";
import { readCommonWords } from "./common-words.ts";
import { Encoders, embedderSpec } from "./encode/encoders.ts";
import { type Keychain, SYSTEM_KEYCHAIN } from "./endpoint/keychain.ts";
import { SavedEndpoint } from "./endpoint/saved-endpoint.ts";
import { modelHandlers } from "./handlers.ts";
import { Inventory } from "./inventory.ts";
import { MachineProbe } from "./machine.ts";
import type { Checker, Models } from "./types.ts";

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
  const inventory = new Inventory(services, catalogue);
  const probe = new MachineProbe(services, chatWorker);
  const encoders = new Encoders(services, () => probe.describe().gpu);
  const chat = new ChatChoice(services, inventory, new SavedEndpoint(services, keychain), chatWorker);
  const readingListeners: (() => void)[] = [];
  const onReadingModel = (): void => {
    for (const listener of readingListeners) listener();
  };
  let commonWords: Promise<ReadonlySet<string>> | undefined;
  return {
    defaultEmbedder: DEFAULT_EMBEDDER,
    multilingualEmbedder: MULTILINGUAL_EMBEDDER,
    multilingualChecker: MULTILINGUAL_CHECKER,
    embedderSpec: (id) => embedderSpec(inventory.entry(id, "embedder")),
    embedder: async (id) => {
      const entry = inventory.entry(id, "embedder");
      return encoders.embedder(entry, inventory.require(entry));
    },
    reranker: async () => {
      const entry = inventory.reranker();
      return encoders.reranker(entry, inventory.require(entry));
    },
    checkers() {
      const [english, other] = [
        inventory.entry(DEFAULT_CHECKER, "checker"),
        inventory.entry(MULTILINGUAL_CHECKER, "checker"),
      ];
      const open = (entry: CheckerEntry): Checker => encoders.checker(entry, () => inventory.require(entry));
      return { english: open(english), multilingual: inventory.has(other) ? open(other) : undefined };
    },
    commonWords: () => {
      commonWords ??= readCommonWords(inventory.require(inventory.entry(DEFAULT_EMBEDDER, "embedder")));
      return commonWords;
    },
    chatModel: () => chat.model,
    speechModel() {
      const installed = inventory.speech();
      const { id, pace } = installed ?? inventory.entry(DEFAULT_SPEECH_MODEL, "speech");
      return { id, pace, folder: installed && inventory.folder(installed) };
    },
    onReadingModel: (listener) => void readingListeners.push(listener),
    reopen: () => chat.reopen(),
    keychain,
    handlers: modelHandlers({ inventory, chat, encoders, probe, changes: services.changes, onReadingModel }),
    close: async () => void (await Promise.all([encoders.close(), chat.close(), probe.close()])),
  };
}
