import { contentOf, passageId } from "../library/passage-id.ts";
import { hasRoots, NO_VECTOR } from "../library/passages/keyword-index.ts";
import type { StoredPassage } from "../library/types.ts";
import { terms as termsOf } from "../text/terms.ts";
import type { Candidate } from "./candidate.ts";
import { type KeywordHits, type KeywordSearch, searchKeywords } from "./keyword-stage.ts";
import type { ReadPassages } from "./passage-reader.ts";
import { isRequestWord, type Query } from "./query.ts";
import { dot } from "./vectors.ts";
import { WEIGHTS } from "./weights.ts";
import { idsToWiden } from "./widen.ts";

export interface Retrieval extends KeywordSearch {
  readPassages: ReadPassages;
  /** The query's vector. Nothing, for a search by keyword alone. */
  meaning: Promise<Float32Array | undefined>;
  semanticWeight(english: boolean): number;
  /** Whether every passage has its vector. */
  embedded: boolean;
  /** The names that a follow-up brings in, as terms. */
  newNames?: readonly string[];
  /** How many candidates are wanted. */
  count: number;
  /** A head start, or a handicap, for each content whose name or date fits the query. The last count most. */
  bonus: ReadonlyMap<number, number>;
}

type Scored = Omit<Candidate, "passage"> & { id: number };
/** From 0 to 1, where the best passage has 1. Nothing, for a passage that the stage cannot judge. */
type Scale = (id: number) => number | undefined;

const MOST_OPENINGS = 30;
const LANGUAGE_WITNESSES = 5;
/** A passage that the keyword stage did not reach is given this share of the last one that it did. */
const UNSEEN_KEYWORDS = 0.8;
const LEAST_COSINE_SPAN = 0.1;
/** In a named document headings count too, and those are known only once a passage is read. */
const LEAST_READ_INSIDE = 40;

function byScore(a: Scored, b: Scored): number {
  return b.score - a.score || a.id - b.id;
}

function keywordScale({ scores, complete }: KeywordHits): Scale {
  const top = Math.max(1e-9, ...scores.values());
  const unseen = complete ? 0 : Math.min(...scores.values()) * UNSEEN_KEYWORDS;
  return (id) => (scores.get(id) ?? unseen) / top;
}

/** Cosines differ from one embedder to the next, so they are scaled by their own spread. */
function semanticScale(cosines: ReadonlyMap<number, number>, floor: number, embedded: boolean): Scale {
  const top = Math.max(...cosines.values());
  const span = Math.max(top - floor, LEAST_COSINE_SPAN);
  const unseen = embedded && cosines.size > 0 ? floor : undefined;
  return (id) => {
    const cosine = cosines.get(id) ?? unseen;
    return cosine === undefined ? undefined : Math.max(0, 1 - (top - cosine) / span);
  };
}

/**
 * How much of one of the passage's nearest headings the query says, less for a heading of common words. A row's label heads
 * its figures, which the embedder can't tell among a table's other labels. As rows are many, one counts only if it is said in full.
 */
function headingFit({ headings, text, rows = [] }: StoredPassage, query: Query, { rarity }: KeywordHits): number {
  const total = (terms: string[]): number => terms.reduce((sum, term) => sum + rarity(term), 0);
  const distinctTerms = (heading: string): string[] => [...new Set(termsOf(heading))];
  const isSaid = (term: string): boolean => query.own.has(term) || (isRequestWord(term) && query.terms.has(term));
  const labels = rows
    .flatMap(({ cells: [first, second] }) => (first && second ? text.slice(first.start, first.end) : []))
    .filter((label) => /\p{L}/u.test(label))
    .map(distinctTerms);
  const heads = [...headings.slice(-2).map(distinctTerms), ...labels.filter((terms) => terms.every(isSaid))];
  return Math.max(0, ...heads.map((terms) => total(terms.filter(isSaid)) / (total(terms) + 2)));
}

/** A few words may show no language, but the passages that they find do. */
function isEnglish(query: Query, { rows }: KeywordHits): boolean {
  const witnesses = [...rows.values()].slice(0, LANGUAGE_WITNESSES);
  return query.english && witnesses.filter(({ terms }) => hasRoots(terms)).length <= witnesses.length / 2;
}

/** Keywords and meaning, each scaled so that its best passage has 1, and mixed. */
export async function retrieve(retrieval: Retrieval): Promise<Candidate[]> {
  const { index, query, contents, named, bonus, embedded, depth, count } = retrieval;
  const usesKeywords = retrieval.semanticWeight(true) < 1;
  const [hits, nearest] = await Promise.all([
    searchKeywords(usesKeywords ? retrieval : { ...retrieval, contents: [] }),
    retrieval.meaning.then((vector) => (vector ? index.nearest(vector, depth, contents) : [])),
  ]);
  const cosines = new Map(nearest.map(({ id, score }) => [id, score]));
  const vector = await retrieval.meaning;
  if (vector && !embedded) {
    const others = await index.vectors([...hits.rows.keys()].filter((id) => !cosines.has(id)).slice(0, depth));
    for (const [id, other] of others) cosines.set(id, dot(vector, other));
  }

  const keywordOf = keywordScale(hits);
  const semanticOf = semanticScale(cosines, nearest.at(-1)?.score ?? 0, embedded);
  const weight = retrieval.semanticWeight(isEnglish(query, hits));
  const withNewName = new Set(
    [...hits.rows.values()]
      .filter(({ terms }) => retrieval.newNames?.some((name) => terms.includes(name)))
      .map(({ id }) => id),
  );
  const openings = [...bonus]
    .flatMap(([content, gain]) => (gain > 0 ? [passageId(content, 0)] : []))
    .slice(-MOST_OPENINGS);
  const scored = [...new Set([...hits.rows.keys(), ...cosines.keys(), ...openings])].map((id): Scored => {
    const keyword = keywordOf(id) ?? 0;
    // A passage that is not embedded stands on its keywords.
    const semantic = hits.rows.get(id)?.terms.includes(NO_VECTOR) ? undefined : semanticOf(id);
    const fused = (1 - weight) * keyword + weight * (semantic ?? keyword);
    const kept = withNewName.size === 0 || withNewName.has(id) ? 1 : WEIGHTS.withoutNewName;
    const score = fused * kept + (bonus.get(contentOf(id)) ?? 0);
    return {
      id,
      score,
      scores: { ...(hits.rows.has(id) && { keyword }), ...(cosines.has(id) && { semantic: cosines.get(id) }) },
    };
  });

  const best = scored.sort(byScore).slice(0, named ? Math.max(count, LEAST_READ_INSIDE) : count);
  const ids = best.map(({ id }) => id);
  const passages = await retrieval.readPassages([...ids, ...idsToWiden(ids)]);
  return best.flatMap(({ id, score, scores }) => {
    const passage = passages.get(id);
    if (!passage) return [];
    const heading = named && usesKeywords ? WEIGHTS.heading * headingFit(passage, query, hits) : 0;
    return [{ passage, score: score + heading, scores }];
  });
}
