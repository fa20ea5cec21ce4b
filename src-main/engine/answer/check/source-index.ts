import { setImmediate as breathe } from "node:timers/promises";
import { languageOf } from "../language.ts";
import type { WithRows } from "../rows.ts";
import { type Quotable, quotableSentences } from "../source-sentences.ts";
import { restatesNumber } from "./figures/figure.ts";
import { yearsIn } from "./figures/scope.ts";
import { hasMeaning, impliedKeys, initialsIn, keysOf, type Token, tokenize } from "./tokens.ts";

export interface Source extends WithRows {
  /** What holds for each of its sentences without being said there: its title, headings and column names. */
  context?: string;
  /** The same in a few words, which the checker reads before its sentences. */
  heading?: string;
  /** Equal for the passages of one file. */
  file?: string;
  /** The stretches that the answer's writer was given. Of two sentences that fit alike, one of these is cited. */
  given?: readonly { start: number; end: number }[];
}

export interface SourceSentence extends Quotable {
  /** Its place among the sentences of all the sources. */
  id: number;
  source: number;
  given: boolean;
}

export const GIVEN_BONUS = 0.25;
const WORK_MS = 20;
const MOST_HOLDERS = 30;

/** The sentences of some sources, and which of them hold each word. */
export class SourceIndex {
  readonly sources: readonly Source[];
  readonly sentences: SourceSentence[] = [];
  /** Every number, once for each value and scale. */
  readonly numbers = new Map<string, Token>();
  readonly #known = new Set<string>();
  readonly #contextYears: number[][] = [];
  readonly #holders = new Map<string, number[]>();
  readonly #contexts: Set<string>[] = [];
  readonly #columnKeys = new Map<number, Set<string>>();
  readonly #languages: string[] = [];
  readonly #titles = new Set<string>();
  readonly #names = new Set<string>();
  readonly #lowerCase = new Set<string>();

  private constructor(sources: readonly Source[]) {
    this.sources = sources;
  }

  /**
   * Gives way to other work as it goes, since sources can run to megabytes. The words of `known` need no source, and
   * bear nothing out.
   */
  static async of(sources: readonly Source[], signal: AbortSignal, known = ""): Promise<SourceIndex> {
    const index = new SourceIndex(sources);
    for (const key of keysOf(known)) index.#known.add(key);
    let rested = performance.now();
    for (const [source, { text, rows, context = "", given = [] }] of sources.entries()) {
      index.#contexts.push(new Set([...keysOf(context), ...initialsIn(context)]));
      for (const title of context.toLowerCase().split("\n")) index.#titles.add(title);
      const years = new Set(yearsIn(context.replace(/_/g, " ")).map(({ year }) => year));
      index.#contextYears.push(years.size === 1 ? [...years] : []);
      for (const sentence of quotableSentences({ text, rows })) {
        const wasGiven = given.some(({ start, end }) => start < sentence.end && sentence.start < end);
        index.#add({ ...sentence, source, id: index.sentences.length, given: wasGiven });
        if (performance.now() - rested < WORK_MS) continue;
        await breathe(undefined, { signal });
        rested = performance.now();
      }
    }
    return index;
  }

  /** Whether a word needs no source. */
  isKnown(key: string): boolean {
    return this.#known.has(key);
  }

  has(key: string): boolean {
    return this.#holders.has(key) || this.#known.has(key) || this.titlesHave(key);
  }

  titlesHave(key: string): boolean {
    return this.#contexts.some((context) => context.has(key));
  }

  /** The language of a sentence's source, or without a sentence that of each source. */
  languagesOf(sentence?: SourceSentence): string[] {
    return this.sources.flatMap(({ text }, at) => {
      if (sentence ? at !== sentence.source : text === "") return [];
      this.#languages[at] ??= languageOf(text);
      return this.#languages[at];
    });
  }

  /** Whether a text is in a language that none of the sources is in. */
  isForeign(text: string): boolean {
    const theirs = this.languagesOf();
    return theirs.length > 0 && !theirs.includes(languageOf(text));
  }

  /** Whether a text only repeats a title or heading. */
  isTitle(text: string): boolean {
    return this.#titles.has(text.trim().toLowerCase());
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

  /** Whether a word is in the names of a row's columns. */
  columnsHave({ id, cells }: SourceSentence, key: string): boolean {
    if (!cells) return false;
    const keys = this.#columnKeys.get(id) ?? keysOf(cells.map(({ name }) => name).join("\n"));
    this.#columnKeys.set(id, keys);
    return keys.has(key);
  }

  /** The year that a sentence's title and headings give, if they give just one. */
  contextYears(sentence: SourceSentence): readonly number[] {
    return this.#contextYears[sentence.source] ?? [];
  }

  fileOf({ source }: Pick<SourceSentence, "source">): string {
    return this.sources[source]?.file ?? String(source);
  }

  /** A sentence and its neighbours in its source. */
  around({ id, source }: SourceSentence, reach: number): SourceSentence[] {
    return this.sentences.slice(Math.max(0, id - reach), id + reach + 1).filter((other) => other.source === source);
  }

  /** Some of the sentences that hold a number, as it is or before it was rounded. */
  holding(number: Token): SourceSentence[] {
    const stated = [...this.numbers.values()].filter((each) => restatesNumber(number, each, true));
    const keys = new Set([number.key, ...impliedKeys(number.shown), ...stated.map(({ key }) => key)]);
    return [...keys]
      .flatMap((key) => this.holders(key).slice(0, MOST_HOLDERS))
      .slice(0, 4 * MOST_HOLDERS)
      .flatMap((id) => this.sentences[id] ?? []);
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
      if (token.kind === "name") this.#names.add(token.key);
      if (token.kind === "word") this.#lowerCase.add(token.key);
    }
  }
}
