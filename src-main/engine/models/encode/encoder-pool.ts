import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import { ChildCrash } from "../../support/child.ts";
import type { Log } from "../../support/log.ts";
import type { Device, EncoderSource } from "./encoder.ts";
import { EncoderProcess } from "./encoder-process.ts";
import type { GpuTrial } from "./gpu-trial.ts";

export interface PoolOptions {
  /** What an error calls its processes. */
  name: string;
  log: Log;
  background: boolean;
  /** The most processes that may work on a model at once. */
  size(source: EncoderSource): number;
  /** A process that has had no work for so long is ended. */
  idleMs(): number;
  /** The text that a process is given at a time. */
  unitCharacters: number;
  /** Says whether the first process works on the GPU. */
  gpu?: GpuTrial;
  /** Wraps each step of work that keeps a core busy. */
  onCore(step: () => Promise<void>): Promise<void>;
}

type Work<Result> = (process: EncoderProcess, texts: string[], signal: AbortSignal) => Promise<Result[]>;

interface Unit {
  source: EncoderSource;
  /** Aborted when its call is stopped or has failed. */
  signal: AbortSignal;
  /** Several may load for one unit and be killed together, so only a second death of the same one fails it. */
  diedOn: Set<Worker>;
  run(process: EncoderProcess): Promise<void>;
  fail(error: unknown): void;
}

interface Worker {
  process: EncoderProcess;
  working: boolean;
  idleTimer?: NodeJS.Timeout;
}

/** What one more text costs beside its own length. */
const CHARACTERS_A_CALL = 60;

function* unitsOf(texts: string[], characters: number): Generator<[start: number, end: number]> {
  let [start, size] = [0, 0];
  for (const [index, text] of texts.entries()) {
    size += text.length + CHARACTERS_A_CALL;
    if (size < characters && index < texts.length - 1) continue;
    yield [start, index + 1];
    [start, size] = [index + 1, 0];
  }
}

/**
 * Processes that take small units of work from one queue. A process takes a unit only once it holds the model,
 * so one that is still starting delays nothing.
 */
export class EncoderPool {
  readonly #options: PoolOptions;
  #workers: Worker[] = [];
  #queue: Unit[] = [];
  #closed = false;

  constructor(options: PoolOptions) {
    this.#options = options;
  }

  /** One result for each text, in order. */
  map<Result>(source: EncoderSource, texts: string[], work: Work<Result>, signal?: AbortSignal): Promise<Result[]> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted || this.#closed) throw new FootnoteError("cancelled", "Stopped.");
      if (texts.length === 0) return resolve([]);
      const ended = new AbortController();
      const fail = (error: unknown): void => {
        signal?.removeEventListener("abort", cancel);
        reject(error);
        this.#queue = this.#queue.filter((unit) => unit.signal !== ended.signal);
        ended.abort();
      };
      const cancel = (): void => fail(new FootnoteError("cancelled", "Stopped."));
      signal?.addEventListener("abort", cancel);
      const results = new Array<Result>(texts.length);
      let left = texts.length;
      for (const [start, end] of unitsOf(texts, this.#options.unitCharacters)) {
        const run = async (process: EncoderProcess): Promise<void> => {
          results.splice(start, end - start, ...(await work(process, texts.slice(start, end), ended.signal)));
          left -= end - start;
          if (left > 0) return;
          signal?.removeEventListener("abort", cancel);
          resolve(results);
        };
        this.#queue.push({ source, signal: ended.signal, diedOn: new Set(), run, fail });
      }
      this.#wake(source);
    });
  }

  /** Ends the processes, so that no file of a model is open. They start again when there is work. */
  async release(): Promise<void> {
    await Promise.all(this.#workers.filter(({ working }) => !working).map(({ process }) => process.stop()));
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const unit of this.#queue) unit.fail(new FootnoteError("cancelled", "Footnote is closing."));
    for (const { idleTimer } of this.#workers) clearTimeout(idleTimer);
    await Promise.all(this.#workers.map(({ process }) => process.stop()));
  }

  #wake(source: EncoderSource): void {
    const { name, log, background, size } = this.#options;
    while (this.#workers.length < size(source)) {
      this.#workers.push({ process: new EncoderProcess(name, log, background), working: false });
    }
    const resting = this.#workers.slice(0, size(source)).filter(({ working }) => !working);
    for (const worker of resting.slice(0, this.#queue.length)) void this.#drain(worker);
  }

  async #drain(worker: Worker): Promise<void> {
    worker.working = true;
    clearTimeout(worker.idleTimer);
    while (this.#queue.length > 0) await this.#options.onCore(() => this.#step(worker));
    worker.working = false;
    if (!this.#closed) worker.idleTimer = setTimeout(() => void worker.process.stop(), this.#options.idleMs()).unref();
  }

  async #step(worker: Worker): Promise<void> {
    const unit = this.#queue[0];
    if (!unit) return;
    const { process } = worker;
    const { gpu } = this.#options;
    let device: Device = "cpu";
    let taken = false;
    try {
      if (gpu && worker === this.#workers[0]) device = gpu.device(unit.source);
      taken = process.holds(unit.source, device);
      if (taken) this.#queue.shift();
      await (taken ? unit.run(process) : process.load(unit.source, device));
    } catch (error) {
      const gpuFault = device !== "cpu" && toFailure(error).code !== "cancelled";
      const firstCrash = error instanceof ChildCrash && !unit.diedOn.has(worker);
      if (this.#closed || !(gpuFault || firstCrash)) return unit.fail(error);
      if (taken && !unit.signal.aborted) this.#queue.unshift(unit);
      if (gpuFault) gpu?.decide(unit.source, "cpu");
      else unit.diedOn.add(worker);
      await process.stop();
    }
  }
}
