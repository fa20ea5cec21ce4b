import type { TermRow } from "../library/types.ts";
import type { Query } from "./query.ts";
import { WEIGHTS } from "./weights.ts";

/** The passages that are searched: a library, or the documents that a query names. */
export interface Collection {
  passages: number;
  averageLength: number;
  /** An estimate, for terms that are too common for the rows at hand to show it. */
  shareWith(term: string): number;
}

export interface KeywordScores {
  scores: Map<number, number>;
  rarity(term: string): number;
}

interface Counted {
  /** Of the query's terms. */
  counts: Map<string, number>;
  length: number;
}

function count(query: Query, terms: readonly string[]): Counted {
  const counts = new Map<string, number>();
  for (const term of terms) if (query.terms.has(term)) counts.set(term, (counts.get(term) ?? 0) + 1);
  return { counts, length: terms.length };
}

/** BM25 with weighted terms. */
export function scoreKeywords(query: Query, rows: readonly TermRow[], collection: Collection): KeywordScores {
  const counted = new Map(rows.map(({ id, terms }) => [id, count(query, terms)]));
  const holders = new Map<string, number>();
  for (const { counts } of counted.values())
    for (const key of counts.keys()) holders.set(key, (holders.get(key) ?? 0) + 1);

  const passages = Math.max(collection.passages, rows.length);
  const rarity = (term: string): number => {
    const having = Math.max(holders.get(term) ?? 0, collection.shareWith(term) * passages);
    return Math.log(1 + (passages - having + 0.5) / (having + 0.5));
  };
  const worth = new Map([...holders.keys()].map((term) => [term, (query.terms.get(term) ?? 0) * rarity(term)]));

  function score(counts: Counted["counts"], length: number): number {
    const damping = WEIGHTS.saturation * (1 - WEIGHTS.length + (WEIGHTS.length * length) / collection.averageLength);
    let sum = 0;
    for (const [key, times] of counts) sum += ((worth.get(key) ?? 0) * times) / (times + damping);
    return sum;
  }

  const scores = new Map<number, number>();
  for (const [id, { counts, length }] of counted) {
    const hasOwnTerm = [...counts.keys()].some((term) => query.own.has(term));
    scores.set(id, score(counts, length) * (hasOwnTerm ? 1 : WEIGHTS.borrowedOnly));
  }
  return { scores, rarity };
}
