import { FootnoteError } from "../../src-shared/errors.ts";

export interface QueueLimits {
  running: number;
  waitingPerClient: number;
  waiting: number;
}

/** Clients take turns, so one that sends thirty questions holds another up by one answer, not thirty. */
export class FairQueue {
  readonly #limits: QueueLimits;
  /** In the order of their turns. No line is empty. */
  readonly #lines = new Map<string, Set<() => void>>();
  #running = 0;

  constructor(limits: QueueLimits) {
    this.#limits = limits;
  }

  async run<Result>(client: string, signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
    signal?.throwIfAborted();
    if (this.#running < this.#limits.running) this.#running++;
    else await this.#waitForTurn(client, signal);
    try {
      return await work();
    } finally {
      this.#passOn();
    }
  }

  #waitForTurn(client: string, signal: AbortSignal | undefined): Promise<void> {
    const line = this.#lines.get(client) ?? new Set();
    const waiting = [...this.#lines.values()].reduce((sum, { size }) => sum + size, 0);
    if (line.size >= this.#limits.waitingPerClient || waiting >= this.#limits.waiting) {
      throw new FootnoteError("busy", "Too many questions are waiting. Send this one again when some are answered.");
    }
    return new Promise((resolve, reject) => {
      const start = (): void => {
        signal?.removeEventListener("abort", leave);
        resolve();
      };
      const leave = (): void => {
        line.delete(start);
        if (line.size === 0) this.#lines.delete(client);
        reject(signal?.reason);
      };
      signal?.addEventListener("abort", leave, { once: true });
      this.#lines.set(client, line.add(start));
    });
  }

  #passOn(): void {
    const [next] = this.#lines;
    if (!next) {
      this.#running--;
      return;
    }
    const [client, line] = next;
    const [start] = line;
    if (start) line.delete(start);
    this.#lines.delete(client);
    if (line.size > 0) this.#lines.set(client, line);
    start?.();
  }
}
