import path from "node:path";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { passageId } from "../../library/passage-id.ts";
import type { IndexedFile, Library } from "../../library/types.ts";
import type { Models } from "../../models/types.ts";
import type { Search } from "../../search/types.ts";
import { dot } from "../../search/vectors.ts";
import { distinctBy, sum } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import { keysOf, tokenize } from "../check/tokens.ts";
import { rangeOf } from "../excerpt.ts";
import type { FileTexts } from "../file-texts.ts";
import { languageOf } from "../language.ts";
import { topicWords } from "../plan/wording.ts";
import { type FileSentence, fileSentences } from "./file-sentences.ts";
import { nameFinder } from "./names.ts";
import { isFigure, valuesIn, type WrittenValue } from "./values.ts";
import type { Wanted } from "./wanted.ts";

export interface Finders {
  library: Library;
  search: Search;
  models: Models;
  texts: FileTexts;
  /** A question's vector, made once for all files. */
  embed(question: string): Promise<Float32Array | undefined>;
  signal: AbortSignal;
}

/** A sentence that may hold a cell's value. */
export interface Candidate extends FileSentence {
  score: number;
  /** Where a name is wanted: those that it holds. */
  names?: WrittenValue[];
}

/** Beside the reranker's relevance, which weighs 1. docs/fitting.md says how they were set. */
const WEIGHTS = { words: 1.7, noValue: -1.7, opening: 1.2, unknownName: -1.7 };
/** From these scores on, a sentence is taken to say what is asked, and to do so clearly. */
export const SCORES = { stated: 0.95, clear: 1.5 };
/** A sentence need not have more of a long question than its rarest few words weigh. */
const TELLING_WORDS = 3;
const OPENING_CHARACTERS = 800;
const LOOKED_AT = 120;
const RERANKED = 16;
const FIRST_WITH_VALUE = 3;
/** Of a longer file, search picks the passages to look at. */
const MOST_PASSAGES = 2000;
const SEARCHED_PASSAGES = 60;
const SHAPE_WORDS = new Set(terms("date dated name title number"));

/** The share of a question's words, by their rarity in the file, that each sentence has. "A or B" is one word. */
function overlaps(question: string, sentences: readonly FileSentence[]): number[] {
  const holders = (term: string): number => sum(sentences, (sentence) => Number(sentence.terms.has(term)));
  const either = [...question.matchAll(/([\p{L}'’]+) or ([\p{L}'’]+)/giu)].map(([pair]) => terms(pair));
  const isSpare = (term: string): boolean =>
    holders(term) === 0 && either.some((pair) => pair.includes(term) && pair.some(holders));
  const wanted = [...new Set(terms(topicWords(question, "files", "kinds").join(" ")))]
    .filter((term) => !isSpare(term))
    .map((term) => ({ term, weight: Math.log(1 + sentences.length / (1 + holders(term))) }));
  const total =
    sum(wanted.toSorted((a, b) => b.weight - a.weight).slice(0, TELLING_WORDS), ({ weight }) => weight) || 1;
  return sentences.map((sentence) =>
    Math.min(1, sum(wanted, ({ term, weight }) => (sentence.terms.has(term) ? weight : 0)) / total),
  );
}

/** "The date of the agreement" has no topic but the file itself, and files say such things first. */
function isAboutItself(question: string, file: IndexedFile): boolean {
  const own = new Set(terms(`${file.title} ${path.basename(file.path)}`));
  return terms(topicWords(question, "files", "kinds").join(" ")).every(
    (term) => SHAPE_WORDS.has(term) || own.has(term),
  );
}

/** Whether the clause is about New York is not told by its being the likeliest clause. */
function lacksAName({ question, shape }: Wanted, { shown }: FileSentence): boolean {
  if (shape !== "yes-no") return false;
  // "The Receiving Party" is a role, which the file may call something else.
  const names = tokenize(question.replace(/\b(?:the|this)(?: \p{Lu}\p{Ll}+)+(?! of\b)/gu, "")).filter(
    ({ kind, shown }) => kind === "name" || /^\d/.test(shown),
  );
  const known = keysOf(shown);
  return names.some(({ key }) => !known.has(key));
}

/** One file, taken apart once for all the questions that are put to it. */
export class OpenFile {
  readonly file: IndexedFile;
  readonly #finders: Finders;
  #whole?: Promise<{ passages: SearchResult[]; vectors: Map<number, Float32Array>; sentences: FileSentence[] }>;
  /** Set once it has been read while its passages or their vectors were not all there. */
  isProvisional = false;

  constructor(file: IndexedFile, finders: Finders) {
    this.file = file;
    this.#finders = finders;
  }

