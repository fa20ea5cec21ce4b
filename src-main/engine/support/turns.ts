/** Runs pieces of work one after another, in the order of asking. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take<Result>(work: () => Promise<Result> | Result): Promise<Result> {
    const result = this.#last.then(work);
    // Whoever asked gets the failure; the next in line need only wait for it.
    this.#last = result.catch(() => {});
    return result;
  }
}
