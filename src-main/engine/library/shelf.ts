import fs from "node:fs/promises";
import path from "node:path";
import type { RequestOf } from "../../../src-shared/contract/index.ts";
import type { LibraryInfo } from "../../../src-shared/contract/library.ts";
import { DEFAULT_CHUNKING } from "../../../src-shared/default-chunking.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { LIBRARIES_FOLDER } from "../storage/start-up.ts";
import { Turns } from "../support/turns.ts";
import { recipeOf } from "./index-set.ts";
import { OpenLibrary } from "./open-library.ts";
import type { Shared } from "./shared.ts";
import { s3Options } from "./store/location.ts";
import { DEFAULT_IGNORE } from "./sync/ignore-rules.ts";

const DEFAULT_NAME = "Default";
/** The folders of removed libraries, until they are erased, so that a start can finish what a crash cut short. */
const REMOVED_FOLDERS = "removed-library-folders";

function fold(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

/** The libraries of a data folder. */
export class Shelf {
  readonly #shared: Shared;
  readonly #open = new Set<OpenLibrary>();
  readonly #turns = new Turns();

  constructor(shared: Shared) {
    this.#shared = shared;
  }

  async load(): Promise<void> {
    const rows = this.#shared.libraryRecords.all();
    await this.#eraseRemoved();
    for (const row of rows) this.#open.add(new OpenLibrary(this.#shared, row));
    this.#ensureDefault();
  }

  all(): OpenLibrary[] {
    return [...this.#open].sort((a, b) => Number(b.state.info.isDefault) - Number(a.state.info.isDefault));
  }

  find(name?: string): OpenLibrary | undefined {
    return [...this.#open].find(({ state: { info } }) =>
      name === undefined ? info.isDefault : fold(info.name) === fold(name),
    );
  }

  get(name?: string): OpenLibrary {
    const library = this.find(name);
    if (library) return library;
    if (name === undefined) throw new FootnoteError("busy", "The library is being replaced. Try again in a moment.");
    throw new FootnoteError(
      "not-found",
      `There is no library called "${name}". Check the name, or add files to make it.`,
    );
  }

  getOrCreate(name?: string): OpenLibrary {
    return name === undefined || this.find(name) ? this.get(name) : this.#add({ name });
  }

  async create(request: RequestOf<"libraries.create">): Promise<OpenLibrary> {
    if (request.storage !== undefined) s3Options(request.storage);
    await this.#checkEmbedder(request.embedder);
    return this.#add(request);
  }

  async update(library: OpenLibrary, change: Omit<RequestOf<"libraries.update">, "library">): Promise<void> {
    await this.#checkEmbedder(change.embedder);
    const { state, indexer } = library;
    if (change.name !== undefined) this.#checkName(change.name, library);
    const given = Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined));
    const info: LibraryInfo = { ...state.info, ...given };
    this.#shared.libraryRecords.update(state.id, info);
    state.info = info;
    if (!state.indexes.isAimedAt(recipeOf(info))) {
      await indexer.whileStopped(() => state.indexes.aimAt(recipeOf(state.info)));
    }
    if (change.ignore) {
      state.members.relist();
      indexer.catchUp();
    }
    state.filesChanged();
    this.#shared.changes.announce("libraries");
  }

  /** Removing the default library leaves an empty one in its place. */
  remove(name: string): Promise<void> {
    return this.#turns.take(async () => {
      const library = this.get(name);
      const { sql, settings, libraryRecords, changes } = this.#shared;
      const { state } = library;
      await library.close();
      try {
        for (const source of state.sources.all()) await sql.inSlices(state.sources.remove(source));
        await state.passwords.forget();
        sql.transaction(() => {
          libraryRecords.remove(state.id);
          settings.remember(REMOVED_FOLDERS, [...this.#removedFolders(), path.basename(state.folder)]);
        });
      } finally {
        this.#open.delete(library);
        const kept = libraryRecords.all().find(({ id }) => id === state.id);
        if (kept) this.#open.add(new OpenLibrary(this.#shared, kept));
        this.#ensureDefault();
        for (const topic of ["libraries", "status", "files", "chats", "access", "evaluation"] as const)
          changes.announce(topic);
      }
      const erased = await Promise.allSettled(state.indexes.all().map(({ store }) => store.erase()));
      await this.#eraseRemoved();
      if (state.info.storage && erased.some(({ status }) => status === "rejected")) {
        const remedy = `Delete its index under ${state.info.storage} yourself.`;
        throw new FootnoteError(
          "network",
          `The library is gone from here, but its storage can't be reached. ${remedy}`,
        );
      }
    });
  }

  /** Closes every library for work on the data folder as a whole, then opens those that are recorded. */
  whileClosed(work: (closed: OpenLibrary[]) => Promise<void>): Promise<void> {
    return this.#turns.take(async () => {
      const closed = this.all();
      await this.#closeAll();
      try {
        await work(closed);
      } finally {
        await this.load();
      }
    });
  }

  close(): Promise<void> {
    return this.#turns.take(() => this.#closeAll());
  }

  async #closeAll(): Promise<void> {
    const libraries = this.all();
    this.#open.clear();
    await Promise.all(libraries.map((library) => library.close()));
    await Promise.all([this.#shared.readers.stop(), this.#shared.walkers.stop(), this.#shared.listeners.stop()]);
  }

  #removedFolders(): string[] {
    return this.#shared.settings.recall<string[]>(REMOVED_FOLDERS) ?? [];
  }

  async #eraseRemoved(): Promise<void> {
    const { folders, settings, copies } = this.#shared;
    const removed = this.#removedFolders().filter((name) => /^\w+$/.test(name));
    if (removed.length === 0) return;
    await copies.forgetErased();
    for (const name of removed) {
      await fs.rm(path.join(folders.home, LIBRARIES_FOLDER, name), { recursive: true, force: true, maxRetries: 5 });
    }
    settings.remember(REMOVED_FOLDERS, undefined);
  }

  #ensureDefault(): void {
    if (!this.find())
      this.#add({ name: this.find(DEFAULT_NAME) ? `${DEFAULT_NAME} ${Date.now()}` : DEFAULT_NAME }, true);
  }

  #add(
    { name, embedder, chunking, tuning, ignore, storage }: RequestOf<"libraries.create">,
    isDefault = false,
  ): OpenLibrary {
    this.#checkName(name);
    const row = this.#shared.libraryRecords.create({
      name,
      isDefault,
      embedder: embedder ?? this.#shared.models.defaultEmbedder,
      chunking: chunking ?? DEFAULT_CHUNKING,
      tuning: tuning ?? {},
      ignore: ignore ?? [...DEFAULT_IGNORE],
      storage,
    });
    const library = new OpenLibrary(this.#shared, row);
    this.#open.add(library);
    this.#shared.changes.announce("libraries");
    return library;
  }

  #checkName(name: string, own?: OpenLibrary): void {
    const holder = this.find(name);
    if (holder && holder !== own) {
      throw new FootnoteError("conflict", `There is already a library called "${name}". Choose another name.`);
    }
  }

  /** Throws for one that is unknown or not installed. */
  async #checkEmbedder(id: string | undefined): Promise<void> {
    if (id !== undefined) await this.#shared.models.embedder(id);
  }
}
