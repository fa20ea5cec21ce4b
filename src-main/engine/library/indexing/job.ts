import { setMaxListeners } from "node:events";

/** Work that looks for what there is to do, does it, and ends. Waking it while it runs makes it look once more. */
export class Job {
  readonly #work: (signal: AbortSignal) => Promise<void>;
  readonly #onEnd: (error?: unknown) => void;
  #run?: { controller: AbortController; ended: Promise<void> };
  #wanted = false;

  constructor(work: (signal: AbortSignal) => Promise<void>, onEnd: (error?: unknown) => void) {
    this.#work = work;
    this.#onEnd = onEnd;
  }

  get isRunning(): boolean {
    return this.#run !== undefined;
  }

  wake(): void {
    this.#wanted = true;
    if (this.#run) return;
    const controller = new AbortController();
    setMaxListeners(0, controller.signal);
    this.#run = { controller, ended: Promise.resolve().then(() => this.#loop(controller.signal)) };
  }

  /** Lets the work in hand run to its end. */
  async ended(): Promise<void> {
    await this.#run?.ended;
  }

  async stop(): Promise<void> {
    this.#wanted = false;
    this.#run?.controller.abort();
    await this.#run?.ended;
  }

  async #loop(signal: AbortSignal): Promise<void> {
    let failure: unknown;
    try {
      while (this.#wanted && !signal.aborted) {
        this.#wanted = false;
        await this.#work(signal);
      }
    } catch (error) {
      if (!signal.aborted) failure = error;
    }
    this.#run = undefined;
    if (signal.aborted && this.#wanted) this.wake();
    this.#onEnd(failure);
  }
}

/** Works through the items, so many at a time. After a failure it takes no more, and waits for those under way. */
export async function forEachAtOnce<Item>(
  items: Iterator<Item>,
  atOnce: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const failures: unknown[] = [];
  const loop = async (): Promise<void> => {
    while (failures.length === 0) {
      const next = items.next();
      if (next.done) return;
      await work(next.value);
    }
  };
  await Promise.all(Array.from({ length: atOnce }, () => loop().catch((error: unknown) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
}
