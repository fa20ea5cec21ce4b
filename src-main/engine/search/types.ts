import type { SearchTuning } from "../../../src-shared/contract/library.ts";
import type { Filter, SearchReply, SearchRequest } from "../../../src-shared/contract/search.ts";
import type { Handlers } from "../handlers.ts";
import type { IndexedFile, Library } from "../library/types.ts";

export interface SearchOptions {
  signal?: AbortSignal;
  /** In place of the library's own, for a trial. */
  tuning?: SearchTuning;
}

export interface Found extends SearchReply {
  /** What is asked, less the words that only name a file. A fragment such as "and for 2021?" has its subject put back. */
  focus: string;
}

export interface FileMention {
  file: IndexedFile;
  /** The text's words that name it. */
  words: string[];
  /** Files that the same words name equally well share this number. */
  subject: number;
}

export interface Search {
  find(library: Library, request: Omit<SearchRequest, "library">, options?: SearchOptions): Promise<Found>;
  /** The files that a text names, best first: "the NDA with Acme". None, where it names none. */
  namedFiles(library: Library, text: string, filter?: Filter): Promise<FileMention[]>;
  handlers: Handlers<"search" | "rerank" | "embed">;
}
