import { passageId } from "../library/passage-id.ts";
import { hasRoots, rootOf } from "../library/passages/keyword-index.ts";
import type { PassageIndex, StoredPassage } from "../library/types.ts";
import { terms as termsOf } from "../text/terms.ts";
import { type Collection, scoreKeywords } from "./bm25.ts";
import { type Query, withTerms } from "./query.ts";
import { searchTerms, type TermRow, termsOfPassages } from "./term-rows.ts";
import { dot } from "./vectors.ts";
import { shareWith, type Vocabulary } from "./vocabulary.ts";
import { WEIGHTS } from "./weights.ts";

export interface Candidate {
  passage: StoredPassage;
  terms: string[];
  score: number;
  scores: { keyword?: number; semantic?: number; rerank?: number };
}

export interface Retrieval {
  index: PassageIndex;
  vocabulary: Vocabulary;
  query: Query;
  /** Nothing, for a search by keyword alone. */
  meaning: Promise<Float32Array | undefined>;
  semanticWeight(english: boolean): number;
  /** How many candidates are wanted. */
  depth: number;
  /** Only these contents are searched. */
  contents?: readonly number[];
  /** Where `contents` are documents that the query names: how many passages they have. */
  named?: number;
  /** A head start for the contents whose names fit the query. */
  bonus: ReadonlyMap<number, number>;
}

const MOST_TERMS = 48;
/** A term with less of the heaviest one's weight brings up no passage. */
const FAINT = 0.16;
/** Inside named documents nearly every match is read, so that a word's rarity is its rarity there. */
const ROWS_INSIDE = 1500;

export function withRoots(query: Query, vocabulary: Vocabulary): Query {
  if (query.english && vocabulary.foreignShare < 0.02) return query;
  const roots = [...query.terms].flatMap(([term, weight]) => {
    const root = rootOf(term);
    return root ? [[root, weight] as const] : [];
  });
  return {
    ...withTerms(query, new Map(roots), 1),
    own: new Set([...query.own].flatMap((term) => [term, rootOf(term) ?? term])),
  };
}

/** The terms that are worth a look in the index. All of them count in the score. */
export function strongestTerms(query: Query, vocabulary: Vocabulary): Map<string, number> {
  const worth = ([term, weight]: [string, number]): number => weight * -Math.log(shareWith(vocabulary, term) + 1e-4);
  const heaviest = Math.max(0, ...query.terms.values());
  const telling = [...query.terms].filter(([, weight]) => weight > heaviest * FAINT);
  return new Map(telling.sort((a, b) => worth(b) - worth(a)).slice(0, MOST_TERMS));
}

async function keywordRows({ index, vocabulary, contents, named, depth }: Retrieval, query: Query): Promise<TermRow[]> {
  const limit = named ? ROWS_INSIDE : depth * 2;
  const quoted = new Map(
    query.phrases
      .flatMap(termsOf)
      .slice(0, MOST_TERMS)
      .map((term) => [term, 1]),
  );
  const found = await Promise.all([
    searchTerms(index, { terms: strongestTerms(query, vocabulary), limit, contents }),
    searchTerms(index, { terms: quoted, limit, contents, all: true }),
  ]);
  return [...new Map(found.flat().map((row) => [row.id, row])).values()];
}

function collectionOf({ vocabulary, named }: Retrieval): Collection {
  const { averageLength } = vocabulary;
  if (named) return { passages: named, averageLength, shareWith: () => 0 };
  return { passages: vocabulary.passages, averageLength, shareWith: (term) => shareWith(vocabulary, term) };
}

function best(scores: ReadonlyMap<number, number>, count: number): number[] {
  return [...scores]
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .slice(0, count)
    .map(([id]) => id);
}

/** How much of one of the passage's nearest headings the query says, less for a heading of common words. */
function headingFit({ headings }: StoredPassage, query: Query, rarity: (term: string) => number): number {
  const fits = headings.slice(-2).map((heading) => {
    const terms = [...new Set(termsOf(heading))];
    const said = terms.reduce(
      (sum, term) => sum + ((query.terms.get(term) ?? 0) > WEIGHTS.namingWord ? rarity(term) : 0),
      0,
    );
    return (said / terms.reduce((sum, term) => sum + rarity(term), WEIGHTS.hsmooth)) ** WEIGHTS.hpow;
  });
  return Math.max(0, ...fits);
}

/** Keywords and meaning, each scaled so that its best passage has 1, and mixed. Best first. */
export async function retrieve(retrieval: Retrieval): Promise<Candidate[]> {
  const { index, vocabulary, contents, bonus, depth } = retrieval;
  const query = withRoots(retrieval.query, vocabulary);
  const [rows, [vector, nearest]] = await Promise.all([
    retrieval.semanticWeight(true) < 1 ? keywordRows(retrieval, query) : [],
    retrieval.meaning.then(
      async (vector) => [vector, vector ? await index.nearest(vector, depth, contents) : []] as const,
    ),
  ]);

  const collection = collectionOf(retrieval);
  const cosines = new Map(nearest.map(({ id, score }) => [id, score]));
  const floor = nearest.at(-1)?.score ?? 0;
  const byId = new Map(rows.map((row) => [row.id, row]));
  const byKeyword = best(scoreKeywords(query, rows, collection).scores, depth);
  const ids = [
    ...new Set([...byKeyword, ...cosines.keys(), ...[...bonus.keys()].map((content) => passageId(content, 0))]),
  ];
  const [passages, moreRows, vectors] = await Promise.all([
    index.passages(ids),
    termsOfPassages(
      index,
      ids.filter((id) => !byId.has(id)),
    ),
    nearest.length > 0 ? index.vectors(ids.filter((id) => !cosines.has(id))) : [],
  ]);
  for (const row of moreRows) byId.set(row.id, row);
  if (vector) for (const [id, other] of vectors) cosines.set(id, dot(vector, other));

  const { scores, rarity } = scoreKeywords(query, [...byId.values()], collection);
  const topKeyword = Math.max(1e-9, ...scores.values());
  const topCosine = Math.max(...cosines.values());
  const span = Math.max(topCosine - floor, 0.1) * WEIGHTS.span;
  const closeness = (id: number): number | undefined => {
    const cosine = cosines.get(id);
    return cosine === undefined ? undefined : Math.max(0, 1 - (topCosine - cosine) / span);
  };
  const foreignHits = byKeyword.slice(0, 5).filter((id) => hasRoots(byId.get(id)?.terms ?? [])).length;
  const semanticWeight = retrieval.semanticWeight(query.english && foreignHits < 3);

  const candidates = passages.map((passage): Candidate => {
    const { id, content } = passage;
    const keyword = (scores.get(id) ?? 0) / topKeyword;
    const own = closeness(id);
    const around = Math.max(own ?? 0, closeness(id - 1) ?? 0, closeness(id + 1) ?? 0);
    // A passage that is not embedded yet stands on its keywords.
    const semantic = own === undefined ? keyword : own + WEIGHTS.semanticSurroundings * (around - own);
    const heading = semanticWeight < 1 && retrieval.named ? WEIGHTS.heading * headingFit(passage, query, rarity) : 0;
    return {
      passage,
      terms: byId.get(id)?.terms ?? [],
      score: (1 - semanticWeight) * keyword + semanticWeight * semantic + heading + (bonus.get(content) ?? 0),
      scores: { ...(semanticWeight < 1 && { keyword }), ...(own !== undefined && { semantic: cosines.get(id) }) },
    };
  });
  return candidates.sort((a, b) => b.score - a.score || a.passage.id - b.passage.id);
}
