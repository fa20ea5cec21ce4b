import type { Change } from "../../../src-shared/contract/settings.ts";

export type Topic = Change["topic"];

const GATHER_MS = 150;

/** Tells listeners what has changed. A burst on one topic becomes one notice, so announcing is cheap. */
export class Changes {
  readonly #listeners = new Set<(topic: Topic) => void>();
  readonly #gathering = new Set<Topic>();
  readonly #counts = new Map<Topic, number>();

  /** How often a topic has changed. Unlike a notice, it is never late. */
  count(topic: Topic): number {
    return this.#counts.get(topic) ?? 0;
  }

  announce(topic: Topic): void {
    this.#counts.set(topic, this.count(topic) + 1);
    if (this.#gathering.has(topic)) return;
    this.#gathering.add(topic);
    setTimeout(() => {
      this.#gathering.delete(topic);
      for (const listener of this.#listeners) listener(topic);
    }, GATHER_MS).unref();
  }

  /** Returns the way to stop listening. */
  listen(listener: (topic: Topic) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }
}
