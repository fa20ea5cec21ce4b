import type { Match } from "./match.ts";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, type Token } from "./tokens.ts";

/** What is measured of a claim. Shares run from 0 to 1. */
export interface Signs {
  /** The share of its words that no source has. */
  novel: number;
  /** The logarithm of how many they are. */
  novelCount: number;
  /** The share of its words that the cited sentences hold. */
  covered: number;
  /** The share of its pairs of neighbouring words that are neighbours in a source too. */
  paired: number;
  /** How close it is in meaning to its sources: 0 for unrelated, 1 for related. */
  similarity: number;
  /** The mean of `novel` over the answer's earlier claims: a model that has begun to invent goes on. */
  novelBefore: number;
}

const BIAS = -2;
const WEIGHTS: Signs = { novel: 2, novelCount: 0.7, covered: -1, paired: -1, similarity: -0.5, novelBefore: 1 };
export const MOST_DOUBT = 0.3;

function pairs(tokens: readonly Token[]): string[] {
  const keys = tokens.filter(hasMeaning).map((token) => token.key);
  return keys.slice(1).map((key, at) => [keys[at], key].sort().join(" "));
}

export function wordingSigns(
  { content, candidates, cited }: Match,
  index: SourceIndex,
): Omit<Signs, "similarity" | "novelBefore"> {
  const novel = content.filter(({ key }) => !index.hasLike(key)).length;
  const covered =
    content.filter(({ key }) => cited.some((each) => each.keys.has(key) || index.contextHas(each, key))).length /
    content.length;
  const known = new Set(candidates.flatMap((candidate) => pairs(candidate.tokens)));
  const own = pairs(content);
  const paired = own.length > 0 ? own.filter((pair) => known.has(pair)).length / own.length : covered;
  return { novel: novel / content.length, novelCount: Math.log1p(novel), covered, paired };
}

/** The chance that a careful reader would call the claim unsupported. */
export function doubt(signs: Signs): number {
  const names = Object.keys(WEIGHTS) as (keyof Signs)[];
  return 1 / (1 + Math.exp(-names.reduce((sum, name) => sum + WEIGHTS[name] * signs[name], BIAS)));
}
