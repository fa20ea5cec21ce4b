import { EventEmitter, once } from "node:events";
import type { Status } from "../../../../src-shared/contract/library.ts";
import { FootnoteError, fromFailure, toFailure } from "../../../../src-shared/errors.ts";
import { errorFields } from "../../support/log.ts";
import type { LibraryIndex } from "../index-set.ts";
import type { LibraryState } from "../library-state.ts";
import type { SourceRow } from "../records/source-records.ts";
import { IndexDamage } from "../store/faults.ts";
import { Scanner } from "../sync/scanner.ts";
import { Watcher } from "../sync/watcher.ts";
import { chooseRecordings } from "./choose-recordings.ts";
import { embedPassages } from "./embed-passages.ts";
import { Job } from "./job.ts";
import { outlineContents } from "./outline-contents.ts";
import type { Pass } from "./pass.ts";
import { Progress } from "./progress.ts";
import { type Queue, readFiles } from "./read-files.ts";
import { recogniseFiles } from "./recognise-files.ts";
import { splitContents } from "./split-contents.ts";
import { eraseDeparted, promoteBuilt, rewriteIndexes, TRANSCRIPT_KEPT_MS, tidyLibrary } from "./tidy-library.ts";
import { transcribe } from "./transcribe.ts";

const RETRY_MS = 15_000;
/** A file that changes while it is read is read again so often in one run; after that it is left to the watcher. */
const MOST_RECHECKS = 3;
const MOST_REPAIRS_IN_A_ROW = 3;
/** A search that began before a new index took over may still be reading the old one. */
const RETIREMENT_MS = 5000;
/** Loading LanceDB can wait until the window is up. */
const FIRST_CHECK_MS = 2500;
/** Rewriting a large index is slow, so one rewrite serves all the files that leave within this time. */
const REMNANTS_KEPT_MS = 30 * 60_000;
const REMNANT_CHECK_MS = 5 * 60_000;

/** In the order in which the status names them. */
const ACTIVITIES = ["scanning", "reading", "rebuilding", "embedding", "ocr", "transcribing"] as const;
export const READING_JOBS = ["reading", "readingLarge"] as const;
const INDEXING_JOBS = [...ACTIVITIES, "readingLarge"] as const;
type JobName = (typeof INDEXING_JOBS)[number] | "upkeep" | "checking" | "erasing" | "scrubbing";

/** Keeps one library indexed. Its jobs run side by side, and each finds its work in SQLite, so any can be cut short. */
export class Indexer {
  readonly #library: LibraryState;
  readonly #scanner: Scanner;
  readonly #watcher?: Watcher;
  readonly #jobs: Record<JobName, Job>;
  readonly #obstacles = new Map<JobName, FootnoteError>();
  readonly #rechecks = new Map<string, number>();
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #timers = new Map<string, NodeJS.Timeout>();
  readonly #started = Date.now();
  #progress = new Progress();
  #holds = 0;
  #repairs = 0;
  #isPaused = false;
  #isClosed = false;

