import { rootOf } from "../library/passages/keyword-index.ts";
import type { PassageIndex, TermRow } from "../library/types.ts";
import { terms as termsOf } from "../text/terms.ts";
import { type KeywordScores, scoreKeywords } from "./bm25.ts";
import { type Query, withTerms } from "./query.ts";
import { rarityIn, shareWith, type Vocabulary } from "./vocabulary.ts";

export interface KeywordSearch {
  index: PassageIndex;
  vocabulary: Vocabulary;
  query: Query;
  /** How many passages to look at. */
  depth: number;
  /** Only these contents are searched. */
  contents?: readonly number[];
  /** Where `contents` are documents that the query names: how many passages they have. */
  named?: number;
}

export interface KeywordHits extends KeywordScores {
  rows: Map<number, TermRow>;
  /** Whether no passage with a term of the query was left out. */
  complete: boolean;
}

const MOST_TERMS = 48;
/** A term with less of the heaviest one's weight brings up no passage. */
const FAINT = 0.16;
/** Inside named documents nearly every match is read, so that a word's rarity is its rarity there. */
const ROWS_INSIDE = 1000;
const SOME_FOREIGN_PASSAGES = 0.02;

/** Adds the terms by which passages in other languages are indexed, where there may be any. */
export function withRoots(query: Query, vocabulary: Vocabulary): Query {
  if (query.english && vocabulary.foreignShare < SOME_FOREIGN_PASSAGES) return query;
  const roots = new Map([...query.terms].map(([term, weight]) => [rootOf(term) ?? term, weight]));
  const own = new Set([...query.own].flatMap((term) => [term, rootOf(term) ?? term]));
  return { ...withTerms(query, roots, 1), own };
}

/** The terms that are worth a look in the index. All of them count in the score. */
export function strongestTerms(query: Query, vocabulary: Vocabulary): string[] {
  const worth = ([term, weight]: [string, number]): number => weight * rarityIn(vocabulary, term);
  const heaviest = Math.max(0, ...query.terms.values());
  const telling = [...query.terms].filter(([, weight]) => weight > heaviest * FAINT);
  return telling
    .sort((a, b) => worth(b) - worth(a))
    .slice(0, MOST_TERMS)
    .map(([term]) => term);
}

/** LanceDB brings up passages, which are then scored here: it has no weights for terms. */
export async function searchKeywords({
  index,
  vocabulary,
  query: asked,
  depth,
  contents,
  named,
}: KeywordSearch): Promise<KeywordHits> {
  const query = withRoots(asked, vocabulary);
  const limit = named ? ROWS_INSIDE : depth;
  const quoted = query.phrases.flatMap(termsOf).slice(0, MOST_TERMS);
  const [withAny, withQuoted] = await Promise.all([
    index.searchTerms({ terms: strongestTerms(query, vocabulary), limit, contents }),
    index.searchTerms({ terms: quoted, limit, contents, all: true }),
  ]);
  const rows = new Map([...withAny, ...withQuoted].map((row) => [row.id, row]));
  const scores = scoreKeywords(query, [...rows.values()], {
    passages: named ?? vocabulary.passages,
    averageLength: vocabulary.averageLength,
    shareWith: (term) => (named ? 0 : shareWith(vocabulary, term)),
  });
  return { ...scores, rows, complete: withAny.length < limit };
}
