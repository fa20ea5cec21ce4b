import fs from "node:fs/promises";
import path from "node:path";
import type { ModelRole } from "../../../src-shared/contract/models.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Services } from "../services.ts";
import { type CatalogueEntry, DEFAULT_RERANKER, isInstalled, modelFolder } from "./catalogue.ts";

const IMPORTED_KEY = "models.imported";
const SPEECH_KEY = "models.speech";
const RERANKER_KEY = "models.reranker";

/** A GGUF file that can answer: the user's own, or a download. */
export interface ChatFile {
  id: string;
  name: string;
  file: string;
  bytes: number;
}

type EntryOf<Role extends ModelRole> = Extract<CatalogueEntry, { role: Role }>;

/** The models that there are to choose from, and where they lie. */
export class Inventory {
  readonly catalogue: CatalogueEntry[];
  readonly #services: Services;

  constructor(services: Services, catalogue: CatalogueEntry[]) {
    this.catalogue = catalogue;
    this.#services = services;
  }

  entry<Role extends ModelRole = ModelRole>(id: string, role?: Role): EntryOf<Role> {
    const choices = this.catalogue.filter((entry): entry is EntryOf<Role> => !role || entry.role === role);
    const found = choices.find((entry) => entry.id === id);
    if (found) return found;
    const ids = choices.map((entry) => entry.id).join(", ");
    throw new FootnoteError("not-found", `There is no ${role ? `${role} ` : ""}model "${id}". Choose one of: ${ids}.`);
  }

  folder(entry: CatalogueEntry): string {
    return modelFolder(entry, this.#services.folders.models);
  }

  has(entry: CatalogueEntry): boolean {
    return isInstalled(entry, this.folder(entry));
  }

  /** The folder of a model that is about to be used. */
  require(entry: CatalogueEntry): string {
    if (this.has(entry)) return this.folder(entry);
    const remedy = entry.bundled
      ? `Run \`footnote models download ${entry.id}\`, or install Footnote again.`
      : `Download it in Settings, or run \`footnote models download ${entry.id}\`.`;
    throw new FootnoteError("model", `${entry.name} is not installed. ${remedy}`);
  }

  async delete(entry: CatalogueEntry): Promise<void> {
    await fs.rm(this.folder(entry), { recursive: true, force: true, maxRetries: 5 });
  }

  imported(): ChatFile[] {
    return this.#services.settings.recall(IMPORTED_KEY) ?? [];
  }

  /** `undefined` forgets it, and leaves its file alone. */
  setImported(id: string, model: ChatFile | undefined): void {
    const others = this.imported().filter((other) => other.id !== id);
    this.#services.settings.remember(IMPORTED_KEY, model ? [...others, model] : others);
  }

  chatFile(id: string): ChatFile | undefined {
    const entry = this.catalogue.find((candidate) => candidate.id === id && candidate.role === "chat");
    if (!entry) return this.imported().find((model) => model.id === id);
    return {
      id,
      name: entry.name,
      bytes: entry.bytes,
      file: path.join(this.folder(entry), entry.files[0]?.path ?? ""),
    };
  }

  /** The built-in one, unless another has been chosen and is still there. */
  reranker(): EntryOf<"reranker"> {
    const id = this.#services.settings.recall<string>(RERANKER_KEY);
    const chosen = this.catalogue.find((entry) => entry.id === id && this.has(entry));
    return this.entry(chosen?.id ?? DEFAULT_RERANKER, "reranker");
  }

  /** The one that has been chosen, or else the most exact that is installed. */
  speech(): EntryOf<"speech"> | undefined {
    const installed = this.catalogue.filter(
      (entry): entry is EntryOf<"speech"> => entry.role === "speech" && this.has(entry),
    );
    return installed.find(({ id }) => id === this.#services.settings.recall<string>(SPEECH_KEY)) ?? installed.at(-1);
  }

  useSpeech(entry: CatalogueEntry): void {
    this.#services.settings.remember(SPEECH_KEY, entry.id);
  }

  useReranker(entry: CatalogueEntry): void {
    this.#services.settings.remember(RERANKER_KEY, entry.id);
  }
}
