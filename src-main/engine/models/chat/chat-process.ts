import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import type { Services } from "../../services.ts";
import { Child, workerFile } from "../../support/child.ts";
import { rememberGpu } from "../machine.ts";
import type { ChatApi, LoadedModel } from "./chat-worker.ts";
import { requireGguf } from "./gguf-file.ts";
import { CPU_ONLY, fallbackNotice, GpuRecord, gpuShare } from "./gpu-record.ts";

export const CHAT_WORKER: string = workerFile(import.meta.url, "chat-worker");
/** Long, because a large model on a slow disk or processor is silent for minutes. */
export const SILENCE_MS = 600_000;

export interface Placement extends LoadedModel {
  device: string;
  notice?: string;
  /** The setting that it was loaded under. */
  useGpu: boolean;
}

function couldBeGpuFault(error: unknown): boolean {
  return ["crashed", "timeout", "model", "internal"].includes(toFailure(error).code);
}

/** The llama.cpp process for one file. It puts as much of the model on the GPU as has proved safe. */
export class ChatProcess {
  readonly child: Child<ChatApi>;
  readonly #services: Services;
  readonly #file: string;
  readonly #record: GpuRecord;
  #loaded?: { placement: Placement; pid?: number };
  #loading?: { done: Promise<Placement>; abort: AbortController };

  constructor(services: Services, file: string, worker: string) {
    this.child = new Child({ name: "The chat model", file: worker, log: services.log });
    this.#services = services;
    this.#file = file;
    this.#record = new GpuRecord(services.settings, file);
  }

  get loading(): boolean {
    return this.#loading !== undefined;
  }

  /** Nothing, unless the model is in memory. */
  get placement(): Placement | undefined {
    return this.child.pid !== undefined && this.#loaded?.pid === this.child.pid ? this.#loaded.placement : undefined;
  }

  freeThreads(): number {
    const { total, busy } = this.#services.cores;
    return Math.max(1, total - busy);
  }

  async load(): Promise<Placement> {
    if (this.placement) return this.placement;
    if (!this.#loading) {
      const abort = new AbortController();
      const done = this.#loadOnBestDevice(abort.signal).finally(() => {
        this.#loading = undefined;
        this.#services.changes.announce("models");
      });
      this.#loading = { done, abort };
      this.#services.changes.announce("models");
    }
    return this.#loading.done;
  }

  /** If the GPU may have caused an error, uses less of it from now on, and says that another try is worthwhile. */
  async retreatAfter(error: unknown, { gpuLayers }: Placement): Promise<boolean> {
    if (gpuLayers === 0 || !couldBeGpuFault(error)) return false;
    this.#record.failures++;
    this.#services.log.warn("gpu-failed", { while: "answering", failures: this.#record.failures });
    await this.child.stop();
    return true;
  }

  async stop(): Promise<void> {
    const loading = this.#loading;
    loading?.abort.abort();
    await Promise.allSettled([this.child.stop(), loading?.done]);
  }

  async #loadOnBestDevice(signal: AbortSignal): Promise<Placement> {
    await requireGguf(this.#file);
    const { settings, log } = this.#services;
    const { useGpu } = settings.get();
    const before = this.#record.failures;
    for (let failures = before; ; failures++) {
      let onGpu = useGpu && failures < CPU_ONLY;
      try {
        // Counted as failed until it has worked: a bad driver can take the whole computer down with it.
        if (onGpu) this.#record.failures = failures + 1;
        const gpu = await this.child.request("start", { useGpu: onGpu }, { signal, silenceMs: SILENCE_MS });
        if (onGpu) rememberGpu(settings, gpu);
        if (onGpu && !gpu) [onGpu, failures, this.#record.failures] = [false, 0, 0];
        const input = { path: this.#file, gpuShare: onGpu ? gpuShare(failures) : 0, threads: this.freeThreads() };
        const model = await this.child.request("load", input, { signal, silenceMs: SILENCE_MS });
        this.#record.failures = failures;
        const part = model.gpuLayers < model.layers ? ` (${model.gpuLayers} of ${model.layers} layers)` : "";
        const device = gpu && model.gpuLayers > 0 ? gpu.name + part : "CPU";
        const placement = { ...model, device, useGpu, notice: useGpu ? fallbackNotice(failures) : undefined };
        this.#loaded = { placement, pid: this.child.pid };
        log.info("chat-model-loaded", { device, contextTokens: model.contextTokens });
        return placement;
      } catch (error) {
        await this.child.stop();
        if (onGpu && couldBeGpuFault(error)) {
          log.warn("gpu-failed", { while: "loading", failures: failures + 1 });
          continue;
        }
        // It was stopped, or fails on the processor too: the GPU is not to blame.
        this.#record.failures = Math.min(before, failures);
        if (toFailure(error).code !== "crashed") throw error;
        const message = `${this.#file} crashed while loading. It may be damaged or too large: choose another model.`;
        throw new FootnoteError("model", message, { cause: error });
      }
    }
  }
}
