import type { Table } from "@lancedb/lancedb";
import type { Chunking, LibraryInfo, libraryCalls } from "../../../src-shared/contract/library.ts";
import type { Filter } from "../../../src-shared/contract/search.ts";
import type { Document } from "../../../src-shared/document.ts";
import type { Handlers } from "../handlers.ts";
import type { Embedder } from "../models/types.ts";
import type { Sketch } from "../relations/sketch.ts";
import type { Day } from "../text/facts/days.ts";
import type { Passage } from "./passages/types.ts";
import type { TableOutline } from "./table-outline.ts";

/** A file that has been read. Files with the same bytes share a `content`, and so their passages. */
export interface IndexedFile {
  path: string;
  /** The document's own title, or the file's name without its extension. */
  title: string;
  content: number;
  /** The hash of its bytes. */
  version: string;
  passages: number;
  modified: number;
  /** The day that its own text gives it. `dateOf` has the date to go by. */
  dated?: Day;
}

/** A file that has no text to search, or only some: it is still to be read, or could not be. */
export interface UnreadFile {
  path: string;
  /** Why not, unless it is only waiting. */
  problem?: string;
}

export interface IndexedTable extends TableOutline {
  file: IndexedFile;
  /** The stored document, for a process of its own to open. */
  documentFile: string;
  /** The paths of the other files that have the same bytes. */
  copies?: string[];
}

export interface StoredPassage extends Passage {
  /** From `passageId(content, ordinal)`, so neighbours have neighbouring ids. */
  id: number;
  content: number;
  ordinal: number;
}

/** A passage as the keyword index has it. */
export interface TermRow {
  id: number;
  content: number;
  terms: string[];
}

export interface TermSearch {
  terms: readonly string[];
  limit: number;
  contents?: readonly number[];
  /** Only passages that have every term. */
  all?: boolean;
  /** How many letters of a term may differ, after its first. */
  slips?: number;
}

export interface PassageIndex {
  /** The passages that hold some terms, best first. */
  searchTerms(search: TermSearch): Promise<TermRow[]>;
  /** Passages from all over the index, evenly spaced. */
  sampleTerms(size: number): Promise<TermRow[]>;
  /** The passages nearest to a vector, best first, with their cosines. */
  nearest(vector: Float32Array, limit: number, contents?: readonly number[]): Promise<{ id: number; score: number }[]>;
  /** In the order asked for, without those that do not exist. */
  passages(ids: readonly number[]): Promise<StoredPassage[]>;
  /** Without the passages that are not embedded yet. */
  vectors(ids: readonly number[]): Promise<Map<number, Float32Array>>;
  /**
   * Lends the LanceDB table, for full-text queries on its `terms` column. It also has `id` and `content`.
   * `work` gets nothing while the library is empty. A damaged index is rebuilt.
   */
  withPassageTable<Result>(work: (table: Table | undefined) => Promise<Result>): Promise<Result>;
}

/** The index may hold passages of contents that no file has any more. `filesWith` decides what may be shown. */
export interface Library {
  /** `libraries.id` in the database. Rows that belong to a library refer to it `ON DELETE CASCADE`. */
  id: number;
  info(): LibraryInfo;
  /** Changes whenever a search could give another result. */
  revision(): number;
  /** Changes whenever `files` could give another result. */
  filesRevision(): number;
  /** `waiting` counts the files that are found and not read yet. */
  counts(): { documents: number; passages: number; embedded: number; waiting: number };
  /** The embedder of the index that is serving. */
  embedder(): Promise<Embedder>;
  index(): PassageIndex;
  /** Indexed files that pass the filter, offline ones included. */
  files(filter?: Filter): IndexedFile[];
  /** The paths of a filter at which the library has nothing, and which have not moved anywhere in it. */
  missingFrom(filter?: Filter): string[] | undefined;
  /** The other files that pass the filter, and those whose scanned pages are still to be read. */
  unreadFiles(filter?: Filter): UnreadFile[];
  /** The contents that are found by keyword, and not yet by meaning. */
  unembeddedContents(): Set<number>;
  /** As `files()`, without holding the process up in a large library. */
  allFiles(): Promise<IndexedFile[]>;
  /** The indexed files that have one of these contents and pass the filter: by path, but those that are offline last. */
  filesWith(contents: readonly number[], filter?: Filter): IndexedFile[];
  /** The tables of the indexed files that pass the filter, by path. Copies of a file count once. */
  tables(filter?: Filter): IndexedTable[];
  /** By content, for those of them that have one. */
  sketches(contents: readonly number[]): Map<number, Sketch>;
  /** For each key, the last `limit` contents whose sketches are stored under it. */
  contentsByKey(keys: readonly number[], limit: number): number[][];
  /** The document as it was indexed, even if its file is offline. */
  document(file: IndexedFile): Promise<Document>;
  /** The stored document, for a process of its own to open. */
  documentFile(file: IndexedFile): string;
  /** Lends a scratch copy of the library with another chunking, fully indexed. It is erased afterwards. */
  withChunking<Result>(
    chunking: Chunking,
    options: { signal: AbortSignal; onProgress?: (share: number) => void },
    work: (copy: Library) => Promise<Result>,
  ): Promise<Result>;
}

export type DocumentCall = `documents.${"open" | "blocks" | "find" | "page" | "letters" | "headings" | "sound"}`;

export interface Forgetting {
  /** The library's own spellings of some paths, once it has caught up with the disk. Throws if one matches nothing. */
  resolve(given: readonly string[], signal: AbortSignal): Promise<string[]>;
  /** The files elsewhere that have the same bytes as one at or under these paths. */
  copiesOf(paths: readonly string[]): string[];
  /** Takes out whatever is or was at or under these paths, and returns their ids. */
  mark(paths: readonly string[]): number[];
  /** Resolves once what was marked has left the uploads, the stored documents and the index. It can be repeated. */
  purge(paths: readonly string[]): Promise<void>;
}

export interface Libraries {
  /** The default library always exists. Any other name that is unknown throws `not-found`. */
  get(name?: string): Library;
  /** What Forget does to a library's files, documents and index. */
  forgetting(name?: string): Forgetting;
  handlers: Handlers<keyof typeof libraryCalls | DocumentCall>;
  close(): Promise<void>;
}
