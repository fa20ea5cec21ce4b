/** Lets background work on the chat model step aside, at once, for whoever is waiting for an answer. */
export class RightOfWay {
  #holders = 0;
  #claimed = new AbortController();
  #waiting: (() => void)[] = [];

  async claim<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#holders++;
    this.#claimed.abort();
    try {
      return await work();
    } finally {
      if (--this.#holders === 0) {
        this.#claimed = new AbortController();
        for (const resume of this.#waiting.splice(0)) resume();
      }
    }
  }

  /** Resolves once nobody holds it, to a signal that is aborted by the next claim. */
  async whenFree(): Promise<AbortSignal> {
    while (this.#holders > 0) await new Promise<void>((resume) => this.#waiting.push(resume));
    return this.#claimed.signal;
  }
}
