import type { SearchTuning } from "../../../src-shared/contract/library.ts";
import type { SearchRequest } from "../../../src-shared/contract/search.ts";
import type { IndexedFile, Library } from "../library/types.ts";
import type { EmbedderSpec, Models } from "../models/types.ts";
import { errorFields, type Log } from "../support/log.ts";
import { Stopwatch } from "../support/stopwatch.ts";
import type { Catalogues } from "./catalogues.ts";
import { diversify } from "./diversify.ts";
import { applyOperators } from "./exact.ts";
import { readConversation } from "./follow-up.ts";
import { type EmbedQueries, inContext } from "./meaning.ts";
import { passageReader } from "./passage-reader.ts";
import { parseQuery } from "./query.ts";
import { rerank } from "./rerank.ts";
import { toResult } from "./results.ts";
import { type Candidate, type Retrieval, retrieve } from "./retrieve.ts";
import { planSearch } from "./scopes.ts";
import type { Found, SearchOptions } from "./types.ts";
import { WEIGHTS } from "./weights.ts";
import { widen } from "./widen.ts";

export interface SearchParts {
  models: Models;
  catalogues: Catalogues;
  log: Log;
}

type Request = Omit<SearchRequest, "library">;

const LEAST_CANDIDATES = 20;
const FOREIGN_LIBRARY = 0.3;

function semanticWeightFor(
  mode: Request["mode"],
  tuning: SearchTuning,
  spec: EmbedderSpec,
): Retrieval["semanticWeight"] {
  if (mode !== "hybrid") return () => (mode === "semantic" ? 1 : 0);
  return (english) =>
    tuning.semanticWeight ?? (english || spec.multilingual ? WEIGHTS.semantic : WEIGHTS.foreignSemantic);
}

/** Each passage once, with its best score. */
function merge(lists: readonly Candidate[][]): Candidate[] {
  const worstFirst = lists
    .flat()
    .reverse()
    .sort((a, b) => a.score - b.score);
  return [...new Map(worstFirst.map((candidate) => [candidate.passage.id, candidate])).values()]
    .reverse()
    .sort((a, b) => b.score - a.score);
}

/** One file to show for each content that still has one which passes the filter. */
function filesFor(
  library: Library,
  candidates: readonly Candidate[],
  preferred: readonly IndexedFile[],
  { filter }: Request,
): Map<number, IndexedFile> {
  const files = library.filesWith([...new Set(candidates.map(({ passage }) => passage.content))], filter);
  const rank = (file: IndexedFile): number =>
    preferred.findIndex(({ path }) => path === file.path) + 1 || preferred.length + 1;
  const worstFirst = files.toSorted((a, b) => rank(b) - rank(a) || (a.path < b.path ? 1 : -1));
  return new Map(worstFirst.map((file) => [file.content, file]));
}

export async function find(
  { models, catalogues, log }: SearchParts,
  library: Library,
  request: Request,
  { signal, tuning: trial }: SearchOptions,
): Promise<Found> {
  const watch = new Stopwatch();
  const { mode, filter, limit } = request;
  const conversation = readConversation(request.query, request.history);
  const query = parseQuery(conversation.question);
  if (!query.text) return { results: [], timings: watch.timings(), focus: "" };

  const info = library.info();
  const tuning = { ...info.tuning, ...trial };
  const spec = models.embedderSpec(info.embedder);
  const semanticWeight = semanticWeightFor(mode, tuning, spec);
  const embed: EmbedQueries = async (texts) => {
    if (semanticWeight(true) === 0 || library.counts().embedded === 0) return [];
    try {
      return await watch.time("embed", async () => (await library.embedder()).embed(texts, "query", signal));
    } catch (error) {
      if (signal?.aborted || mode === "semantic") throw error;
      log.warn("query-not-embedded", errorFields(error));
      return [];
    }
  };

  const catalogue = await catalogues.of(library);
  const { index, vocabulary } = catalogue;
  const { scopes, focus, narrowedTo, preferred } = await watch.time("name", () =>
    planSearch(catalogue, conversation, query, filter),
  );
  const count = Math.max(limit * 2, LEAST_CANDIDATES);
  const { passages, embedded } = library.counts();
  const readPassages = passageReader(index);
  const shared = {
    index,
    vocabulary,
    readPassages,
    semanticWeight,
    count,
    depth: count + WEIGHTS.depth,
    embedded: embedded >= passages,
  };
  const lists = await watch.time("retrieve", () =>
    Promise.all(
      scopes.map(async (scope) => {
        const asked = await inContext(scope.query, conversation, embed, spec);
        return retrieve({ ...shared, ...scope, ...asked });
      }),
    ),
  );
  const files = filesFor(library, lists.flat(), preferred, request);
  const fused = applyOperators(
    merge(lists).filter(({ passage }) => files.has(passage.content)),
    focus,
  );
  const reranks = (request.rerank ?? tuning.rerank) && fused.length > 0;
  const ranked = reranks
    ? await watch.time("rerank", async () => rerank(await models.reranker(), focus.text, fused, signal))
    : fused;
  const hits = await watch.time("widen", () => widen(diversify(ranked, count), limit, readPassages));
  const results = hits.flatMap((hit) => {
    const file = files.get(hit.passage.content);
    return file ? [toResult(hit, file, query)] : [];
  });
  return {
    results,
    timings: watch.timings(),
    focus: focus.text,
    ...(narrowedTo.length > 0 && { narrowedTo: narrowedTo.map((file) => file.path) }),
    ...(!spec.multilingual &&
      vocabulary.foreignShare > FOREIGN_LIBRARY && { suggestedEmbedder: models.multilingualEmbedder }),
  };
}
