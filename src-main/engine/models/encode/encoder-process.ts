import { Child, workerFile } from "../../support/child.ts";
import type { Log } from "../../support/log.ts";
import type { Device, EncoderSource } from "./encoder.ts";
import type { EncoderApi } from "./encoder-worker.ts";

const SILENCE_MS = 180_000;

export interface EncoderProcessOptions {
  log: Log;
  background: boolean;
  device: Device;
}

/** One child process, and the models that it has loaded. */
export class EncoderProcess {
  readonly device: Device;
  readonly #child: Child<EncoderApi>;
  /** The process that each model was loaded in: one that has been restarted holds none. */
  readonly #loadedIn = new Map<string, number | undefined>();

  constructor({ log, background, device }: EncoderProcessOptions) {
    const file = workerFile(import.meta.url, "encoder-worker");
    this.#child = new Child({ name: "The search model", file, log, background });
    this.device = device;
  }

  holds({ entry }: EncoderSource): boolean {
    return this.#child.pid !== undefined && this.#loadedIn.get(entry.id) === this.#child.pid;
  }

  async load(source: EncoderSource): Promise<void> {
    await this.#child.request("load", { source, device: this.device }, { silenceMs: SILENCE_MS });
    this.#loadedIn.set(source.entry.id, this.#child.pid);
  }

  embed({ entry }: EncoderSource, texts: string[], signal?: AbortSignal): Promise<Float32Array[]> {
    return this.#child.request("embed", { model: entry.id, texts }, { signal, silenceMs: SILENCE_MS });
  }

  score({ entry }: EncoderSource, query: string, texts: string[], signal?: AbortSignal): Promise<number[]> {
    return this.#child.request("score", { model: entry.id, query, texts }, { signal, silenceMs: SILENCE_MS });
  }

  stop(): Promise<void> {
    return this.#child.stop();
  }
}