  /** In order. Of a very long file, passages at even intervals. */
  async sentences(): Promise<FileSentence[]> {
    return (await this.#read()).sentences;
  }

  get isSampled(): boolean {
    return this.file.passages > MOST_PASSAGES;
  }

  /** Best first. */
  async candidates(wanted: Wanted): Promise<Candidate[]> {
    const { question, shape, isStrict } = wanted;
    const { sentences, cosineOf } = await this.#toLookAt(question);
    const aboutItself = isAboutItself(question, this.file);
    const shares = overlaps(question, sentences);
    const all = sentences.map((sentence, at) => ({ sentence, words: shares[at] ?? 0, at }));
    const most = all.reduce((best, { words }) => Math.max(best, words), 1e-9);
    const promise = ({ sentence, words }: (typeof all)[number]): number => words / most + cosineOf(sentence.passage);
    const hasValue = ({ sentence }: (typeof all)[number]): boolean =>
      !isFigure(shape) || valuesIn(sentence.text, shape === "period" && isStrict ? "number" : shape).length > 0;
    const looked = all.toSorted((a, b) => promise(b) - promise(a)).slice(0, LOOKED_AT);
    const valued = new Set([...looked, ...all.slice(0, LOOKED_AT)].filter(hasValue));
    const likeliest = [...looked.filter((each) => valued.has(each)), ...looked].slice(0, RERANKED);
    const first = aboutItself ? all.filter((each) => valued.has(each)).slice(0, FIRST_WITH_VALUE) : [];
    const chosen = distinctBy([...likeliest, ...first], ({ sentence }) => sentence.shown);
    const relevance = await this.#relevance(
      question,
      chosen.map(({ sentence }) => sentence),
    );
    const namesIn = shape === "name" ? nameFinder(sentences.map(({ text }) => text)) : undefined;
    const scored = chosen.map((each, rank): Candidate => {
      const { sentence } = each;
      const words = aboutItself ? Number(valued.has(each)) : each.words;
      const early = aboutItself ? Math.exp(-rangeOf(sentence).start / OPENING_CHARACTERS) : 0;
      const score =
        // Without a reranker the words count for it too.
        (relevance?.[rank] ?? words / 2) +
        WEIGHTS.words * words +
        WEIGHTS.opening * early +
        WEIGHTS.noValue * Number(!valued.has(each)) +
        WEIGHTS.unknownName * Number(lacksAName(wanted, sentence));
      return { ...sentence, score, names: namesIn?.(sentence.text) };
    });
    return scored.sort((a, b) => b.score - a.score);
  }

  async #relevance(question: string, sentences: readonly FileSentence[]): Promise<number[] | undefined> {
    const reranker = await this.#finders.models.reranker();
    const texts = sentences.map(({ shown }) => shown);
    if (!reranker.spec.multilingual && [question, texts.join(" ")].some((text) => languageOf(text) !== "English"))
      return undefined;
    const { irrelevant, relevant } = reranker.spec.score;
    const scores = await reranker.score(question, texts, this.#finders.signal);
    return scores.map((score) => (score - irrelevant) / (relevant - irrelevant));
  }

  async #toLookAt(question: string): Promise<{ sentences: FileSentence[]; cosineOf(passage: SearchResult): number }> {
    const { library, search, texts, signal } = this.#finders;
    if (this.isSampled) {
      const request = { query: question, filter: { paths: [this.file.path] }, limit: SEARCHED_PASSAGES };
      const { results } = await search.find(library, { ...request, mode: "hybrid" }, { signal });
      const opening = await texts.passagesIn(this.file, { start: 0, end: OPENING_CHARACTERS }, FIRST_WITH_VALUE);
      const sentences = await fileSentences([...opening, ...results]);
      this.isProvisional ||= opening.length === 0;
      return { sentences, cosineOf: ({ scores }) => scores.semantic ?? 0 };
    }
    const { passages, vectors, sentences } = await this.#read();
    const asked = sentences.length > RERANKED ? await this.#finders.embed(question) : undefined;
    const cosines = new Map(
      passages.map((passage, at) => {
        const vector = vectors.get(passageId(this.file.content, at));
        return [passage, asked && vector ? dot(asked, vector) : 0];
      }),
    );
    return { sentences, cosineOf: (passage) => cosines.get(passage) ?? 0 };
  }

  #read(): Promise<{ passages: SearchResult[]; vectors: Map<number, Float32Array>; sentences: FileSentence[] }> {
    this.#whole ??= (async () => {
      const { file } = this;
      const [passages = []] = await this.#finders.texts.passages([file], MOST_PASSAGES);
      const sentences = await fileSentences(passages);
      const ids =
        this.isSampled || sentences.length <= RERANKED ? [] : passages.map((_, at) => passageId(file.content, at));
      const vectors = ids.length > 0 ? await this.#finders.library.index().vectors(ids) : new Map();
      this.isProvisional ||= passages.length < Math.min(file.passages, MOST_PASSAGES) || vectors.size < ids.length;
      return { passages, vectors, sentences };
    })();
    return this.#whole;
  }
}
