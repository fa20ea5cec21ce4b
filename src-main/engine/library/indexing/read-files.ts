import { FootnoteError, isProblemCode, type ProblemCode, toFailure } from "../../../../src-shared/errors.ts";
import { damaged, empty } from "../../read/base/problems.ts";
import { errorFields } from "../../support/log.ts";
import { Turns } from "../../support/turns.ts";
import type { ContentSummary } from "../records/content-records.ts";
import type { FileRecords, Pending, PendingFile } from "../records/file-records.ts";
import type { ListedMember } from "../records/member-records.ts";
import type { PassageRow } from "../store/rows.ts";
import { Batcher } from "./batcher.ts";
import { UNTRANSCRIBED } from "./choose-recordings.ts";
import { forEachAtOnce } from "./job.ts";
import { onWorker, type Pass, ROWS_PER_BATCH, readersAtOnce, splitSettings, spoolFor, withRows } from "./pass.ts";
import { readSpool, removeSpool } from "./spool.ts";
import type { PrepareResult, SplitSettings } from "./worker-methods.ts";
import type { IndexWorker } from "./workers.ts";

/** Entering a file in SQLite takes about as long as encoding so many rows. */
const FILE_WEIGHT = 8;
const LARGE_FILE_BYTES = 4 * 1024 * 1024;
/** What the system says of the data folder's disk is no fault of the file's. */
const SYSTEM_ERROR = /^E[A-Z]+: /;

interface NewContent {
  file: PendingFile;
  id: number;
  summary: ContentSummary;
  passages: number;
  /** None, where they are in the spool. */
  rows: PassageRow[];
}

export function toProblem(error: unknown, pass: Pass): { code: ProblemCode; message: string } {
  const { code, message } = toFailure(error);
  if (isProblemCode(code)) return { code, message };
  if (code !== "internal" || SYSTEM_ERROR.test(message)) throw error;
  // One file that trips a fault in the code must not hold up the rest.
  pass.library.shared.log.warn("reading-failed", errorFields(error));
  return { code: "damaged", message: damaged("file").message };
}

export interface ReadListener {
  /** The file has changed or gone since it was found. */
  onStale(path: string): void;
  /** The files in a container may be waiting now. */
  onMembers(): void;
}

