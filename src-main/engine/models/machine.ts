import os from "node:os";
import type { Services } from "../services.ts";
import type { SettingsStore } from "../settings/settings-store.ts";
import { Child } from "../support/child.ts";
import { errorFields } from "../support/log.ts";
import type { ChatApi } from "./chat/chat-worker.ts";
import type { Gpu } from "./chat/llama-loader.ts";

const KEY = "models.gpu";
const PROBE_AGAIN_MS = 7 * 24 * 3_600_000;
/** Lets the window finish opening first. */
const PROBE_DELAY_MS = 1000;
const PROBE_TIMEOUT_MS = 60_000;

export interface Machine {
  memoryBytes: number;
  gpu?: string;
  gpuBytes?: number;
}

interface Probed {
  gpu?: Gpu;
  at: number;
}

export function rememberGpu(settings: SettingsStore, gpu: Gpu | undefined): void {
  settings.rememberIfRoom(KEY, { gpu, at: Date.now() } satisfies Probed);
}

/** Answers at once from what is known. Finding a GPU takes seconds, so its result is announced when it comes. */
export class MachineProbe {
  readonly #services: Services;
  readonly #child: Child<ChatApi>;
  #timer?: NodeJS.Timeout;
  #probing?: Promise<void>;

  constructor(services: Services, worker: string) {
    this.#services = services;
    this.#child = new Child({ name: "The graphics check", file: worker, log: services.log, background: true });
  }

  describe(): Machine {
    const { settings } = this.#services;
    const memoryBytes = os.totalmem();
    if (!settings.get().useGpu) return { memoryBytes };
    const probed = settings.recall<Probed>(KEY);
    if (!probed || Date.now() - probed.at > PROBE_AGAIN_MS) {
      this.#timer ??= setTimeout(() => {
        this.#probing = this.#probe();
      }, PROBE_DELAY_MS).unref();
    }
    return { memoryBytes, gpu: probed?.gpu?.name, gpuBytes: probed?.gpu?.bytes };
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    await Promise.all([this.#child.stop(), this.#probing]);
  }

  async #probe(): Promise<void> {
    const { settings, changes, log } = this.#services;
    try {
      rememberGpu(settings, await this.#child.request("start", { useGpu: true }, { silenceMs: PROBE_TIMEOUT_MS }));
      changes.announce("models");
    } catch (error) {
      log.warn("gpu-probe-failed", errorFields(error));
    } finally {
      await this.#child.stop();
    }
  }
}
