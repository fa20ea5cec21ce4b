import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import type { EmbedderSpec } from "../../models/types.ts";
import { contextOf } from "../excerpt.ts";
import { languageOf } from "../language.ts";
import { missingFacts } from "./missing-facts.ts";
import { asksTheReverse } from "./question-shape.ts";
import type { RankedSentence } from "./rank-sentences.ts";

/** How well the best of a search fits the question. */
export const FITS = ["none", "faint", "loose", "close"] as const;
export type Fit = (typeof FITS)[number];

export interface Outcome {
  asked: string;
  /** Whether one sentence could answer it. The reranker knows such questions, and underrates all others. */
  plain: boolean;
  /** Whether the question names its files, or is held to some. */
  named: boolean;
  /** How many passages were searched. */
  searched: number;
  ranked: readonly RankedSentence[];
  sources: readonly SearchResult[];
  embedder: EmbedderSpec;
}

/** Any one of these is enough to answer. `relevance` and `meaning` are on their models' own scales, from 0 to 1. */
const ENOUGH = {
  plain: { relevance: 0.42, words: 0.8, meaning: 1 },
  involved: { relevance: 0, words: 0.35, meaning: 0.65 },
  /** Its subject is known to be there, and most of a long question is instructions. */
  involvedAndNamed: { relevance: -0.3, words: 0.1, meaning: 0.5 },
  /** In a language that the reranker does not know. Small words count there, and most are not stemmed. */
  unranked: { relevance: Number.POSITIVE_INFINITY, words: 0.25, meaning: 0.65 },
  /** Only names and numbers can be shared. */
  acrossLanguages: { relevance: Number.POSITIVE_INFINITY, words: 0.08, meaning: 0.65 },
};
/** Under all of these, nothing is near. */
const NEAR = { relevance: 0, words: 0.45, meaning: 0.55 };
const CLOSE = { relevance: 0.85, words: 0.7 };
/** What a plain question loses for a number or name of its own that the passages lack: it asks about something else. */
const UNKNOWN_FACT = 0.35;
/** And for asking the reverse of what the best sentence says. */
const REVERSED = 0.7;
/** Among fewer passages than these, a sentence seldom fits by chance, so a paraphrase may pass with a lower score. */
const SMALL_LIBRARY = { passages: 250, allowancePerHalving: 0.25, mostAllowance: 0.9 };
/** A sentence this far ahead of the third best is no chance match either. */
const CLEAR_LEAD = 0.85;

function allowanceFor(searched: number): number {
  const halvings = Math.max(0, Math.log2(SMALL_LIBRARY.passages / searched));
  return Math.min(SMALL_LIBRARY.mostAllowance, halvings * SMALL_LIBRARY.allowancePerHalving);
}

function asksAboutSomethingElse(asked: string, sources: readonly SearchResult[]): boolean {
  return missingFacts(asked, sources.map(({ text }) => text).join("\n"), sources.map(contextOf).join("\n")).length > 0;
}

function lossFor({ asked, sources }: Outcome, best: RankedSentence): number {
  return (
    (asksAboutSomethingElse(asked, sources) ? UNKNOWN_FACT : 0) + (asksTheReverse(asked, best.text) ? REVERSED : 0)
  );
}

function enoughFor({ asked, plain, named }: Outcome, best: RankedSentence): typeof ENOUGH.plain {
  if (best.relevance === undefined) {
    return languageOf(asked) === languageOf(best.passage.text) ? ENOUGH.unranked : ENOUGH.acrossLanguages;
  }
  if (plain) return ENOUGH.plain;
  return named ? ENOUGH.involvedAndNamed : ENOUGH.involved;
}

function most(values: readonly (number | undefined)[]): number {
  return values.reduce<number>((a, b) => Math.max(a, b ?? a), Number.NEGATIVE_INFINITY);
}

/** How well the best of what was found fits the question. */
export function fitOf(outcome: Outcome): Fit {
  const { plain, searched, ranked, sources, embedder } = outcome;
  const [best, , third] = ranked;
  if (!best) return "none";
  const reranked = best.relevance !== undefined;
  const { unrelated, related } = embedder.similarity;
  const cosine = most(sources.map(({ scores }) => scores.semantic));
  const signs = {
    relevance: most(ranked.map((each) => each.relevance)),
    words: most(ranked.map((each) => each.nearby)),
    meaning: reranked || embedder.multilingual ? (cosine - unrelated) / (related - unrelated) : 0,
  };
  const loss = plain && reranked ? lossFor(outcome, best) : 0;
  const [relevance, words, meaning] = [signs.relevance - loss, signs.words - loss, signs.meaning - loss];
  const wordsAgree = words >= CLOSE.words && (!reranked || relevance >= ENOUGH.plain.relevance);
  if (relevance >= CLOSE.relevance || wordsAgree) return "close";

  const enough = enoughFor(outcome, best);
  const leads = relevance - (third?.relevance ?? relevance) >= CLEAR_LEAD;
  const relevant = leads || relevance >= Math.min(enough.relevance, ENOUGH.plain.relevance - allowanceFor(searched));
  if (relevant || words >= enough.words || meaning >= enough.meaning) return "loose";
  const isNear = signs.relevance >= NEAR.relevance || signs.words >= NEAR.words || signs.meaning >= NEAR.meaning;
  return isNear ? "faint" : "none";
}
