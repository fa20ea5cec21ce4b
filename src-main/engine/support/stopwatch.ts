import type { Timings } from "../../../src-shared/contract/call.ts";

/** Adds up the milliseconds that each stage of a call takes. */
export class Stopwatch {
  readonly #start = performance.now();
  readonly #stages: Timings = {};

  async time<Result>(stage: string, work: () => Promise<Result> | Result): Promise<Result> {
    const start = performance.now();
    try {
      return await work();
    } finally {
      this.#stages[stage] = (this.#stages[stage] ?? 0) + performance.now() - start;
    }
  }

  /** Records the time since the start, the first time that a moment is reached. */
  mark(moment: string): void {
    this.#stages[moment] ??= performance.now() - this.#start;
  }

  timings(): Timings {
    const stages = Object.entries({ ...this.#stages, total: performance.now() - this.#start });
    return Object.fromEntries(stages.map(([stage, ms]) => [stage, Math.round(ms * 10) / 10]));
  }
}
