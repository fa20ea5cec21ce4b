import os from "node:os";
import type { Services } from "../../services.ts";
import type { CheckerEntry, EmbedderEntry, RerankerEntry } from "../catalogue.ts";
import type { Checker, Embedder, EmbedderSpec, Entailment, Reranker } from "../types.ts";
import type { EncoderSource } from "./encoder.ts";
import { EncoderPool } from "./encoder-pool.ts";
import { GpuTrial } from "./gpu-trial.ts";

/** The opening and closing marks. */
const MARK_TOKENS = 2;
const MAX_FOREGROUND_PROCESSES = 4;
const BACKGROUND_IDLE_MS = 15_000;
/** A process takes about this much, and three times its model's files. */
const PROCESS_BYTES = 120e6;

export function embedderSpec(entry: EmbedderEntry): EmbedderSpec {
  const { id, dimensions, multilingual, similarity, maxTokens, passagePrefix = "" } = entry;
  // No token is shorter than a character.
  return { id, dimensions, multilingual, similarity, windowTokens: maxTokens - MARK_TOKENS - passagePrefix.length };
}

function processesWithin(memoryShare: number, { entry }: EncoderSource): number {
  return Math.max(1, Math.floor((os.totalmem() * memoryShare) / (PROCESS_BYTES + 3 * entry.bytes)));
}

/** Runs embedders, rerankers and checkers. Questions, indexing and the check have processes of their own, so none queues behind another. */
export class Encoders {
  readonly #foreground: EncoderPool;
  readonly #background: EncoderPool;
  readonly #checking: EncoderPool;
  readonly #gpu: GpuTrial;

  constructor(services: Services, gpuName: () => string | undefined) {
    const { cores, log, settings } = services;
    this.#gpu = new GpuTrial(services, gpuName);
    this.#foreground = new EncoderPool({
      name: "The search model",
      log,
      background: false,
      size: (source) => Math.min(cores.total, MAX_FOREGROUND_PROCESSES, processesWithin(1 / 16, source)),
      idleMs: () => settings.get().idleMinutes * 60_000,
      unitCharacters: 500,
      onCore: (step) => cores.beside(step),
    });
    this.#background = new EncoderPool({
      name: "The search model",
      log,
      background: true,
      size: (source) => Math.min(cores.total, processesWithin(1 / 8, source)),
      idleMs: () => BACKGROUND_IDLE_MS,
      unitCharacters: 4000,
      gpu: this.#gpu,
      onCore: (step) => cores.background("embedding", step),
    });
    this.#checking = new EncoderPool({
      name: "The checker",
      log,
      background: false,
      size: () => 1,
      idleMs: () => settings.get().idleMinutes * 60_000,
      unitCharacters: 1,
      onCore: (step) => cores.beside(step),
    });
  }

  embedder(entry: EmbedderEntry, folder: string): Embedder {
    const source = { entry, folder };
    const embedOn = (pool: EncoderPool, texts: string[], prefix = "", signal?: AbortSignal): Promise<Float32Array[]> =>
      pool.map(
        source,
        texts.map((text) => prefix + text),
        (process, unit, stop) => process.embed(source, unit, stop),
        signal,
      );
    return {
      spec: embedderSpec(entry),
      folder,
      embed: (texts, kind, signal) => embedOn(this.#foreground, texts, entry[`${kind}Prefix`], signal),
      countTokens: (texts, signal) =>
        this.#foreground.map(source, texts, (process, unit, stop) => process.count(source, unit, stop), signal),
      embedInBackground: (passages, signal) => {
        this.#gpu.observe(source, passages);
        return embedOn(this.#background, passages, entry.passagePrefix, signal);
      },
    };
  }

  reranker(entry: RerankerEntry, folder: string): Reranker {
    const source = { entry, folder };
    return {
      spec: { id: entry.id, multilingual: entry.multilingual, score: entry.score },
      score: (query, texts, signal) =>
        this.#foreground.map(source, texts, (process, unit, stop) => process.score(source, query, unit, stop), signal),
    };
  }

  checker(entry: CheckerEntry, folder: () => string): Checker {
    const judge: Checker["judge"] = async (premise, claim, signal) => {
      const source = { entry, folder: folder() };
      const [entailment] = await this.#checking.map(
        source,
        [premise],
        (process, unit, stop) => process.entail(source, claim, unit, stop),
        signal,
      );
      return entailment as Entailment;
    };
    return { id: entry.id, judge, load: async () => void (await judge("", "").catch(() => {})) };
  }

  /** Ends the processes that are resting, so that they hold no model's files open. */
  async release(): Promise<void> {
    await Promise.all([this.#foreground.release(), this.#background.release(), this.#checking.release()]);
  }

  async close(): Promise<void> {
    await Promise.all([this.#foreground.close(), this.#background.close(), this.#checking.close(), this.#gpu.close()]);
  }
}
