import { FootnoteError } from "../../../src-shared/errors.ts";

/** Runs pieces of work one after another, in the order of asking. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  /** An abort rejects at once, whether the work is waiting or running. The next waits until this has really ended. */
  take<Result>(work: () => Promise<Result> | Result, signal?: AbortSignal): Promise<Result> {
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(new FootnoteError("cancelled", "Stopped."));
      if (signal?.aborted) return cancel();
      signal?.addEventListener("abort", cancel);
      this.#last = this.#last
        .then(async () => (signal?.aborted ? undefined : resolve(await work())))
        .catch(reject)
        .finally(() => signal?.removeEventListener("abort", cancel));
    });
  }
}
