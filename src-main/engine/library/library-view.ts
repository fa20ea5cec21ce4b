import fs from "node:fs";
import path from "node:path";
import type { Chunking, LibraryInfo } from "../../../src-shared/contract/library.ts";
import type { Filter } from "../../../src-shared/contract/search.ts";
import type { Document } from "../../../src-shared/document.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Embedder } from "../models/types.ts";
import { LIMITS } from "../read/base/limits.ts";
import type { Sketch } from "../relations/sketch.ts";
import { groupBy, sum } from "../support/lists.ts";
import { type LibraryIndex, recipeOf } from "./index-set.ts";
import { embedPassages } from "./indexing/embed-passages.ts";
import { type Indexer, READING_JOBS } from "./indexing/indexer.ts";
import type { Pass } from "./indexing/pass.ts";
import { Progress } from "./indexing/progress.ts";
import { splitContents } from "./indexing/split-contents.ts";
import type { LibraryState } from "./library-state.ts";
import type { FileCounts } from "./records/file-queries.ts";
import { loadDocument } from "./store/document-store.ts";
import { IndexDamage } from "./store/faults.ts";
import { openParted } from "./store/parted-document.ts";
import { diskPath } from "./sync/paths.ts";
import type { TableOutline } from "./table-outline.ts";
import type { IndexedFile, IndexedTable, Library, PassageIndex, UnreadFile } from "./types.ts";

/** How long a search that has met damage waits for the keywords to be back, before it makes do with what there is. */
const REPAIR_WAIT_MS = 20_000;

export interface Counts extends FileCounts {
  documents: number;
  passages: number;
  embedded: number;
}

function isMissing(file: string): boolean {
  try {
    return !fs.statSync(diskPath(file), { throwIfNoEntry: false });
  } catch {
    // It is out of reach, which is not the same as deleted.
    return false;
  }
}

function hasEntries(folder: string): boolean {
  try {
    return fs.readdirSync(diskPath(folder)).length > 0;
  } catch {
    return false;
  }
}

/** A library as the rest of the engine sees it: through the index that serves, or through a scratch one. */
export class LibraryView implements Library {
  readonly id: number;
  readonly #state: LibraryState;
  readonly #indexer: Indexer;
  readonly #scratch?: LibraryIndex;
  #counts?: { revision: number; counts: Counts };
  #outlines?: { revision: number; byContent: Map<number, TableOutline[]> };

  constructor(state: LibraryState, indexer: Indexer, scratch?: LibraryIndex) {
    this.id = state.id;
    this.#state = state;
    this.#indexer = indexer;
    this.#scratch = scratch;
  }

