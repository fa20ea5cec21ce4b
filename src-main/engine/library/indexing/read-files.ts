import { FootnoteError, isProblemCode, type ProblemCode, toFailure } from "../../../../src-shared/errors.ts";
import { damaged, empty } from "../../read/problems.ts";
import { errorFields } from "../../support/log.ts";
import type { ContentSummary } from "../records/content-records.ts";
import type { FileRecords, Pending, PendingFile } from "../records/file-records.ts";
import type { PassageRow } from "../store/rows.ts";
import { Batcher } from "./batcher.ts";
import { forEachAtOnce } from "./job.ts";
import { onWorker, type Pass, ROWS_PER_BATCH, readersAtOnce, splitSettings, withRows } from "./pass.ts";
import type { Reading, SplitSettings } from "./worker-methods.ts";
import type { Reader } from "./workers.ts";

/** Entering a file in SQLite takes about as long as encoding so many rows. */
const FILE_WEIGHT = 8;
/** What the system says of the data folder's disk is no fault of the file's. */
const SYSTEM_ERROR = /^E[A-Z]+: /;

interface NewContent {
  file: PendingFile;
  id: number;
  summary: ContentSummary;
  rows: PassageRow[];
}

function toProblem(error: unknown, pass: Pass): { code: ProblemCode; message: string } {
  const { code, message } = toFailure(error);
  if (isProblemCode(code)) return { code, message };
  if (code !== "internal" || SYSTEM_ERROR.test(message)) throw error;
  // One file that trips a fault in the code must not hold up the rest.
  pass.library.shared.log.warn("reading-failed", errorFields(error));
  return { code: "damaged", message: damaged("file").message };
}

class FileReading {
  readonly #pass: Pass;
  readonly #split: SplitSettings;
  readonly #onStale: (path: string) => void;
  /** Files whose bytes are those of the reading that serves. It is kept until a new one succeeds. */
  readonly #unchanged = new WeakSet<PendingFile>();
  readonly batcher = new Batcher<NewContent>(ROWS_PER_BATCH, (batch) => this.#write(batch));

  constructor(pass: Pass, split: SplitSettings, onStale: (path: string) => void) {
    this.#pass = pass;
    this.#split = split;
    this.#onStale = onStale;
  }

  async read(file: PendingFile): Promise<void> {
    const { library, progress } = this.#pass;
    let fresh: NewContent | undefined;
    try {
      fresh = await onWorker(this.#pass, file.pending === "ocr" ? "ocr" : "reading", (worker) =>
        this.#readOn(worker, file),
      );
    } catch (error) {
      // Where only OCR has failed, the pages that have text go on serving.
      library.files.fail(file, toProblem(error, this.#pass), file.pending === "ocr" || this.#unchanged.has(file));
    }
    progress.read(file.bytes, fresh?.rows.length ?? 0);
    if (fresh) await this.batcher.add(fresh, fresh.rows.length + FILE_WEIGHT);
    else library.filesChanged();
  }

  /** Settles the file, unless its content is new. */
  async #readOn(worker: Reader, file: PendingFile): Promise<NewContent | undefined> {
    const { library, signal } = this.#pass;
    if (!library.files.isStillPending(file)) return undefined;
    const where = { path: file.path, scratch: library.scratch };
    if (library.contents.hasAnyOfSize(file.bytes)) {
      const identity = await worker.request("identify", where, { signal });
      if (identity?.hash === file.hash) this.#unchanged.add(file);
      if (identity && this.#attachIfKnown(file, identity)) return undefined;
    }
    const id = library.shared.contentIds.next();
    const request = {
      ...where,
      content: id,
      documentFile: library.documents.fileOf(id),
      split: this.#split,
      ocr: file.pending === "ocr",
      password: await library.passwords.get(file.path),
      modelFolder: library.shared.folders.models,
    };
    const [reading, rows] = await withRows<Reading>(this.#pass, (options) =>
      worker.request("prepare", request, options),
    );
    if (reading.stamp !== file.stamp) this.#onStale(file.path);
    if ("problem" in reading) throw new FootnoteError(reading.problem.code, reading.problem.message);
    const { summary } = reading;
    const keepsText = this.#unchanged.has(file);
    if (summary && !(summary.awaitsOcr && keepsText)) return { file, id, summary, rows };
    if (request.ocr) throw empty();
    library.files.awaitOcr(file, keepsText);
    return undefined;
  }

  #attachIfKnown(file: PendingFile, identity: Pick<ContentSummary, "hash" | "bytes">): boolean {
    const { contents, files } = this.#pass.library;
    const known = file.pending === "reread" ? undefined : contents.find(identity, file.type);
    if (!known || known.isOutdated) return false;
    if (file.pending === "ocr" && (known.awaitsOcr || known.id === file.content)) return false;
    files.attach(file, known);
    return true;
  }

  async #write(batch: NewContent[]): Promise<void> {
    const { library, index, onAdvance } = this.#pass;
    const keyOf = ({ file, summary }: NewContent): string => `${summary.hash}.${file.type}`;
    // Copies of one file may have been read side by side.
    const unknown = batch.filter(({ file, summary }) => !this.#attachIfKnown(file, summary));
    const distinct = new Map(unknown.map((content) => [keyOf(content), content]));
    const added = [...distinct.values()].sort((a, b) => a.id - b.id);
    const commit = (): void => {
      for (const { id, file, summary } of added) library.contents.add(id, file.type, summary);
      index.ledger.record(
        "passages",
        added.map(({ id, rows }) => [id, rows.length]),
      );
      for (const each of unknown) {
        const { id, summary } = distinct.get(keyOf(each)) ?? each;
        library.files.attach(each.file, { id, awaitsOcr: summary.awaitsOcr });
      }
    };
    await index.store.addPassages(
      added.flatMap(({ rows }) => rows),
      () => {
        library.shared.sql.transaction(commit);
        library.filesChanged();
        onAdvance();
      },
    );
  }
}

/** A person waits for a file that is to be read again, so a long queue gives way, to be taken up in the next pass. */
function* queueOf(files: FileRecords, pending: Pending): Generator<PendingFile> {
  for (const file of files.queue(pending)) {
    if (pending === "read" && files.hasRereads()) return;
    yield file;
  }
}

/** Reads the files that wait for this. `onStale` hears of each that has changed or gone since it was found. */
export async function readFiles(pass: Pass, pending: Pending, onStale: (path: string) => void): Promise<void> {
  const { library, index } = pass;
  if (library.files.queue(pending).next().done) return;
  const reading = new FileReading(pass, await splitSettings(pass), onStale);
  library.setUntidy(true);
  // A long scan holds its core for minutes, so OCR leaves one for the files that come meanwhile.
  const atOnce = pending === "ocr" ? Math.max(1, readersAtOnce(pass) - 2) : readersAtOnce(pass);
  const all = forEachAtOnce(queueOf(library.files, pending), atOnce, (file) => reading.read(file));
  // If this fails, so will the first write, which reports it.
  await Promise.allSettled([all, index.store.prepare()]);
  await all.finally(() => reading.batcher.flush());
}
