import { FootnoteError } from "../../../../src-shared/errors.ts";

/** Runs work in order of arrival. */
export class OneAtATime {
  #last: Promise<unknown> = Promise.resolve();

  /** An abort rejects at once, whether the work is waiting or running. The next waits until this has really ended. */
  run<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(new FootnoteError("cancelled", "Stopped."));
      if (signal?.aborted) return cancel();
      signal?.addEventListener("abort", cancel);
      this.#last = this.#last
        .then(() => (signal?.aborted ? undefined : work().then(resolve)))
        .catch(reject)
        .finally(() => signal?.removeEventListener("abort", cancel));
    });
  }
}
