import { setTimeout as rest } from "node:timers/promises";
import { toFailure } from "../../../src-shared/errors.ts";
import { isIndexed } from "../answer/extract/cells.ts";
import { Extraction, type ExtractionMeans } from "../answer/extract/extraction.ts";
import type { Libraries, Library } from "../library/types.ts";
import type { Services } from "../services.ts";
import { errorFields } from "../support/log.ts";
import type { RightOfWay } from "../support/right-of-way.ts";
import { unlessStopped } from "../support/unless-stopped.ts";
import { filesOf, type GridMeans, rowsOf } from "./grid-rows.ts";
import type { StoredGrid } from "./grid-store.ts";

/** Indexing announces changes many times a second, and each look goes through every row. */
const REST_BETWEEN_LOOKS_MS = 500;

/**
 * Fills the grids in the background, the newest first. It keeps no list of work: what is due is whatever has no cell,
 * so a kill loses nothing but the row in hand.
 */
export class Filler {
  readonly #services: Services;
  readonly #libraries: Libraries;
  readonly #means: GridMeans & ExtractionMeans;
  readonly #rightOfWay: RightOfWay;
  readonly #closing = new AbortController();
  /** For each grid, how things stood when it was last gone through, and why that failed if it did. */
  readonly #passes = new Map<number, { state: string; failure?: string }>();
  #pass = new AbortController();
  #running?: Promise<void>;
  #isWoken = false;

  constructor(services: Services, libraries: Libraries, means: GridMeans & ExtractionMeans, rightOfWay: RightOfWay) {
    this.#services = services;
    this.#libraries = libraries;
    this.#means = means;
    this.#rightOfWay = rightOfWay;
  }

  failureOf(grid: number): string | undefined {
    return this.#passes.get(grid)?.failure;
  }

  /** Looks for cells that have come due. */
  wake(): void {
    this.#isWoken = true;
    this.#running ??= this.#run();
  }

  /** After a change to a grid, which makes the work in hand stale. */
  startOver(grid: number): void {
    this.#passes.delete(grid);
    this.#pass.abort();
    this.wake();
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#running;
  }

  async #run(): Promise<void> {
    const closing = this.#closing.signal;
    do {
      const claimed = await unlessStopped(this.#rightOfWay.whenFree(), closing).catch(() => closing);
      this.#isWoken = false;
      this.#pass = new AbortController();
      const signal = AbortSignal.any([this.#pass.signal, claimed, closing]);
      await this.#fillAll(signal).catch((error: unknown) => {
        if (!signal.aborted) this.#services.log.warn("grids-not-filled", errorFields(error));
      });
      if (signal.aborted) this.#isWoken = true;
      else await rest(REST_BETWEEN_LOOKS_MS, undefined, { signal }).catch(() => {});
    } while (this.#isWoken && !closing.aborted);
    this.#running = undefined;
  }

  async #fillAll(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const { grids, models } = this.#means;
    for (const library of grids.busyLibraries().map((name) => this.#libraries.get(name))) {
      for (const grid of grids.all(library.id).filter(({ paused }) => !paused)) {
        const state = JSON.stringify([library.revision(), models.chatModel()?.id, grid]);
        if (this.#passes.get(grid.id)?.state === state) continue;
        this.#passes.delete(grid.id);
        const failure = await this.#fill(library, grid, signal).catch((error: unknown) => toFailure(error).message);
        signal.throwIfAborted();
        this.#passes.set(grid.id, { state, failure });
        // Even with nothing due: a chat may have read the grid's last cells.
        this.#services.changes.announce("grids");
      }
    }
  }

  async #fill(library: Library, grid: StoredGrid, signal: AbortSignal): Promise<undefined> {
    const { models } = this.#means;
    const model = models.chatModel();
    const extraction = new Extraction(library, this.#means, model, signal);
    const unembedded = library.unembeddedContents();
    for (const { file, due } of rowsOf(grid, filesOf(library, grid).files, this.#means, { quotes: false })) {
      if (due.length === 0 || !isIndexed(file) || unembedded.has(file.content)) continue;
      if (models.chatModel() !== model) this.#pass.abort();
      await extraction.row(file, due, () => this.#services.changes.announce("grids"));
    }
  }
}
