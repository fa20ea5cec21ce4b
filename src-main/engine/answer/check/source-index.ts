import { setImmediate as breathe } from "node:timers/promises";
import { looksEnglish } from "../../text/language.ts";
import { words } from "../../text/words.ts";
import { quotableSentences } from "../source-sentences.ts";
import { hasMeaning, impliedKeys, type Token, tokenize } from "./tokens.ts";

export interface Source {
  text: string;
  /** What holds for each of its sentences without being said there: its title, headings and column names. */
  context?: string;
}

export interface SourceSentence {
  /** Its place among the sentences of all the sources. */
  id: number;
  source: number;
  start: number;
  end: number;
  text: string;
}

const WORK_MS = 20;
const LANGUAGE_SAMPLE = 4000;

function keysOf(text: string, tokens: readonly Token[]): Set<string> {
  return new Set([...tokens.map((token) => token.key), ...impliedKeys(text)]);
}

/** The sentences of some sources, and which of them hold each word. */
export class SourceIndex {
  readonly sources: readonly Source[];
  readonly sentences: SourceSentence[] = [];
  /** Every number, once for each value and scale. */
  readonly numbers = new Map<string, Token>();
  readonly english: boolean;
  readonly #holders = new Map<string, number[]>();
  readonly #contexts: Set<string>[] = [];
  readonly #prefixes = new Set<string>();

  private constructor(sources: readonly Source[]) {
    this.sources = sources;
    this.english = looksEnglish(sources.flatMap(({ text }) => words(text.slice(0, LANGUAGE_SAMPLE / sources.length))));
  }

  /** Gives way to other work as it goes, since sources can run to megabytes. */
  static async of(sources: readonly Source[], signal: AbortSignal): Promise<SourceIndex> {
    const index = new SourceIndex(sources);
    let rested = performance.now();
    for (const [source, { text, context = "" }] of sources.entries()) {
      index.#contexts.push(keysOf(context, tokenize(context)));
      for (const sentence of quotableSentences(text)) {
        index.#add({ ...sentence, source, id: index.sentences.length });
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

  /** Also true for another form of a word that the stemmer misses: "Nepali" for "Nepal". */
  hasLike(key: string): boolean {
    return this.has(key) || (key.length >= 5 && this.#prefixes.has(key.slice(0, 5)));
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
      for (const id of this.holders(key)) scores.set(id, (scores.get(id) ?? 0) + weight);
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
    }
  }
}
