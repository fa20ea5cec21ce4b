import os from "node:os";

/** Background work, most urgent first. */
const LANES = ["reading", "embedding", "ocr", "speech"] as const;
export type Lane = (typeof LANES)[number];

/**
 * One budget of processor cores for all the child processes. llama.cpp's threads spin while they
 * wait, so its speed collapses as soon as anything else holds one of their cores.
 */
export class Cores {
  readonly total: number;
  readonly #queues: Record<Lane, (() => void)[]> = { reading: [], embedding: [], ocr: [], speech: [] };
  #busy = 0;
  #foreground = 0;

  constructor(total: number = Number(process.env.FOOTNOTE_CORES) || os.availableParallelism()) {
    this.total = Math.max(1, Math.floor(total));
  }

  /** Cores that are held now by other work than the chat model's. */
  get busy(): number {
    return this.#busy;
  }

  /** Runs work that keeps one core busy, once a core is free and nobody waits for an answer. */
  async background<Result>(lane: Lane, work: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((start) => {
      this.#queues[lane].push(start);
      this.#admit();
    });
    return this.#holding(work);
  }

  /** Runs work that keeps one core busy beside an answer. It starts at once, and the chat model gives up a thread meanwhile. */
  beside<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#busy++;
    return this.#holding(work);
  }

  /** Runs work that a person is waiting for. No background work starts meanwhile, so it must not wait for any. */
  async foreground<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#foreground++;
    try {
      return await work();
    } finally {
      this.#foreground--;
      this.#admit();
    }
  }

  async #holding<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } finally {
      this.#busy--;
      this.#admit();
    }
  }

  #admit(): void {
    for (const lane of LANES) {
      while (this.#foreground === 0 && this.#busy < this.total) {
        const start = this.#queues[lane].shift();
        if (!start) break;
        this.#busy++;
        start();
      }
    }
  }
}
