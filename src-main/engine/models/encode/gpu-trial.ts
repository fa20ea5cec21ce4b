import type { Services } from "../../services.ts";
import { errorFields } from "../../support/log.ts";
import type { Device, EncoderSource } from "./encoder.ts";
import { EncoderProcess } from "./encoder-process.ts";

const KEY = "models.embeddingDevice";
const GPU_DEVICE: Device = process.platform === "win32" ? "dml" : "webgpu";
/** A trial takes seconds, so it waits for a job that is long enough to repay it. */
const CHARACTERS_BEFORE_TRIAL = 2_000_000;
const SAMPLE_PASSAGES = 12;
const TRIAL_MS = 30_000;
const MIN_SPEED_UP = 1.3;
const MIN_COSINE = 0.98;

export interface Sample {
  vectors: Float32Array[];
  milliseconds: number;
}

/** Whether a GPU gives the processor's vectors, and clearly sooner than the core that it takes up. */
export function gpuWins(cpu: Sample, gpu: Sample): boolean {
  const cosine = (vector: Float32Array, index: number): number =>
    vector.reduce((sum, value, i) => sum + value * (gpu.vectors[index]?.[i] ?? 0), 0);
  const agree = cpu.vectors.every((vector, index) => cosine(vector, index) >= MIN_COSINE);
  return agree && gpu.milliseconds * MIN_SPEED_UP < cpu.milliseconds;
}

/**
 * Decides by measurement whether indexing uses the GPU. It is not a given: a GPU lacks some 8-bit operations,
 * and handing those back to the processor can cost more than the rest saves.
 */
export class GpuTrial {
  readonly #services: Services;
  readonly #gpuName: () => string | undefined;
  readonly #closed = new AbortController();
  #characters = 0;
  #running?: Promise<void>;

  constructor(services: Services, gpuName: () => string | undefined) {
    this.#services = services;
    this.#gpuName = gpuName;
  }

  device({ entry }: EncoderSource): Device {
    return (this.#services.settings.get().useGpu && this.#verdicts()[entry.id]) || "cpu";
  }

  /** Told of the passages that are indexed. It starts a trial on some of them when one is due. */
  observe(source: EncoderSource, passages: string[]): void {
    this.#characters += passages.reduce((sum, passage) => sum + passage.length, 0);
    if (this.#characters < CHARACTERS_BEFORE_TRIAL || passages.length < SAMPLE_PASSAGES) return;
    if (this.#running || source.entry.id in this.#verdicts() || !this.#gpuName()) return;
    this.#running = this.#services.cores
      .background("embedding", () => this.#try(source, passages.slice(0, SAMPLE_PASSAGES)))
      .catch((error: unknown) => this.#services.log.warn("gpu-trial-failed", errorFields(error)))
      .finally(() => {
        this.#running = undefined;
      });
  }

  decide({ entry }: EncoderSource, device: Device | undefined): void {
    this.#services.settings.rememberIfRoom(KEY, { ...this.#verdicts(), [entry.id]: device });
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await this.#running;
  }

  #verdicts(): Record<string, Device | undefined> {
    return this.#services.settings.recall(KEY) ?? {};
  }

  async #try(source: EncoderSource, passages: string[]): Promise<void> {
    // Lost until it is won, so that a driver that crashes is tried only once.
    this.decide(source, "cpu");
    try {
      const cpu = await this.#sample(source, "cpu", passages);
      const gpu = await this.#sample(source, GPU_DEVICE, passages);
      if (gpuWins(cpu, gpu)) this.decide(source, GPU_DEVICE);
      const [cpuMs, gpuMs] = [Math.round(cpu.milliseconds), Math.round(gpu.milliseconds)];
      this.#services.log.info("gpu-trial", { model: source.entry.id, cpuMs, gpuMs, device: this.device(source) });
    } catch (error) {
      if (!this.#closed.signal.aborted) throw error;
      this.decide(source, undefined);
    }
  }

  async #sample(source: EncoderSource, device: Device, passages: string[]): Promise<Sample> {
    const encoder = new EncoderProcess("The search model", this.#services.log, true);
    const late = new AbortController();
    const deadline = setTimeout(() => late.abort(), TRIAL_MS);
    const signal = AbortSignal.any([this.#closed.signal, late.signal]);
    try {
      await encoder.load(source, device, signal);
      // The first run compiles the GPU's programs.
      await encoder.embed(source, passages.slice(0, 2), signal);
      const start = performance.now();
      const vectors = await encoder.embed(source, passages, signal);
      return { vectors, milliseconds: performance.now() - start };
    } finally {
      clearTimeout(deadline);
      await encoder.stop();
    }
  }
}
