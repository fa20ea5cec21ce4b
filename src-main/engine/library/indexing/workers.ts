import { FootnoteError, toFailure } from "../../../../src-shared/errors.ts";
import { ReaderProcess } from "../../read/reader-process.ts";
import type { SpeechMethods } from "../../sound/speech-worker.ts";
import { Child, ChildCrash, workerFile } from "../../support/child.ts";
import { errorFields, type Log } from "../../support/log.ts";
import { nodeForLargeBlocks } from "../../support/plain-node.ts";
import type { ScanMethods } from "../sync/scan-worker.ts";
import type { WorkerMethods } from "./worker-methods.ts";

const REST_BEFORE_STOP_MS = 8000;

export type IndexWorker = ReaderProcess<WorkerMethods>;
export type Listener = ReaderProcess<SpeechMethods>;
export type Walker = Child<ScanMethods>;

function isCrash(error: unknown): boolean {
  if (error instanceof ChildCrash) return true;
  return error instanceof FootnoteError && error.code === "damaged" && error.cause instanceof ChildCrash;
}

/** Processes of one kind, for all libraries. Each does one thing at a time, and is ended after a rest. */
export class Workers<Worker extends { stop(): Promise<void> }> {
  readonly #log: Log;
  readonly #create: () => Worker;
  readonly #all = new Set<Worker>();
  readonly #resting = new Map<Worker, NodeJS.Timeout>();

  constructor(log: Log, create: () => Worker) {
    this.#log = log;
    this.#create = create;
  }

  /** A crash may be no fault of the input's, so the work gets a second try in a new process. */
  async use<Result>(work: (worker: Worker) => Promise<Result>, { isBrief = false } = {}): Promise<Result> {
    const worker = this.#take();
    try {
      return await work(worker).catch((error: unknown) => (isCrash(error) ? work(worker) : Promise.reject(error)));
    } catch (error) {
      // It may still be busy with what was cancelled. One that has only found no text is as good as new.
      const { code } = toFailure(error);
      if (!isBrief && code !== "empty" && code !== "unsupported") await worker.stop();
      throw error;
    } finally {
      this.#rest(worker);
    }
  }

  /** Has so many processes running by the time that work comes. */
  warm(count: number, start: (worker: Worker) => Promise<unknown>): void {
    while (this.#all.size < count) {
      const worker = this.#make();
      this.#rest(worker);
      start(worker).catch((error: unknown) => this.#log.info("warm-up-ended", errorFields(error)));
    }
  }

  /** Ends every process. Later work starts new ones. */
  async stop(): Promise<void> {
    await Promise.all([...this.#all].map((worker) => this.#dismiss(worker)));
  }

  #make(): Worker {
    const worker = this.#create();
    this.#all.add(worker);
    return worker;
  }

  /** The one that worked last has the most loaded, and the others get to stop. */
  #take(): Worker {
    const worker = [...this.#resting.keys()].at(-1) ?? this.#make();
    clearTimeout(this.#resting.get(worker));
    this.#resting.delete(worker);
    return worker;
  }

  #rest(worker: Worker): void {
    if (!this.#all.has(worker)) return;
    this.#resting.set(worker, setTimeout(() => void this.#dismiss(worker), REST_BEFORE_STOP_MS).unref());
  }

  #dismiss(worker: Worker): Promise<void> {
    clearTimeout(this.#resting.get(worker));
    this.#resting.delete(worker);
    this.#all.delete(worker);
    return worker.stop();
  }
}

export function readerPool(log: Log): Workers<IndexWorker> {
  const file = workerFile(import.meta.url, "index-worker");
  return new Workers(log, () => new ReaderProcess<WorkerMethods>({ file, log, background: true }));
}

export function listenerPool(log: Log): Workers<Listener> {
  const file = workerFile(import.meta.url, "../../sound/speech-worker");
  return new Workers(
    log,
    () => new ReaderProcess<SpeechMethods>({ file, log, background: true, execPath: nodeForLargeBlocks() }),
  );
}

export function walkerPool(log: Log): Workers<Walker> {
  const file = workerFile(import.meta.url, "../sync/scan-worker");
  return new Workers(log, () => new Child<ScanMethods>({ name: "The folder scan", file, log, restartAlways: true }));
}