  get #index(): LibraryIndex {
    return this.#scratch ?? this.#state.indexes.serving;
  }

  info(): LibraryInfo {
    const { info } = this.#state;
    if (!this.#scratch) return info;
    return { ...info, embedder: this.#scratch.recipe.embedder, chunking: { tokens: this.#scratch.recipe.tokens } };
  }

  revision(): number {
    return this.#ownRevision(this.#state.revision);
  }

  filesRevision(): number {
    return this.#ownRevision(this.#state.filesRevision);
  }

  /** A scratch copy shares the library's id, so a cache must be able to tell them apart by this. */
  #ownRevision(revision: number): number {
    return this.#scratch ? -(revision + 1 / (this.#scratch.id + 1)) : revision;
  }

  counts(): Pick<Counts, "documents" | "passages" | "embedded" | "waiting"> {
    const { documents, passages, embedded, waiting } = this.allCounts();
    return { documents, passages, embedded, waiting };
  }

  allCounts(): Counts {
    const { revision } = this.#state;
    if (this.#counts?.revision !== revision) {
      const { files, ledger } = this.#index;
      const [counts, unsplit] = [files.counts(), ledger.unsplitFiles()];
      const documents = counts.read - unsplit;
      const waiting = Math.max(counts.waiting + unsplit, this.#state.contents.countUnoutlined());
      this.#counts = { revision, counts: { ...counts, ...ledger.inUse(this.id), documents, waiting } };
    }
    return this.#counts.counts;
  }

  embedder(): Promise<Embedder> {
    return this.#state.shared.models.embedder(this.#index.recipe.embedder);
  }

  index(): PassageIndex {
    // One search keeps to one index, even if another takes over meanwhile.
    let index = this.#index;
    const mending = async <Result>(work: (store: PassageIndex) => Promise<Result>): Promise<Result> => {
      try {
        return await work(index.store);
      } catch (error) {
        if (!(error instanceof IndexDamage) || this.#scratch) throw error;
        await this.#repair(error);
        index = this.#index;
        return work(index.store);
      }
    };
    return {
      searchTerms: (search) => mending((store) => store.searchTerms(search)),
      sampleTerms: (size) => mending((store) => store.sampleTerms(size)),
      nearest: (...query) => mending((store) => store.nearest(...query)),
      passages: (ids) => mending((store) => store.passages(ids)),
      vectors: (ids) => mending((store) => store.vectors(ids)),
      withPassageTable: (work) => mending((store) => store.withPassageTable(work)),
    };
  }

  files(filter?: Filter): IndexedFile[] {
    return this.#index.files.indexed(filter);
  }

  missingFrom({ paths = [] }: Filter = {}): string[] | undefined {
    if (paths.length === 0) return undefined;
    const now = this.#state.known.whereNow(paths);
    const missing = paths.filter((_, at) => now[at] === undefined);
    return missing.length > 0 ? missing : undefined;
  }

  unreadFiles(filter?: Filter): UnreadFile[] {
    return this.#index.files.unread(filter);
  }

  unembeddedContents(): Set<number> {
    return new Set(this.#index.files.unembedded());
  }

  allFiles(): Promise<IndexedFile[]> {
    return this.#index.files.allIndexed();
  }

  filesWith(contents: readonly number[], filter?: Filter): IndexedFile[] {
    const files = this.#index.files.indexed(filter, contents);
    return this.#state.shared.watch ? files : files.filter((file) => !this.#isDeleted(file.path));
  }

  tables(filter?: Filter): IndexedTable[] {
    const { filesRevision: revision, contents, documents } = this.#state;
    if (this.#outlines?.revision !== revision) this.#outlines = { revision, byContent: contents.tables() };
    const { byContent } = this.#outlines;
    if (byContent.size === 0) return [];
    const alike = groupBy(this.filesWith([...byContent.keys()], filter), ({ content }) => content);
    return [...alike.values()].flatMap(([file, ...others]) => {
      if (!file) return [];
      const [documentFile, copies] = [documents.fileOf(file.content), others.map((other) => other.path)];
      return (byContent.get(file.content) ?? []).map((outline) => ({ ...outline, file, documentFile, copies }));
    });
  }

  sketches(contents: readonly number[]): Map<number, Sketch> {
    return this.#state.contents.sketches(contents);
  }

  contentsByKey(keys: readonly number[], limit: number): number[][] {
    return this.#state.contents.byKey(keys, limit);
  }

  async document({ content, path: file }: Pick<IndexedFile, "content" | "path">): Promise<Document> {
    const stored = this.#state.documents.fileOf(content);
    if (sum((await openParted(stored))?.parts ?? [], ({ characters }) => characters) > LIMITS.characters)
      throw new FootnoteError(
        "too-large",
        `${path.basename(file)} is too large to be read as a whole. Ask about something in it.`,
      );
    const document = await loadDocument(stored);
    if (document) return document;
    this.#state.contents.forget(content);
    this.#state.filesChanged();
    this.#indexer.resume();
    throw new FootnoteError("not-found", `${path.basename(file)} is being read again. Try again in a moment.`);
  }

  documentFile({ content }: IndexedFile): string {
    return this.#state.documents.fileOf(content);
  }

  async withChunking<Result>(
    chunking: Chunking,
    { signal, onProgress }: { signal: AbortSignal; onProgress?: (share: number) => void },
    work: (copy: Library) => Promise<Result>,
  ): Promise<Result> {
    const library = this.#state;
    const index = library.indexes.create("scratch", recipeOf({ embedder: this.#index.recipe.embedder, chunking }));
    const onAdvance = (): void => onProgress?.(index.ledger.total("embedded") / (index.ledger.total("passages") || 1));
    const pass: Pass = { library, index, signal, progress: new Progress(), onAdvance };
    try {
      if (await splitContents(pass)) this.#indexer.resume();
      await embedPassages(pass);
      await index.store.tidyPassages();
      await index.store.tidyVectors();
      return await work(new LibraryView(library, this.#indexer, index));
    } finally {
      await library.indexes.erase(index);
    }
  }

  async #repair(damage: IndexDamage): Promise<void> {
    const indexer = this.#indexer;
    await indexer.repair(damage);
    const timeout = AbortSignal.timeout(REPAIR_WAIT_MS);
    const isSearchable = (): boolean =>
      this.#index.ledger !== damage.ledger &&
      this.#index.ledger.unsplit(0, 1).length === 0 &&
      !indexer.isRunning(...READING_JOBS);
    await indexer
      .until(isSearchable, timeout)
      .catch((error: unknown) => (timeout.aborted ? undefined : Promise.reject(error)));
  }

  /** Without a watcher the records may be old. A file is deleted, not offline, where its source is still there. */
  #isDeleted(given: string): boolean {
    const file = this.#state.members.containersOf(given).at(-1) ?? given;
    if (!isMissing(file) || this.#index.files.details(file)?.state === "offline") return false;
    const source = this.#state.sources.around(file);
    return source !== undefined && hasEntries(source.kind === "file" ? path.dirname(file) : source.path);
  }
}
