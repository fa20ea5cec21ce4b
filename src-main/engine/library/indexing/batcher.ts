import { Turns } from "../../support/turns.ts";

const LONGEST_WAIT_MS = 1500;

/** Gathers small pieces into few writes, because each write to LanceDB has a fixed cost and leaves a file. */
export class Batcher<Item> {
  readonly #write: (items: Item[]) => Promise<void>;
  readonly #capacity: number;
  readonly #turns = new Turns();
  #items: Item[] = [];
  #weight = 0;
  #timer?: NodeJS.Timeout;
  #lastWrite: Promise<void> = Promise.resolve();
  #failure?: { error: unknown };

  constructor(capacity: number, write: (items: Item[]) => Promise<void>) {
    this.#capacity = capacity;
    this.#write = write;
  }

  /** Holds the caller up only while a full batch waits behind another. Throws what an earlier write failed with. */
  async add(item: Item, weight: number): Promise<void> {
    this.#items.push(item);
    this.#weight += weight;
    this.#timer ??= setTimeout(() => this.#send(), LONGEST_WAIT_MS);
    if (this.#weight >= this.#capacity) {
      const earlier = this.#lastWrite;
      this.#send();
      await earlier;
    }
    if (this.#failure) throw this.#failure.error;
  }

  async flush(): Promise<void> {
    this.#send();
    await this.#lastWrite;
    if (this.#failure) throw this.#failure.error;
  }

  #send(): void {
    const items = this.#items;
    clearTimeout(this.#timer);
    [this.#items, this.#weight, this.#timer] = [[], 0, undefined];
    if (items.length === 0) return;
    this.#lastWrite = this.#turns.take(async () => {
      if (this.#failure) return;
      await this.#write(items).catch((error: unknown) => {
        this.#failure = { error };
      });
    });
  }
}
