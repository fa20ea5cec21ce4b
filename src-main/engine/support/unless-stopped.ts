import { FootnoteError } from "../../../src-shared/errors.ts";

/** Stops waiting for work that can't itself be stopped, such as loading a model. */
export function unlessStopped<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(new FootnoteError("cancelled", "Stopped."));
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}
