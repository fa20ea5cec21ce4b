import { sum } from "../../support/lists.ts";
import { chanceBy, type Logistic } from "../../support/logistic.ts";
import { CUES } from "./figures/operations.ts";
import { isFact, type Match } from "./match.ts";
import { hasNear } from "./scattered.ts";
import type { SourceIndex } from "./source-index.ts";
import type { Token } from "./tokens.ts";
import { COMMENT_WORDS, LIGHT_WORDS } from "./vocabulary.ts";

export interface WordingSigns {
  /** The share of a claim's words that the sources near it lack. */
  novel: number;
  /** The logarithm of the longest run of such words: an invented phrase, where paraphrase scatters them. */
  novelRun: number;
  /** The same for the run that ends it, which is where a model adds its own. */
  novelEnd: number;
  /** The share of its words that its first citation holds. */
  inOneSentence: number;
  /** The share that stands neither in its citations nor beside them. */
  far: number;
  /** 1 if one of those is a name, number or date. */
  strayFact: number;
  /** How many sentences it takes to hold its words. */
  pieces: number;
}

export interface Signs extends WordingSigns {
  /** How close it is in meaning to its citations: 0 for unrelated, 1 for related. */
  similarity: number;
  /** `novel` of the claim before it: a model that has begun to invent goes on. */
  novelBefore: number;
}

/** From `npm run fit -- check`. */
const DOUBT: Logistic<keyof Signs> = {
  bias: -2.04,
  weights: {
    novel: 2.21,
    novelRun: 0.01,
    novelEnd: 0.79,
    inOneSentence: -2.1,
    far: 0.17,
    strayFact: 0.31,
    pieces: 0.49,
    novelBefore: 1.48,
    similarity: -0.42,
  },
};
export const MOST_DOUBT = 0.26;
/** Under this, a second opinion is not worth its wait. */
export const LEAST_UNSURE: number = MOST_DOUBT / 2;
/** In characters. */
const NEAR_SOURCES = 5000;

function runsOf(tokens: readonly Token[], test: (token: Token) => boolean): number[] {
  const marks = tokens.map((token) => (test(token) ? "x" : " ")).join("");
  return marks.split(" ").map((run) => run.length);
}

/** The sources that a claim draws on. A long prompt has nearly every word somewhere. */
function sourcesNear({ cited, candidates }: Match, { sources }: SourceIndex): Set<number> {
  const near = new Set<number>();
  let length = 0;
  for (const source of [...[...cited, ...candidates].map((each) => each.source), ...sources.keys()]) {
    if (length >= NEAR_SOURCES && near.size >= cited.length) break;
    if (!near.has(source)) length += sources[source]?.text.length ?? 0;
    near.add(source);
  }
  return near;
}

/** Beside a calculation, the words that announce it need no source. */
export function wordingSigns(match: Match, index: SourceIndex, isComputed: boolean): WordingSigns {
  const { content, cited } = match;
  const near = sourcesNear(match, index);
  const [first] = cited;
  const held = (key: string): boolean => first !== undefined && (first.keys.has(key) || index.contextHas(first, key));
  const isFree = (key: string): boolean =>
    LIGHT_WORDS.has(key) ||
    COMMENT_WORDS.has(key) ||
    index.isKnown(key) ||
    (isComputed && Object.values(CUES).some((cues) => cues.has(key)));
  const telling = content.filter(({ key }) => held(key) || !isFree(key));
  const runs = runsOf(telling, ({ key }) => !index.hasLikeIn(key, near));
  const far = telling.filter(({ key }) => !cited.some((sentence) => hasNear(sentence, key, index)));
  // One word of two says less than five of ten.
  const share = (count: number): number => count / (telling.length + 1);
  return {
    novel: share(sum(runs, (run) => run)),
    novelRun: Math.log1p(Math.max(...runs)),
    novelEnd: Math.log1p(runs.at(-1) ?? 0),
    inOneSentence: 1 - share(telling.filter(({ key }) => !held(key)).length),
    far: share(far.length),
    strayFact: Number(far.some(isFact)),
    pieces: cited.length,
  };
}

/** The chance that a careful reader would call the claim unsupported. */
export function doubt(signs: Signs): number {
  return chanceBy(DOUBT, signs);
}
