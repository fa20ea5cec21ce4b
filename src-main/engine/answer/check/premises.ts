import type { Embedder } from "../../models/types.ts";
import { dot } from "../../search/vectors.ts";
import { distinctBy, groupBy, sum } from "../../support/lists.ts";
import { isHeader } from "../rows.ts";
import { asStatement, pointsBack } from "../source-sentences.ts";
import { GIVEN_BONUS, type SourceIndex, type SourceSentence } from "./source-index.ts";
import { meaningKeys } from "./tokens.ts";

/** The source sentences that hold the most of a claim's words. */
export interface Cover {
  /** The one that holds the most comes first. */
  sentences: SourceSentence[];
  /** How many of the claim's words carry meaning. */
  size: number;
  /** The share of them that the first sentence has itself, and the share with its headings. */
  copied: number;
  onSubject: number;
  /** How many stand in none of the sentences, nor in their headings or the question. */
  missing: number;
  /** Whether all the sentences are rows that state its figures. */
  isInRows: boolean;
  /** Others that have words of the claim, the likeliest first. */
  others: SourceSentence[];
}

const CANDIDATES = 24;
const MOST_IN_COVER = 4;
/** A further sentence must add this share of the claim's weight, and as much as one fairly rare word. */
const LEAST_GAIN = { share: 0.08, weight: 0.5 };
/** What a word of the question counts, beside a word of the claim. */
const ASKED_WEIGHT = 0.2;
/** In bytes, which follow tokens in any script. The checker reads 512 tokens, and grows less exact before that. */
const LONGEST_PREMISE = 1100;
const MOST_EMBEDDED = 120;

/** Chooses the few source sentences that a claim is judged against, and words them for the checker. */
export class Premises {
  readonly #index: SourceIndex;
  readonly #embedder: Embedder;
  readonly #asked: string[];
  readonly #vectors = new Map<number, Float32Array>();

  constructor(index: SourceIndex, embedder: Embedder, question: string) {
    this.#index = index;
    this.#embedder = embedder;
    this.#asked = meaningKeys(question).filter((key) => index.holders(key).length > 0);
  }

