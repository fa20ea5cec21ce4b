import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { passageId } from "../../library/passage-id.ts";
import type { IndexedFile, Library } from "../../library/types.ts";
import type { EmbedQuery } from "../../search/meaning.ts";
import type { Search } from "../../search/types.ts";
import { dot } from "../../search/vectors.ts";
import type { FileTexts } from "../file-texts.ts";
import { type FileSentence, fileSentences } from "./file-sentences.ts";

export interface FileMeans {
  library: Library;
  search: Search;
  texts: FileTexts;
  embed: EmbedQuery;
  signal: AbortSignal;
}

/** What there is to look at for a question, in the file's order, and how near in meaning each passage is. */
export interface Outlook {
  sentences: FileSentence[];
  cosineOf(passage: SearchResult): number;
}

interface Whole {
  sentences: FileSentence[];
  vectors: Map<SearchResult, Float32Array | undefined>;
}

/** The reranker reads so many sentences. Among no more than these, nothing need be chosen by meaning. */
export const RERANKED = 16;
/** Of a longer file, search picks the passages to look at. */
const MOST_PASSAGES = 2000;
const SEARCHED_PASSAGES = 60;
const OPENING = { range: { start: 0, end: 800 }, passages: 3 };

/** One file, taken apart once for all the questions that are put to it. */
export class OpenFile {
  readonly file: IndexedFile;
  /** Set once it has been read while its passages or their vectors were not all there. */
  isProvisional = false;
  readonly #means: FileMeans;
  #whole?: Promise<Whole>;

  constructor(file: IndexedFile, means: FileMeans) {
    this.file = file;
    this.#means = means;
  }

  get isSampled(): boolean {
    return this.file.passages > MOST_PASSAGES;
  }

  /** In order. Of a very long file, those of passages at even intervals. */
  async sentences(): Promise<FileSentence[]> {
    this.#whole ??= this.#read();
    return (await this.#whole).sentences;
  }

  async outlook(question: string): Promise<Outlook> {
    if (this.isSampled) return this.#search(question);
    this.#whole ??= this.#read();
    const { sentences, vectors } = await this.#whole;
    const asked = vectors.size > 0 ? await this.#means.embed(question) : undefined;
    const cosines = new Map([...vectors].map(([passage, own]) => [passage, asked && own ? dot(asked, own) : 0]));
    return { sentences, cosineOf: (passage) => cosines.get(passage) ?? 0 };
  }

  async #search(query: string): Promise<Outlook> {
    const { library, search, texts, signal } = this.#means;
    const filter = { paths: [this.file.path] };
    const { results } = await search.find(
      library,
      { query, filter, limit: SEARCHED_PASSAGES, mode: "hybrid" },
      { signal },
    );
    const opening = await texts.passagesIn(this.file, OPENING.range, OPENING.passages);
    this.isProvisional ||= opening.length === 0 || library.unembeddedContents().has(this.file.content);
    return { sentences: await fileSentences([...opening, ...results]), cosineOf: ({ scores }) => scores.semantic ?? 0 };
  }

  async #read(): Promise<Whole> {
    const { file } = this;
    const [passages = []] = await this.#means.texts.passages([file], MOST_PASSAGES);
    const sentences = await fileSentences(passages);
    this.isProvisional ||= passages.length < Math.min(file.passages, MOST_PASSAGES);
    if (this.isSampled || sentences.length <= RERANKED) return { sentences, vectors: new Map() };
    const stored = await this.#means.library.index().vectors(passages.map((_, at) => passageId(file.content, at)));
    this.isProvisional ||= stored.size < passages.length;
    return { sentences, vectors: new Map(passages.map((each, at) => [each, stored.get(passageId(file.content, at))])) };
  }
}
