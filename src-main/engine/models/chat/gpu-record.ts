import type { SettingsStore } from "../../settings/settings-store.ts";

const KEY = "models.gpuFailures";
/** The part of the layers that goes to the GPU, by how often it has failed with a model. */
const SHARES = [1, 0.5, 0];
export const CPU_ONLY: number = SHARES.length - 1;

export function gpuShare(failures: number): number {
  return SHARES[failures] ?? 0;
}

export function fallbackNotice(failures: number): string | undefined {
  if (failures === 0) return undefined;
  const now = failures < CPU_ONLY ? "part of the model now runs" : "the model now runs";
  return `The graphics card failed or ran out of memory, so ${now} on the processor, which is slower. Choose the model again to retry.`;
}

/** How often the GPU has failed with one model file. It outlasts the app, so that a crash is not met at each launch. */
export class GpuRecord {
  readonly #settings: SettingsStore;
  readonly #file: string;

  constructor(settings: SettingsStore, file: string) {
    this.#settings = settings;
    this.#file = file;
  }

  get failures(): number {
    return this.#all()[this.#file] ?? 0;
  }

  set failures(count: number) {
    if (count === this.failures) return;
    this.#settings.rememberIfRoom(KEY, { ...this.#all(), [this.#file]: Math.min(count, CPU_ONLY) || undefined });
  }

  #all(): Record<string, number> {
    return this.#settings.recall(KEY) ?? {};
  }
}
