import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { ModelInfo, modelCalls } from "../../../src-shared/contract/models.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Handlers } from "../handlers.ts";
import type { Changes } from "../support/changes.ts";
import { type CatalogueEntry, suppliedFolder } from "./catalogue.ts";
import type { ChatChoice } from "./chat-choice.ts";
import { discoverModels } from "./discover.ts";
import { downloadedBytes } from "./download/download-model.ts";
import { Downloads } from "./download/downloads.ts";
import type { Encoders } from "./encode/encoders.ts";
import { findServers } from "./endpoint/probe.ts";
import type { ChatFile, Inventory } from "./inventory.ts";
import type { MachineProbe } from "./machine.ts";
import { fits, recommendChatModel } from "./recommend.ts";

export interface ModelParts {
  inventory: Inventory;
  chat: ChatChoice;
  encoders: Encoders;
  probe: MachineProbe;
  changes: Changes;
  onReadingModel(): void;
}

export function modelHandlers({
  inventory,
  chat,
  encoders,
  probe,
  changes,
  onReadingModel,
}: ModelParts): Handlers<keyof typeof modelCalls> {
  const downloads = new Downloads(changes);
  const isActive = (id: string): boolean =>
    id === inventory.reranker().id ||
    id === inventory.speech()?.id ||
    (id === chat.chosenId && !chat.model?.runtime().endpoint);

  function describeEntry(entry: CatalogueEntry): ModelInfo {
    const { id, role, name, description, licence } = entry;
    const bundled = suppliedFolder(entry) ? true : undefined;
    const machine = probe.describe();
    const installed = inventory.has(entry);
    const bytes = installed && entry.role === "checker" ? entry.convertedBytes : entry.bytes;
    const downloading = downloads.isRunning(id);
    const downloaded = installed ? 0 : downloadedBytes(entry, inventory.folder(entry));
    return {
      ...{ id, role, name, description, bytes, licence, bundled, installed, downloading },
      multilingual: entry.role === "chat" ? undefined : entry.multilingual,
      active: role === "checker" || role === "ocr" ? installed : isActive(id),
      recommended: id === recommendChatModel(inventory.catalogue, machine),
      fits: fits(entry, machine),
      downloaded: downloading || downloaded > 0 ? downloaded : undefined,
    };
  }

  function describeImported({ id, name, file, bytes }: ChatFile): ModelInfo {
    const { memoryBytes, gpuBytes = 0 } = probe.describe();
    return {
      ...{ id, role: "chat", name, bytes, recommended: false, downloading: false, own: true },
      description: `Your own file: ${file}`,
      installed: fs.existsSync(file),
      active: isActive(id),
      fits: bytes < 0.8 * Math.max(memoryBytes, gpuBytes),
    };
  }

  return {
    "models.list": () => ({
      models: [...inventory.imported().map(describeImported), ...inventory.catalogue.map(describeEntry)],
      machine: probe.describe(),
    }),
    "models.runtime": () => chat.runtime(),
    "models.download": async ({ id }, { signal, emit }) => {
      const entry = inventory.entry(id);
      const report = (done: number, total: number): void => emit({ type: "progress", label: entry.name, done, total });
      if (!inventory.has(entry)) await downloads.run(entry, inventory.folder(entry), report, signal);
      if (entry.role === "chat" && !chat.model) await chat.use(id);
      if (entry.role === "speech" || entry.role === "ocr") onReadingModel();
      return describeEntry(entry);
    },
    "models.cancel": async ({ id }) => {
      await downloads.cancel(inventory.entry(id).id);
      return {};
    },
    "models.import": async (request, { signal }) =>
      describeImported(await chat.import(path.resolve(request.path), signal)),
    "models.discover": async () => ({ found: await discoverModels(os.homedir(), process.env) }),
    "models.use": async ({ id }) => {
      const entry = inventory.catalogue.find((candidate) => candidate.id === id);
      if (entry?.role === "embedder") {
        throw new FootnoteError(
          "invalid",
          `Each library has its own search model. Choose ${entry.name} in the library's settings.`,
        );
      }
      if (entry) inventory.require(entry);
      if (entry?.role === "reranker") inventory.useReranker(entry);
      else if (entry?.role === "speech") inventory.useSpeech(entry);
      else if (entry?.role !== "checker" && entry?.role !== "ocr") await chat.use(id ?? undefined);
      changes.announce("models");
      return chat.runtime();
    },
    "models.remove": async ({ id }) => {
      const entry = inventory.imported().some((model) => model.id === id) ? undefined : inventory.entry(id);
      if (entry && suppliedFolder(entry))
        throw new FootnoteError("invalid", `${entry.name} is part of Footnote and cannot be removed.`);
      await Promise.all([downloads.cancel(id), chat.release(id)]);
      if (entry && entry.role !== "chat") await encoders.release();
      if (entry) await inventory.delete(entry);
      else inventory.setImported(id, undefined);
      if (entry?.role === "ocr") onReadingModel();
      changes.announce("models");
      return {};
    },
    "models.probe": ({ url, key }, { signal }) => chat.probe(url, key, signal),

    "models.findServers": async (_, { signal }) => ({ servers: await findServers(signal) }),

    "models.connect": async ({ endpoint }) => {
      await chat.connect(endpoint);
      return chat.runtime();
    },
  };
}