  constructor(library: LibraryState) {
    this.#library = library;
    this.#watcher = library.shared.watch ? new Watcher(library, (...where) => this.scan(...where)) : undefined;
    this.#scanner = new Scanner(library, {
      onStart: async (source) => void (await this.#watcher?.follow(source)),
      onFound: () => this.#wake(...READING_JOBS),
      onScanned: async (source) => {
        // What happened in a new folder between its listing and its watch would go unseen.
        const added = await this.#watcher?.follow(source);
        if (added?.length) this.#scanner.want(source.path, added);
      },
    });
    const job = (name: JobName, work: (signal: AbortSignal) => Promise<void>): Job =>
      new Job(work, (error) => this.#ended(name, error));
    this.#jobs = {
      scanning: job("scanning", async (signal) => {
        await this.#scanner.run(signal);
        library.followMoves();
        await recogniseFiles(this.#pass(signal));
      }),
      reading: job("reading", (signal) => this.#read(signal)),
      readingLarge: job("readingLarge", (signal) => this.#readFiles(signal, { pending: "read", size: "large" })),
      embedding: job("embedding", (signal) => embedPassages(this.#pass(signal))),
      ocr: job("ocr", (signal) => this.#readFiles(signal, { pending: "ocr" })),
      transcribing: job("transcribing", (signal) =>
        transcribe(this.#pass(signal, "ocr"), () => this.#chooseRecordings()),
      ),
      rebuilding: job("rebuilding", (signal) => this.#rebuild(signal)),
      upkeep: job("upkeep", (signal) => this.#upkeep(signal)),
      checking: job("checking", () => library.indexes.serving.store.check()),
      erasing: job("erasing", () => library.indexes.eraseRetired()),
      scrubbing: job("scrubbing", () => this.#scrub()),
    };
    this.#lookForRemnants();
    if (this.#watcher) this.#later("check", FIRST_CHECK_MS, () => this.check());
  }

  get isPaused(): boolean {
    return this.#isPaused;
  }

  get #isIndexing(): boolean {
    return this.#holds > 0 || this.isRunning(...INDEXING_JOBS, "upkeep");
  }

  get expectsWork(): boolean {
    return this.#isIndexing || this.#watcher?.isGathering === true;
  }

  get activity(): Status["activity"] {
    return ACTIVITIES.find((name) => this.isRunning(...(name === "reading" ? READING_JOBS : [name])));
  }

  get obstacle(): FootnoteError | undefined {
    return [...this.#obstacles.values()][0];
  }

  get progress(): Progress {
    return this.#progress;
  }

  isRunning(...names: JobName[]): boolean {
    return names.some((name) => this.#jobs[name].isRunning);
  }

  scan(source: string, changed?: Iterable<string>): void {
    this.#scanner.want(source, changed);
    this.#wake("scanning");
  }

  /** Looks at every source, and gives whatever has failed another try. */
  catchUp(): void {
    for (const { path } of this.#library.sources.all()) this.#scanner.want(path);
    this.#repairs = 0;
    this.resume();
  }

  /** Looks for damage to the index, which would otherwise show only at the next search. */
  check(): void {
    this.#wake("checking");
  }

  /** Takes up whatever work is recorded. */
  resume(): void {
    this.#obstacles.clear();
    this.#wake("scanning");
  }

  async removeSource(source: SourceRow): Promise<void> {
    await this.#scanner.remove(source);
    this.#watcher?.forget(source.path);
    this.resume();
  }

  /** What was already recorded at the new place, as after adding it again, is merged in. */
  async moveSource(source: SourceRow, to: string): Promise<void> {
    const { sources, files, known, follower } = this.#library;
    await this.whileStopped(() => {
      for (const moved of [to, source.path, ...sources.pathsInside(source)]) this.#watcher?.forget(moved);
      this.#library.shared.sql.transaction(() => {
        const [twin, there] = [sources.find(to), known.presentAt(to)];
        if (twin) sources.dissolve(twin);
        const moving = [...files.at(source.path), ...known.presentAt(source.path).map(({ path }) => path)];
        for (const file of moving) files.remove(to + file.slice(source.path.length));
        if (source.kind === "folder") known.ofFolder(source.path);
        sources.move(source, to);
        for (const { id, path } of there) follower.join(id, path);
      });
    });
    this.#library.idsMoved();
    this.catchUp();
  }

  /** Scans go on during a pause, so that a deleted file stops answering. */
  async pause(paused: boolean): Promise<void> {
    if (paused === this.#isPaused) return;
    this.#isPaused = paused;
    this.#progress.resumed();
    await this.whileStopped(() => {});
  }

  /** Stops every job for a change that none may be in the middle of. */
  async whileStopped(change: () => unknown): Promise<void> {
    this.#holds++;
    try {
      await Promise.all(Object.values(this.#jobs).map((job) => job.stop()));
      if (!this.#isClosed) await change();
    } finally {
      this.#holds--;
      this.resume();
      this.#events.emit("step");
    }
  }

  /** Starts the index afresh. Throws if that has been tried too often without success. */
  async repair(damage: IndexDamage): Promise<void> {
    const { indexes, shared } = this.#library;
    const index = [indexes.serving, indexes.building].find((each) => each?.ledger === damage.ledger);
    if (!index) return;
    if (this.#repairs >= MOST_REPAIRS_IN_A_ROW) {
      const remedy = "Check the disk that holds the data folder, then sync the library.";
      throw new FootnoteError("damaged", `The index is damaged again each time that it is rebuilt. ${remedy}`);
    }
    await this.whileStopped(() => {
      if (!indexes.replace(index)) return;
      this.#repairs++;
      shared.log.warn("index-damaged", errorFields(damage.cause));
      this.#library.filesChanged();
    });
  }

  /** Waits until `isDone`, or until nothing more will happen by itself. */
  async until(isDone: () => boolean, signal?: AbortSignal): Promise<void> {
    while ((this.#isIndexing || this.isRunning("checking")) && !isDone()) await once(this.#events, "step", { signal });
    if (this.#isClosed) throw new FootnoteError("cancelled", "The library was closed or removed meanwhile.");
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#watcher?.close();
    for (const timer of this.#timers.values()) clearTimeout(timer);
    await this.#jobs.scrubbing.ended();
    await this.whileStopped(() => {});
    await this.#library.indexes.eraseRetired().catch((error: unknown) => this.#failed("erasing", error));
  }

  #wake(...names: JobName[]): void {
    if (this.#isClosed || this.#holds > 0) return;
    for (const name of names) {
      if (!this.#obstacles.has(name) && (!this.#isPaused || name === "scanning" || name === "scrubbing"))
        this.#jobs[name].wake();
    }
    this.#library.shared.changes.announce("status");
  }

  #later(name: string, ms: number, work: () => void): void {
    clearTimeout(this.#timers.get(name));
    if (!this.#isClosed) this.#timers.set(name, setTimeout(work, ms).unref());
  }

  #ended(name: JobName, error: unknown): void {
    if (error) this.#failed(name, error);
    const isReading = name === "reading" || name === "readingLarge";
    if (name === "scanning") this.#wake(...READING_JOBS);
    else if (isReading && this.#followAfterReading()) this.#wake("scanning");
    else if (isReading) this.#wake("embedding", "ocr", "transcribing", "rebuilding", "upkeep");
    else if (name === "ocr") this.#wake("embedding", "rebuilding", "upkeep");
    else if (name === "embedding" || name === "rebuilding" || name === "transcribing") this.#wake("upkeep");
    else if (name === "upkeep") this.#wake("scrubbing");
    if (name === "upkeep" && !this.#isIndexing && !this.#isPaused && !this.obstacle) {
      [this.#progress, this.#repairs] = [new Progress(), 0];
      this.#rechecks.clear();
    }
    this.#library.shared.changes.announce("status");
    this.#events.emit("step");
  }

  /** Reading shows the members of containers, and the bytes of files. Returns whether there may be more to compare or read. */
  #followAfterReading(): boolean {
    if (this.#holds > 0 || this.#isClosed || this.isRunning("scanning", ...READING_JOBS)) return false;
    try {
      return this.#library.followMoves();
    } catch (error) {
      this.#failed("scanning", error);
      return false;
    }
  }

  #lookForRemnants(): void {
    this.#wake("scrubbing");
    this.#later("remnants", REMNANT_CHECK_MS, () => this.#lookForRemnants());
  }

  /** Sees to it that the text of a file that has left goes in time, even during a pause or a long queue. */
  async #scrub(): Promise<void> {
    const library = this.#library;
    const due = Date.now() - REMNANTS_KEPT_MS;
    if (library.contents.hasLeftBefore(due) || (library.remnants.firstTranscript() ?? Number.POSITIVE_INFINITY) < due)
      await eraseDeparted(library, () => this.isRunning("scanning"), Date.now() - TRANSCRIPT_KEPT_MS);
    const since = library.remnants.inIndex()?.since;
    if (since !== undefined && since <= Math.max(due, this.#started)) await rewriteIndexes(library);
  }

  #failed(name: JobName, error: unknown): void {
    if (error instanceof IndexDamage && name !== "erasing") {
      this.#holds++;
      void this.repair(error)
        .catch((failure: unknown) => this.#failed(name, failure))
        .finally(() => {
          this.#holds--;
          this.#wake("scanning");
          this.#events.emit("step");
        });
      return;
    }
    this.#library.shared.log.warn("indexing-failed", { job: name, ...errorFields(error) });
    // What can't be erased yet holds nothing up, and will be asked for again.
    if (name === "erasing" || name === "scrubbing") return;
    this.#obstacles.set(name, fromFailure(toFailure(error)));
    this.#later("retry", RETRY_MS, () => this.resume());
  }

  #pass(signal: AbortSignal, next?: JobName, index: LibraryIndex = this.#library.indexes.serving): Pass {
    const onAdvance = (): void => {
      if (next) this.#wake(next);
      this.#events.emit("step");
    };
    return { library: this.#library, index, signal, progress: this.#progress, onAdvance };
  }

  #recheck(path: string): void {
    const times = this.#rechecks.get(path) ?? 0;
    const source = times < MOST_RECHECKS && this.#library.sources.around(path);
    this.#rechecks.set(path, times + 1);
    if (source) this.scan(source.path, [path]);
  }

  /** Only once all are known, since a folder of them is more than a few. */
  #chooseRecordings(): boolean {
    if (this.isRunning("scanning", ...READING_JOBS)) return false;
    chooseRecordings(this.#library);
    return true;
  }

  #readFiles(signal: AbortSignal, queue: Queue): Promise<void> {
    return readFiles(this.#pass(signal, "embedding"), queue, {
      onStale: (path) => this.#recheck(path),
      onMembers: () => this.#wake(...READING_JOBS),
    });
  }

  async #read(signal: AbortSignal): Promise<void> {
    const pass = this.#pass(signal, "embedding");
    if (await splitContents(pass)) this.#wake("readingLarge");
    await outlineContents(pass);
    await this.#readFiles(signal, { pending: "reread" });
    await this.#readFiles(signal, { pending: "read", size: "small" });
    // A file may have come back to a content that no file had, or have been asked for meanwhile.
    if (pass.index.ledger.unsplit(0, 1).length > 0 || this.#library.files.hasRereads()) this.#wake("reading");
  }

  async #rebuild(signal: AbortSignal): Promise<void> {
    const { building } = this.#library.indexes;
    if (!building) return;
    const pass = this.#pass(signal, undefined, building);
    if (await splitContents(pass)) this.#wake(...READING_JOBS);
    await embedPassages(pass);
  }

  async #upkeep(signal: AbortSignal): Promise<void> {
    const isRunning = (...names: JobName[]): boolean => signal.aborted || this.isRunning(...names);
    const isOwed = (...names: JobName[]): boolean =>
      isRunning(...names) || names.some((name) => this.#obstacles.has(name));
    await tidyLibrary(this.#library, {
      mayFindMoves: () => isRunning("scanning", ...READING_JOBS),
      mayWrite: () => isOwed("scanning", ...READING_JOBS, "embedding", "ocr"),
    });
    if (await promoteBuilt(this.#library, () => isRunning(...INDEXING_JOBS))) this.resume();
    if (this.#library.indexes.hasRetired) this.#later("erase", RETIREMENT_MS, () => this.#wake("erasing"));
  }
}
