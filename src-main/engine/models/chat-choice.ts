import path from "node:path";
import type { ChatRuntime, Endpoint, ServerInfo } from "../../../src-shared/contract/models.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Services } from "../services.ts";
import { Turns } from "../support/turns.ts";
import { requireGguf } from "./chat/gguf-file.ts";
import { GpuRecord } from "./chat/gpu-record.ts";
import { LocalModel } from "./chat/local-model.ts";
import { EndpointModel } from "./endpoint/endpoint-model.ts";
import { restServer, type SavedEndpoint } from "./endpoint/saved-endpoint.ts";
import type { ChatFile, Inventory } from "./inventory.ts";
import type { RunningChatModel } from "./types.ts";

const KEY = "models.chat";

/** Which model writes the answers: a file, the user's server, or none. */
export class ChatChoice {
  readonly #services: Services;
  readonly #inventory: Inventory;
  readonly #endpoint: SavedEndpoint;
  readonly #worker: string;
  readonly #changing = new Turns();
  #model?: RunningChatModel;
  /** A file that is being loaded for the first time. */
  #onTrial?: LocalModel;

  constructor(services: Services, inventory: Inventory, endpoint: SavedEndpoint, worker: string) {
    this.#services = services;
    this.#inventory = inventory;
    this.#endpoint = endpoint;
    this.#worker = worker;
    this.#model = this.#openChosen();
  }

  /** A question that comes while a file is on trial waits for that file. */
  get model(): RunningChatModel | undefined {
    return this.#onTrial ?? this.#model;
  }

  /** The file that answers, or that will when the server is given up. */
  get chosenId(): string | undefined {
    return this.#services.settings.recall(KEY);
  }

  runtime(): ChatRuntime {
    const savedEndpoint = this.#endpoint.resting;
    return {
      ...(this.model?.runtime() ?? { state: "none" }),
      ...(this.#onTrial && { state: "loading" }),
      ...(savedEndpoint && { savedEndpoint }),
    };
  }

  /** Loads the file first, so that a broken one does not take the place of a model that works. */
  import(file: string, signal: AbortSignal): Promise<ChatFile> {
    return this.#changing.take(async () => {
      const bytes = await requireGguf(file);
      // Two models seldom fit in memory together.
      if (this.#model instanceof LocalModel) await this.#model.sleep();
      new GpuRecord(this.#services.settings, file).failures = 0;
      const model = this.#openFile({ name: path.parse(file).name, file });
      const giveUp = (): void => void model.close();
      signal.addEventListener("abort", giveUp);
      this.#onTrial = model;
      try {
        signal.throwIfAborted();
        const { title } = await model.load();
        // Ollama names its files by their hash.
        if (/^sha256-/.test(model.name) && title) model.name = title;
      } catch (error) {
        await model.close();
        throw error;
      } finally {
        signal.removeEventListener("abort", giveUp);
        this.#onTrial = undefined;
        this.#services.changes.announce("models");
      }
      const imported = { id: `file:${file}`, name: model.name, file, bytes };
      this.#inventory.setImported(imported.id, imported);
      this.#services.settings.remember(KEY, imported.id);
      restServer(this.#services.settings);
      await this.#replaceWith(model);
      return imported;
    }, signal);
  }

  /** Answers come from this machine from now on: from that model, or as quotes. */
  use(id: string | undefined): Promise<void> {
    return this.#changing.take(async () => {
      if (id !== undefined) {
        const file = this.#inventory.chatFile(id)?.file;
        if (!file) throw new FootnoteError("not-found", `There is no chat model "${id}". Choose one from the list.`);
        await requireGguf(file);
        new GpuRecord(this.#services.settings, file).failures = 0;
      }
      this.#services.settings.remember(KEY, id);
      restServer(this.#services.settings);
      await this.#replaceWith(this.#openChosen());
    });
  }

  /** Stops using a file that is about to go. */
  release(id: string): Promise<void> {
    return this.#changing.take(async () => {
      if (id !== this.chosenId) return;
      this.#services.settings.remember(KEY, undefined);
      await this.#replaceWith(this.#openChosen());
    });
  }

  connect(endpoint: (Endpoint & { key?: string }) | null): Promise<void> {
    return this.#changing.take(async () => {
      await (endpoint ? this.#endpoint.save(endpoint) : this.#endpoint.forget());
      const model = this.#openChosen();
      if (model instanceof EndpointModel) await this.#endpoint.accept(model);
      await this.#replaceWith(model);
    });
  }

  probe(url: string, key: string | undefined, signal: AbortSignal): Promise<ServerInfo> {
    return this.#endpoint.probe(url, key, signal);
  }

  /** Takes up the choice that the settings hold now. */
  reopen(): Promise<void> {
    return this.#changing.take(() => this.#replaceWith(this.#openChosen()));
  }

  async close(): Promise<void> {
    await this.#onTrial?.close();
    return this.#changing.take(async () => this.#model?.close());
  }

  #openChosen(): RunningChatModel | undefined {
    const chosen = this.#inventory.chatFile(this.chosenId ?? "");
    return this.#endpoint.open() ?? (chosen && this.#openFile(chosen));
  }

  #openFile({ name, file }: Pick<ChatFile, "name" | "file">): LocalModel {
    return new LocalModel(this.#services, { name, file, worker: this.#worker });
  }

  async #replaceWith(model: RunningChatModel | undefined): Promise<void> {
    const before = this.#model;
    this.#model = model;
    this.#services.changes.announce("models");
    await before?.close();
  }
}
