import type { Match } from "./match.ts";
import type { SourceIndex } from "./source-index.ts";
import { LIGHT_WORDS } from "./vocabulary.ts";

export interface WordingSigns {
  /** The share of a claim's words that no source has. */
  novel: number;
  /** The logarithm of the longest run of such words: an invented phrase, where paraphrase scatters them. */
  novelRun: number;
  /** The share of its words that its first citation holds. */
  inOneSentence: number;
  /** 1 if a number or date of it is missing from that sentence. */
  strayFigure: number;
}

export interface Signs extends WordingSigns {
  /** How close it is in meaning to its citations: 0 for unrelated, 1 for related. */
  similarity: number;
  /** `novel` of the claim before it: a model that has begun to invent goes on. */
  novelBefore: number;
}

/** A logistic regression, fitted to answers that people labelled for RAGTruth (see docs/answers.md). */
const BIAS = -1.9;
const WEIGHTS: Signs = {
  novel: 2.4,
  novelRun: 0.5,
  inOneSentence: -2.2,
  strayFigure: 0.6,
  similarity: -0.3,
  novelBefore: 0.55,
};
/** Set so that fewer than one in twenty sound sentences is marked. */
export const MOST_DOUBT = 0.255;

export function wordingSigns({ content, cited }: Match, index: SourceIndex): WordingSigns {
  const [first] = cited;
  const held = (key: string): boolean => first !== undefined && (first.keys.has(key) || index.contextHas(first, key));
  const telling = content.filter(({ key }) => held(key) || !LIGHT_WORDS.has(key));
  const novelty = telling.map(({ key }) => (index.hasLike(key) ? " " : "x")).join("");
  const runs = novelty.split(" ").map((run) => run.length);
  const share = (count: number): number => count / Math.max(1, telling.length);
  return {
    novel: share(runs.reduce((sum, run) => sum + run)),
    novelRun: Math.log1p(runs.reduce((longest, run) => Math.max(longest, run))),
    inOneSentence: share(telling.filter(({ key }) => held(key)).length),
    strayFigure: Number(telling.some(({ kind, key }) => (kind === "number" || kind === "date") && !held(key))),
  };
}

/** The chance that a careful reader would call the claim unsupported. */
export function doubt(signs: Signs): number {
  const names = Object.keys(WEIGHTS) as (keyof Signs)[];
  return 1 / (1 + Math.exp(-names.reduce((sum, name) => sum + WEIGHTS[name] * signs[name], BIAS)));
}
