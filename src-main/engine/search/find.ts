import type { SearchTuning } from "../../../src-shared/contract/library.ts";
import type { SearchRequest } from "../../../src-shared/contract/search.ts";
import type { Library } from "../library/types.ts";
import type { EmbedderSpec, Models } from "../models/types.ts";
import { errorFields, type Log } from "../support/log.ts";
import { Stopwatch } from "../support/stopwatch.ts";
import type { Catalogues } from "./catalogues.ts";
import { completeLastWord } from "./completion.ts";
import { diversify } from "./diversify.ts";
import { readConversation } from "./follow-up.ts";
import { gather } from "./gather.ts";
import { embeddingOnce, inContext } from "./meaning.ts";
import { passageReader } from "./passage-reader.ts";
import { parseQuery, type Query } from "./query.ts";
import { rerank } from "./rerank.ts";
import { toResult } from "./results.ts";
import { type Candidate, type Retrieval, retrieve } from "./retrieve.ts";
import { planSearch, type Scope } from "./scopes.ts";
import { type Spelling, spell } from "./spelling.ts";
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
/** Quotes and minus signs are checked against the text, so more of it is read. */
const CANDIDATES_FOR_OPERATORS = 150;
/** Each stage looks this much further than the candidates that are wanted of both. */
const EXTRA_DEPTH = 30;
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

function candidatesFor({ phrases, excluded }: Query, limit: number): number {
  return Math.max(limit * 2, phrases.length + excluded.length > 0 ? CANDIDATES_FOR_OPERATORS : LEAST_CANDIDATES);
}

export async function find(
  { models, catalogues, log }: SearchParts,
  library: Library,
  request: Request,
  { signal, tuning: trial }: SearchOptions,
): Promise<Found> {
  const watch = new Stopwatch();
  const { mode, filter, limit } = request;
  if (!request.query.trim()) return { results: [], timings: watch.timings(), focus: "" };

  const info = library.info();
  const counts = library.counts();
  const tuning = { ...info.tuning, ...trial };
  const spec = models.embedderSpec(info.embedder);
  const semanticWeight = semanticWeightFor(mode, tuning, spec);
  const embed = embeddingOnce(async (text) => {
    if (semanticWeight(true) === 0 || counts.embedded === 0) return undefined;
    try {
      return (await watch.time("embed", async () => (await library.embedder()).embed([text], "query", signal)))[0];
    } catch (error) {
      if (signal?.aborted || mode === "semantic") throw error;
      log.warn("query-not-embedded", errorFields(error));
      return undefined;
    }
  });

  const catalogue = await catalogues.of(library);
  const { index, vocabulary } = catalogue;
  const spelling: Spelling = request.asTyped
    ? {}
    : await watch.time("spell", () => spell(request.query, { index, vocabulary, commonWords: models.commonWords }));
  const conversation = readConversation(spelling.corrected ?? request.query, request.history);
  const query = completeLastWord(parseQuery(conversation.question), vocabulary);
  const plan = await watch.time("name", () => planSearch(catalogue, { conversation, query, filter, expect: embed }));
  const { focus, narrowedTo } = plan;

  const count = candidatesFor(focus, limit);
  const readPassages = passageReader(index);
  const shared = { index, vocabulary, readPassages, semanticWeight, count, depth: count + EXTRA_DEPTH };
  const retrieveIn = async (scope: Scope): Promise<Candidate[]> => {
    const asked = await inContext(scope.query, conversation, embed, spec);
    return retrieve({ ...shared, ...scope, ...asked, embedded: counts.embedded >= counts.passages });
  };
  const { candidates, files } = await watch.time("retrieve", () =>
    gather(plan, { library, filter, limit, retrieveIn }),
  );

  const reranks = (request.rerank ?? tuning.rerank) && candidates.length > 0;
  const ranked = reranks
    ? await watch.time("rerank", async () => rerank(await models.reranker(), focus.text, candidates, signal))
    : candidates;
  const hits = await widen(diversify(ranked, Math.max(limit * 2, LEAST_CANDIDATES)), limit, readPassages);
  const results = hits.flatMap((hit) => {
    const file = files.get(hit.passage.content);
    return file ? [toResult(hit, file, query)] : [];
  });
  const isForeign = !spec.multilingual && vocabulary.foreignShare > FOREIGN_LIBRARY;
  return {
    results,
    timings: watch.timings(),
    focus: focus.text,
    ...spelling,
    ...(narrowedTo.length > 0 && { narrowedTo: narrowedTo.map((file) => file.path) }),
    ...(isForeign && { suggestedEmbedder: models.multilingualEmbedder }),
  };
}
