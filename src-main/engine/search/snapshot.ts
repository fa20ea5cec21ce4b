/** After a slow build, this many times its duration passes before the next. */
const REST = 10;

/** Something derived from a library, built again when the library has changed. */
export class Snapshot<Value> {
  readonly #build: (previous: Value | undefined) => Promise<Value>;
  readonly #onError: (error: unknown) => void;
  #built: { revision: number; value: Value; restsUntil: number } | undefined;
  #building: Promise<Value> | undefined;

  constructor(build: (previous: Value | undefined) => Promise<Value>, onError: (error: unknown) => void) {
    this.#build = build;
    this.#onError = onError;
  }

  /** With `mayLag`, an older value serves while the new one is built, so that a large library never makes a search wait. */
  async get(revision: number, mayLag: boolean): Promise<Value> {
    while (!this.#built || (this.#built.revision !== revision && !mayLag)) await this.#refresh(revision);
    if (this.#built.revision !== revision && performance.now() >= this.#built.restsUntil) {
      this.#refresh(revision).catch(this.#onError);
    }
    return this.#built.value;
  }

  #refresh(revision: number): Promise<Value> {
    const start = performance.now();
    this.#building ??= this.#build(this.#built?.value)
      .then((value) => {
        const now = performance.now();
        this.#built = { revision, value, restsUntil: now + (now - start) * REST };
        return value;
      })
      .finally(() => {
        this.#building = undefined;
      });
    return this.#building;
  }
}
