import { Child, workerFile } from "../../support/child.ts";
import type { Log } from "../../support/log.ts";
import type { Entailment } from "../types.ts";
import type { Device, EncoderSource } from "./encoder.ts";
import type { EncoderApi } from "./encoder-worker.ts";

const SILENCE_MS = 180_000;

/** One child process, and the models that it has loaded. */
export class EncoderProcess {
  readonly #child: Child<EncoderApi>;
  /** With the process that each model was loaded in, because one that has been restarted holds none. */
  readonly #loaded = new Map<string, { pid?: number; device: Device }>();

  constructor(name: string, log: Log, background: boolean) {
    const file = workerFile(import.meta.url, "encoder-worker");
    this.#child = new Child({ name, file, log, background });
  }

  holds({ entry }: EncoderSource, device: Device): boolean {
    const loaded = this.#loaded.get(entry.id);
    return loaded?.device === device && loaded.pid !== undefined && loaded.pid === this.#child.pid;
  }

  async load(source: EncoderSource, device: Device, signal?: AbortSignal): Promise<void> {
    await this.#child.request("load", { source, device }, { signal, silenceMs: SILENCE_MS });
    this.#loaded.set(source.entry.id, { pid: this.#child.pid, device });
  }

  embed({ entry }: EncoderSource, texts: string[], signal?: AbortSignal): Promise<Float32Array[]> {
    return this.#child.request("embed", { model: entry.id, texts }, { signal, silenceMs: SILENCE_MS });
  }

  score({ entry }: EncoderSource, query: string, texts: string[], signal?: AbortSignal): Promise<number[]> {
    return this.#child.request("score", { model: entry.id, query, texts }, { signal, silenceMs: SILENCE_MS });
  }

  entail({ entry }: EncoderSource, claim: string, texts: string[], signal?: AbortSignal): Promise<Entailment[]> {
    return this.#child.request("entail", { model: entry.id, claim, texts }, { signal, silenceMs: SILENCE_MS });
  }

  count({ entry }: EncoderSource, texts: string[], signal?: AbortSignal): Promise<number[]> {
    return this.#child.request("count", { model: entry.id, texts }, { signal, silenceMs: SILENCE_MS });
  }

  stop(): Promise<void> {
    return this.#child.stop();
  }
}
