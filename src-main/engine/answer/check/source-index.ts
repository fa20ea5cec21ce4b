import { setImmediate as breathe } from "node:timers/promises";
import { languageOf } from "../language.ts";
import { quotableSentences } from "../source-sentences.ts";
import { hasMeaning, keysOf, type Token, tokenize } from "./tokens.ts";

export interface Source {
  text: string;
  /** What holds for each of its sentences without being said there: its title, headings and column names. */
  context?: string;
  columns?: readonly string[];
  /** The stretches that the answer's writer was given. Of two sentences that fit alike, one of these is cited. */
  given?: readonly { start: number; end: number }[];
}

export interface SourceSentence {
  /** Its place among the sentences of all the sources. */
  id: number;
  source: number;
  start: number;
  end: number;
  text: string;
  given: boolean;
}

export const GIVEN_BONUS = 0.25;
const WORK_MS = 20;

/** The sentences of some sources, and which of them hold each word. */
export class SourceIndex {
  readonly sources: readonly Source[];
  readonly sentences: SourceSentence[] = [];
  /** Every number, once for each value and scale. */
  readonly numbers = new Map<string, Token>();
  readonly #holders = new Map<string, number[]>();
  readonly #contexts: Set<string>[] = [];
  readonly #prefixes = new Set<string>();
  readonly #names = new Set<string>();
  readonly #lowerCase = new Set<string>();

  private constructor(sources: readonly Source[]) {
    this.sources = sources;
  }

  /** Gives way to other work as it goes, since sources can run to megabytes. */
  static async of(sources: readonly Source[], signal: AbortSignal): Promise<SourceIndex> {
    const index = new SourceIndex(sources);
    let rested = performance.now();
    for (const [source, { text, context = "", given = [] }] of sources.entries()) {
      index.#contexts.push(keysOf(context));
      for (const sentence of quotableSentences(text)) {
        const wasGiven = given.some(({ start, end }) => start < sentence.end && sentence.start < end);
        index.#add({ ...sentence, source, id: index.sentences.length, given: wasGiven });
        if (performance.now() - rested < WORK_MS) continue;
        await breathe(undefined, { signal });
        rested = performance.now();
      }
    }
    return index;
  }

  has(key: string): boolean {
    return this.#holders.has(key) || this.#contexts.some((context) => context.has(key));
  }

  /** Also true for another form of a word that the stemmer misses: "Chinese" for "China". */
  hasLike(key: string): boolean {
    const place = /^(.{4,}?)(?:es|ian|ish|an|i)$/.exec(key)?.[1];
    if (place && ["", "a", "e"].some((ending) => this.#names.has(place + ending))) return true;
    return this.has(key) || (key.length >= 5 && this.#prefixes.has(key.slice(0, 5)));
  }

  /** Whether a text is in a language that none of the sources is in. */
  isForeign(text: string): boolean {
    const language = languageOf(text);
    const written = this.sources.filter((source) => source.text !== "");
    return written.length > 0 && written.every((source) => languageOf(source.text) !== language);
  }

  hasAsName(key: string): boolean {
    return this.#names.has(key);
  }

  hasInLowerCase(key: string): boolean {
    return this.#lowerCase.has(key);
  }

  holders(key: string): readonly number[] {
    return this.#holders.get(key) ?? [];
  }

  contextHas(sentence: SourceSentence, key: string): boolean {
    return this.#contexts[sentence.source]?.has(key) ?? false;
  }

  /** Rare words weigh more. */
  weight(key: string): number {
    return 1 / Math.sqrt(Math.max(1, this.holders(key).length));
  }

  /** The sentences that share the most with these keys, best first. */
  nearest(keys: readonly string[], limit: number): SourceSentence[] {
    const scores = new Map<number, number>();
    for (const key of keys) {
      const weight = this.weight(key);
      for (const id of this.holders(key))
        scores.set(id, (scores.get(id) ?? (this.sentences[id]?.given ? GIVEN_BONUS : 0)) + weight);
    }
    const best = [...scores].sort(([a, first], [b, second]) => second - first || a - b).slice(0, limit);
    return best.flatMap(([id]) => this.sentences[id] ?? []);
  }

  #add(sentence: SourceSentence): void {
    const tokens = tokenize(sentence.text);
    this.sentences.push(sentence);
    for (const key of keysOf(sentence.text, tokens)) {
      const holders = this.#holders.get(key);
      if (holders) holders.push(sentence.id);
      else this.#holders.set(key, [sentence.id]);
    }
    for (const token of tokens.filter(hasMeaning)) {
      if (token.kind === "number") this.numbers.set(`${token.key} ${token.scale}`, token);
      else this.#prefixes.add(token.key.slice(0, 5));
      if (token.kind === "name") this.#names.add(token.key);
      if (token.kind === "word") this.#lowerCase.add(token.key);
    }
  }
}
