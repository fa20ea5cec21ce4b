import type { SearchTuning } from "../../../src-shared/contract/library.ts";
import type { Filter, SearchReply, SearchRequest, SearchResult } from "../../../src-shared/contract/search.ts";
import type { Handlers } from "../handlers.ts";
import type { Structure } from "../library/passages/types.ts";
import type { IndexedFile, Library } from "../library/types.ts";
import type { Family } from "../relations/types.ts";
import type { DatedFiles } from "./time/dated-files.ts";

export interface SearchOptions {
  signal?: AbortSignal;
  /** In place of the library's own, for a trial. */
  tuning?: SearchTuning;
  /** Whether a passage must hold what stands in quotation marks. Otherwise one that does only comes first. */
  quotesRestrict?: boolean;
  /** Set where a file that the query names must not keep the others out. */
  anywhere?: boolean;
}

/** A result as the engine has it. Replies and stored answers go without its structure. */
export type FoundPassage = SearchResult & Structure;

export interface Found extends SearchReply {
  results: FoundPassage[];
  /** What is asked, less the words that only name a file. A fragment such as "and for 2021?" has its subject put back. */
  focus: string;
  /** The query in the spelling and the words of its best passage. */
  asFound: string;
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
  /** The files that a text picks by their dates: "yesterday's notes", "my latest bill". */
  datedFiles(library: Library, text: string, filter?: Filter): Promise<DatedFiles | undefined>;
  /** A file's versions, series or thread, without the members that are outside the filter. */
  familyOf(library: Library, file: IndexedFile, filter?: Filter): Promise<Family | undefined>;
  /** The languages of a library's passages, by their English names, the commonest first. */
  languages(library: Library): Promise<string[]>;
  handlers: Handlers<"search" | "rerank" | "embed">;
}