class FileReading {
  readonly #pass: Pass;
  readonly #split: SplitSettings;
  readonly #listener: ReadListener;
  /** Files whose bytes are those of the reading that serves. It is kept until a new one succeeds. */
  readonly #unchanged = new WeakSet<PendingFile>();
  readonly #spooled = new Turns();
  readonly batcher = new Batcher<NewContent>(ROWS_PER_BATCH, (batch) => this.#write(batch));

  constructor(pass: Pass, split: SplitSettings, listener: ReadListener) {
    this.#pass = pass;
    this.#split = split;
    this.#listener = listener;
  }

  async read(file: PendingFile): Promise<void> {
    const { library, progress } = this.#pass;
    const id = library.shared.contentIds.next();
    let fresh: NewContent | undefined;
    try {
      fresh = await onWorker(this.#pass, file.pending === "ocr" ? "ocr" : "reading", (worker) =>
        this.#readOn(worker, file, id),
      );
    } catch (error) {
      // Where only OCR has failed, the pages that have text go on serving.
      const [problem, keepsText] = [toProblem(error, this.#pass), file.pending === "ocr" || this.#unchanged.has(file)];
      if (!keepsText) await this.#enterMembers(file, []);
      library.files.fail(file, problem, keepsText);
    } finally {
      if (!fresh) await removeSpool(spoolFor(this.#pass, id));
    }
    progress.read(file, fresh?.passages ?? 0);
    if (!fresh) library.filesChanged();
    else if (fresh.rows.length === fresh.passages) await this.batcher.add(fresh, fresh.passages + FILE_WEIGHT);
    else await this.#writeSpooled(fresh).finally(() => removeSpool(spoolFor(this.#pass, id)));
  }

  /** Settles the file, unless its content is new. */
  async #readOn(worker: IndexWorker, file: PendingFile, id: number): Promise<NewContent | undefined> {
    const { library, signal } = this.#pass;
    if (!library.files.isStillPending(file)) return undefined;
    const where = { path: file.path, scratch: library.scratch, password: await library.passwordFor(file.path) };
    if (library.contents.hasAnyOfSize(file.bytes) || library.follower.missesRemovedOfSize(file.bytes)) {
      const identity = await worker.request("identify", where, { signal });
      if (identity && library.follower.keepOutIfRemoved(file, identity)) return undefined;
      if (identity?.hash === file.hash) this.#unchanged.add(file);
      // A copy of a container has the same text, and members of its own.
      if (identity && library.contents.find(identity, file.type)?.hasMembers === false) {
        await this.#enterMembers(file, []);
        if (this.#attachIfKnown(file, identity)) return undefined;
      }
    }
    const request = {
      ...where,
      content: id,
      documentFile: library.documents.fileOf(id),
      split: this.#split,
      spool: spoolFor(this.#pass, id),
      ocr: file.pending === "ocr",
      modelFolder: library.shared.folders.models,
      transcript: file.pending === "ocr" ? library.recordings.transcript(file) : undefined,
    };
    const [reading, rows] = await withRows<PrepareResult>(this.#pass, (options) =>
      worker.request("prepare", request, options),
    );
    if (reading.stamp !== file.stamp) this.#listener.onStale(file.path);
    if ("problem" in reading) throw new FootnoteError(reading.problem.code, reading.problem.message);
    // The transcript is of other sound than what has just been hashed.
    if (request.transcript && reading.stamp !== file.stamp)
      throw new FootnoteError("unreadable", "This recording changed while it was transcribed. Read it again.");
    const { summary, spooled, members = [], recording } = reading;
    const isResumed = recording && library.recordings.note(file, recording);
    // To ask for a recording to be read again is to ask for its transcript.
    if (recording && !isResumed && file.pending !== "reread")
      throw new FootnoteError(UNTRANSCRIBED.code, UNTRANSCRIBED.message);
    await this.#enterMembers(file, members);
    const keepsText = this.#unchanged.has(file);
    if (summary && !(summary.awaitsOcr && keepsText))
      return { file, id, summary, rows, passages: spooled || rows.length };
    if (request.ocr) throw empty();
    library.files.awaitOcr(file, keepsText);
    return undefined;
  }

  async #enterMembers(file: PendingFile, members: readonly ListedMember[]): Promise<void> {
    const { library } = this.#pass;
    if (members.length === 0 && !library.members.hasAny(file.path)) return;
    if (!library.files.isStillPending(file)) return;
    await library.shared.sql.inSlices(library.members.match(file.path, members, library.info.ignore), () =>
      library.filesChanged(),
    );
    this.#listener.onMembers();
  }

  #attachIfKnown(file: PendingFile, identity: Pick<ContentSummary, "hash" | "bytes">): boolean {
    const { contents, files } = this.#pass.library;
    const known = file.pending === "reread" ? undefined : contents.find(identity, file.type);
    if (!known || known.isOutdated) return false;
    if (file.pending === "ocr" && (known.awaitsOcr || known.id === file.content)) return false;
    files.attach(file, known);
    return true;
  }

  /** Enters new contents, and gives each of some files its own or that of its copy. */
  #commit(added: readonly NewContent[], owners: readonly [PendingFile, NewContent][]): void {
    const { library, index, onAdvance } = this.#pass;
    library.shared.sql.transaction(() => {
      for (const { id, file, summary } of added) library.contents.add(id, file.type, summary);
      index.ledger.record(
        "passages",
        added.map(({ id, passages }) => [id, passages]),
      );
      for (const [file, { id, summary }] of owners) library.files.attach(file, { id, awaitsOcr: summary.awaitsOcr });
    });
    library.filesChanged();
    onAdvance();
  }

  async #write(batch: NewContent[]): Promise<void> {
    const keyOf = ({ file, summary }: NewContent): string => `${summary.hash}.${file.type}`;
    // Copies of one file may have been read side by side.
    const unknown = batch.filter(({ file, summary }) => !this.#attachIfKnown(file, summary));
    const distinct = new Map(unknown.map((content) => [keyOf(content), content]));
    const added = [...distinct.values()].sort((a, b) => a.id - b.id);
    await this.#pass.index.store.addPassages(
      added.flatMap(({ rows }) => rows),
      () =>
        this.#commit(
          added,
          unknown.map((each) => [each.file, distinct.get(keyOf(each)) ?? each]),
        ),
    );
  }

  #writeSpooled(fresh: NewContent): Promise<void> {
    const { library, index, signal } = this.#pass;
    // One at a time, so that a copy finds its content entered.
    return this.#spooled.take(async () => {
      if (this.#attachIfKnown(fresh.file, fresh.summary)) return library.filesChanged();
      const rows = readSpool(spoolFor(this.#pass, fresh.id), signal);
      await index.store.addManyPassages(fresh.id, rows, () => this.#commit([fresh], [[fresh.file, fresh]]));
    });
  }
}

/** Some of the files that wait. Large ones have a job of their own, so that a small one never waits for them. */
export interface Queue {
  pending: Pending;
  size?: "small" | "large";
}

function waitingIn(files: FileRecords, { pending, size }: Queue): Generator<PendingFile> {
  return files.queue(pending, size === "large" ? LARGE_FILE_BYTES : 0, size === "small" ? LARGE_FILE_BYTES : undefined);
}

/** A person waits for a file that is to be read again, so a long queue gives way, to be taken up in the next pass. */
function* queueOf(files: FileRecords, queue: Queue): Generator<PendingFile> {
  for (const file of waitingIn(files, queue)) {
    if (queue.size === "small" && files.hasRereads()) return;
    yield file;
  }
}

/** Reads the files that wait for this. */
export async function readFiles(pass: Pass, queue: Queue, listener: ReadListener): Promise<void> {
  const { library, index } = pass;
  if (waitingIn(library.files, queue).next().done) return;
  const reading = new FileReading(pass, await splitSettings(pass), listener);
  library.setUntidy(true);
  // A large file or a long scan holds its core for minutes, so they leave one for the files that come meanwhile.
  const areBrief = queue.pending === "ocr" ? !library.files.hasScansToRead() : queue.size !== "large";
  const atOnce = Math.max(1, readersAtOnce(pass) - (areBrief ? Number(queue.pending === "ocr") : 2));
  const all = forEachAtOnce(queueOf(library.files, queue), atOnce, (file) => reading.read(file));
  // If this fails, so will the first write, which reports it.
  await Promise.allSettled([all, index.store.prepare()]);
  await all.finally(() => reading.batcher.flush());
}
