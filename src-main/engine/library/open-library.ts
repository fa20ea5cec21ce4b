import type { Status, SyncReport } from "../../../src-shared/contract/library.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { recipeOf } from "./index-set.ts";
import { Indexer } from "./indexing/indexer.ts";
import { LibraryState } from "./library-state.ts";
import { LibraryView } from "./library-view.ts";
import type { LibraryRow } from "./records/library-records.ts";
import type { Shared } from "./shared.ts";

const STATUS_EVERY_MS = 250;

/** One library while the engine runs: what is kept of it, what keeps it indexed, and what others see of it. */
export class OpenLibrary {
  readonly state: LibraryState;
  readonly indexer: Indexer;
  readonly view: LibraryView;

  constructor(shared: Shared, row: LibraryRow) {
    this.state = new LibraryState(shared, row);
    // A new version of Footnote may split documents in another way.
    this.state.indexes.aimAt(recipeOf(row.info));
    this.state.files.queueOutdated();
    this.indexer = new Indexer(this.state);
    this.view = new LibraryView(this.state, this.indexer);
    if (shared.watch) this.indexer.catchUp();
  }

  status(): Status {
    const { indexer } = this;
    const { documents, passages, embedded, waiting, waitingWork, ocrWork, problems } = this.view.allCounts();
    const idle = !indexer.expectsWork && !indexer.obstacle && !this.#owesWork();
    const next = this.state.indexes.building?.ledger;
    const unembedded =
      passages - embedded + (next ? Math.max(passages, next.total("passages")) - next.total("embedded") : 0);
    const { progress, secondsLeft } = idle
      ? {}
      : (this.#estimateHearing() ?? indexer.progress.estimate(waitingWork, unembedded, ocrWork));
    return {
      documents,
      passages,
      embedded,
      idle,
      paused: indexer.isPaused,
      waiting,
      problems,
      activity: indexer.activity,
      progress,
      secondsLeft: indexer.activity && !indexer.isPaused ? secondsLeft : undefined,
      obstacle: indexer.obstacle?.message,
    };
  }

  async sync(signal: AbortSignal, onStatus: (status: Status) => void): Promise<SyncReport> {
    this.indexer.catchUp();
    this.indexer.check();
    const ticker = setInterval(() => onStatus(this.status()), STATUS_EVERY_MS);
    try {
      await this.indexer.until(() => false, signal);
    } finally {
      clearInterval(ticker);
    }
    onStatus(this.status());
    if (this.indexer.obstacle || this.#owesWork()) this.throwIfHeldUp();
    const { documents, passages } = this.view.counts();
    return { documents, passages, problems: this.state.indexes.serving.files.problems() };
  }

  throwIfHeldUp(): void {
    if (this.indexer.obstacle) throw this.indexer.obstacle;
    if (this.indexer.isPaused) throw new FootnoteError("conflict", "Indexing is paused. Resume it to finish.");
  }

  async close(): Promise<void> {
    await this.indexer.close();
    await Promise.all(this.state.indexes.all().map(({ store }) => store.close()));
  }

  /** Beside a transcription, other work takes no time worth telling. */
  #estimateHearing(): Pick<Status, "progress" | "secondsLeft"> | undefined {
    const { recordings, shared } = this.state;
    const totals = recordings.totals();
    return totals.left > 0
      ? this.indexer.progress.estimateHearing(totals, shared.models.speechModel().pace)
      : undefined;
  }

  #owesWork(): boolean {
    const { waiting, passages, embedded } = this.view.allCounts();
    return waiting > 0 || embedded < passages || this.state.indexes.building !== undefined;
  }
}
