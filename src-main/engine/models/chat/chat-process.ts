import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import type { Services } from "../../services.ts";
import { Child, workerFile } from "../../support/child.ts";
import { nodeForLargeBlocks } from "../../support/plain-node.ts";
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
  #closed = false;

  constructor(services: Services, file: string, worker: string) {
    this.child = new Child({ name: "The chat model", file: worker, log: services.log, execPath: nodeForLargeBlocks() });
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

  /** Where it ran when it was last in memory. */
  get lastPlacement(): Placement | undefined {
    return this.#loaded?.placement;
  }

  freeThreads(): number {
    const { total, busy } = this.#services.cores;
    return Math.max(1, total - busy);
  }

  async load(): Promise<Placement> {
    if (this.#closed) throw new FootnoteError("cancelled", "The chat model was changed. Ask again.");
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

  /** Runs work on the loaded model, and again with less of the GPU if that may be what failed it. */
  async compute<Result>(work: () => Promise<Result>, mayRepeat: () => boolean): Promise<Result> {
    let failuresBefore: number | undefined;
    for (;;) {
      const { gpuLayers } = await this.load();
      try {
        return await work();
      } catch (error) {
        if (!couldBeGpuFault(error) || (gpuLayers === 0 && failuresBefore === undefined)) throw error;
        failuresBefore ??= this.#record.failures;
        // What fails on the processor too was not the GPU's doing.
        this.#record.failures = gpuLayers === 0 ? failuresBefore : this.#record.failures + 1;
        this.#services.log.warn("answer-failed", { gpuLayers, code: toFailure(error).code });
        await this.child.stop();
        if (gpuLayers === 0 || !mayRepeat()) throw error;
      }
    }
  }

  /** Frees its memory until it is next needed. */
  async stop(): Promise<void> {
    const loading = this.#loading;
    loading?.abort.abort();
    await Promise.allSettled([this.child.stop(), loading?.done]);
    this.#services.changes.announce("models");
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.stop();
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
          log.warn("gpu-load-failed", { failures: failures + 1, code: toFailure(error).code });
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