  /** Starts from `grounds`, and adds a sentence only for the words that it brings. */
  cover(claim: string, grounds: readonly SourceSentence[]): Cover {
    const index = this.#index;
    const keys = meaningKeys(claim);
    const holders = new Map([...keys, ...this.#asked].map((key) => [key, new Set(index.holders(key))]));
    const held = (sentence: SourceSentence, among: readonly string[]): string[] =>
      among.filter(
        (key) =>
          holders.get(key)?.has(sentence.id) || index.contextHas(sentence, key) || index.columnsHave(sentence, key),
      );
    const weightOf = (some: readonly string[]): number => sum(some, (key) => index.weight(key));
    const gain = (sentence: SourceSentence, among: readonly string[]): number =>
      weightOf(held(sentence, among)) +
      ASKED_WEIGHT * weightOf(held(sentence, this.#asked)) +
      GIVEN_BONUS * Number(sentence.given);
    const bestFirst = (sentences: readonly SourceSentence[], among: readonly string[]): SourceSentence[] =>
      sentences.toSorted((a, b) => gain(b, among) - gain(a, among));

    const candidates = bestFirst(
      index.nearest(keys, CANDIDATES).filter(({ text, cells }) => !index.isTitle(text) && !isHeader(cells)),
      keys,
    );
    const chosen = distinctBy(grounds, ({ id }) => id);
    const least = Math.max(LEAST_GAIN.weight, LEAST_GAIN.share * weightOf(keys));
    for (let added = 0; added < MOST_IN_COVER; added++) {
      const left = keys.filter((key) => chosen.every((sentence) => held(sentence, [key]).length === 0));
      // One word in common, far from the rest, is chance.
      const isOnTopic = (each: SourceSentence): boolean =>
        held(each, keys).length > 1 ||
        held(each, left).some((key) => index.hasAsName(key)) ||
        chosen.some(({ id }) => Math.abs(id - each.id) === 1);
      const best = bestFirst(candidates, left).find(
        (each) => chosen.length === 0 || (weightOf(held(each, left)) >= least && isOnTopic(each)),
      );
      if (!best) break;
      chosen.push(best);
    }
    const sentences = bestFirst(chosen, keys);
    const [first] = sentences;
    const isHeld = (key: string): boolean =>
      index.isKnown(key) || sentences.some((each) => held(each, [key]).length > 0);
    return {
      sentences,
      size: keys.length,
      copied: first ? keys.filter((key) => holders.get(key)?.has(first.id)).length / (keys.length || 1) : 0,
      onSubject: first ? held(first, keys).length / (keys.length || 1) : 0,
      missing: keys.filter((key) => !isHeld(key)).length,
      isInRows: chosen.length > 0 && chosen.every((each) => each.cells && grounds.some(({ id }) => id === each.id)),
      others: candidates.filter((each) => !chosen.includes(each)),
    };
  }

  /** The sentence that shares the most with the question. */
  forQuestion(): SourceSentence | undefined {
    return this.#index.nearest(this.#asked, 1)[0];
  }

  /** The closest first. Of long sources, only the sentences around those that share its words are compared. */
  async byMeaning(claim: string, { sentences, others }: Cover, signal: AbortSignal): Promise<SourceSentence[]> {
    const index = this.#index;
    const near = [...sentences, ...others];
    const around = near.flatMap((each) => index.around(each, 2));
    const pool = distinctBy([...near, ...around, ...index.sentences.slice(0, MOST_EMBEDDED)], ({ id }) => id).slice(
      0,
      MOST_EMBEDDED,
    );
    const unknown = pool.filter(({ id }) => !this.#vectors.has(id));
    const [own, ...vectors] = await this.#embedder.embed([claim, ...unknown.map(asStatement)], "passage", signal);
    for (const [at, { id }] of unknown.entries()) this.#vectors.set(id, vectors[at] as Float32Array);
    const closeness = new Map(
      pool.map(({ id }) => [id, dot(own as Float32Array, this.#vectors.get(id) as Float32Array)]),
    );
    return pool.sort((a, b) => (closeness.get(b.id) ?? 0) - (closeness.get(a.id) ?? 0));
  }

  /** For a claim that is reworded, or draws on several places. */
  wide({ sentences, others }: Cover, closest: readonly SourceSentence[]): SourceSentence[] {
    const beside = sentences.map((each) => this.#index.around(each, 1));
    return this.#fill(sentences, [
      ...closest.slice(0, 2),
      ...(beside[0] ?? []),
      ...others.slice(0, 2),
      ...closest.slice(2, 4),
      ...beside.flat(),
      ...closest.slice(4, 8),
    ]);
  }

  /** One unbroken stretch, in which no other source can distract. */
  around(sentence: SourceSentence): SourceSentence[] {
    const distance = ({ id }: SourceSentence): number => Math.abs(id - sentence.id);
    return this.#fill(
      [sentence],
      this.#index.around(sentence, 10).sort((a, b) => distance(a) - distance(b)),
    );
  }

  /** In their sources' order and under their headings, each after the one that its "it" points to. */
  text(sentences: readonly SourceSentence[]): string {
    const { sources, sentences: all } = this.#index;
    const withLeads = sentences.flatMap((sentence) => {
      const before = all[sentence.id - 1];
      const leans =
        before?.source === sentence.source && pointsBack(sentence, before, sources[sentence.source]?.text ?? "");
      return leans ? [before, sentence] : sentence;
    });
    const headingOf = ({ source }: SourceSentence): string => sources[source]?.heading ?? "";
    const said = distinctBy(
      withLeads.sort((a, b) => a.id - b.id),
      (each) => `${headingOf(each)}\n${each.text}`,
    );
    const withStop = (text: string): string => (/[\p{L}\p{N}%)]$/u.test(text) ? `${text}.` : text);
    return [...groupBy(said, headingOf)]
      .flatMap(([heading, own]) => [
        ...(heading ? [`${heading}:`] : []),
        ...own.map((each) => withStop(asStatement(each))),
      ])
      .join(" ")
      .replace(/\s+/g, " ");
  }

  #fill(needed: readonly SourceSentence[], wanted: readonly SourceSentence[]): SourceSentence[] {
    const chosen = [...needed];
    for (const sentence of wanted)
      if (!chosen.includes(sentence) && Buffer.byteLength(this.text([...chosen, sentence])) <= LONGEST_PREMISE)
        chosen.push(sentence);
    return chosen;
  }
}
