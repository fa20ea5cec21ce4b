import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Changes } from "../../support/changes.ts";
import type { CatalogueEntry } from "../catalogue.ts";
import { downloadModel } from "./download-model.ts";

const REPORT_EVERY_MS = 250;

type Listener = (done: number, total: number) => void;

interface Running {
  done: Promise<void>;
  abort: AbortController;
  listeners: Set<Listener>;
}

/** The downloads that are running. Callers that ask for the same model share one. */
export class Downloads {
  readonly #changes: Changes;
  readonly #running = new Map<string, Running>();

  constructor(changes: Changes) {
    this.#changes = changes;
  }

  isRunning(id: string): boolean {
    return this.#running.has(id);
  }

  /** The download stops when its last caller leaves. */
  async run(entry: CatalogueEntry, folder: string, onProgress: Listener, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const { done, abort, listeners } = this.#running.get(entry.id) ?? this.#start(entry, folder);
    listeners.add(onProgress);
    await new Promise<void>((resolve, reject) => {
      const leave = (): void => {
        listeners.delete(onProgress);
        if (listeners.size === 0) abort.abort();
        else reject(new FootnoteError("cancelled", "Stopped."));
      };
      signal.addEventListener("abort", leave);
      done.then(resolve, reject).finally(() => signal.removeEventListener("abort", leave));
    });
  }

  /** Returns once its file is closed. */
  async cancel(id: string): Promise<void> {
    const running = this.#running.get(id);
    running?.abort.abort();
    await Promise.allSettled([running?.done]);
  }

  #start(entry: CatalogueEntry, folder: string): Running {
    const abort = new AbortController();
    const listeners = new Set<Listener>();
    let reported = 0;
    const onProgress: Listener = (done, total) => {
      if (done < total && Date.now() - reported < REPORT_EVERY_MS) return;
      reported = Date.now();
      for (const listener of listeners) listener(done, total);
      this.#changes.announce("models");
    };
    const done = downloadModel(entry, folder, { signal: abort.signal, onProgress }).finally(() => {
      this.#running.delete(entry.id);
      this.#changes.announce("models");
    });
    const running = { done, abort, listeners };
    this.#running.set(entry.id, running);
    this.#changes.announce("models");
    return running;
  }
}
