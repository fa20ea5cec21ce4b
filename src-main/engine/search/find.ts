import type { SearchTuning } from "../../../src-shared/contract/library.ts";
import type { SearchRequest } from "../../../src-shared/contract/search.ts";
import type { Library } from "../library/types.ts";
import type { EmbedderSpec, Models } from "../models/types.ts";
import { historyOf } from "../relations/families.ts";
import { errorFields, type Log } from "../support/log.ts";
import { Stopwatch } from "../support/stopwatch.ts";
import { dayAt } from "../text/facts/days.ts";
import type { Candidate } from "./candidate.ts";
import { completeLastWord } from "./completion.ts";
import { diversify } from "./diversify.ts";
import { readConversation } from "./follow-up.ts";
import { gather } from "./gather.ts";
import type { Lookups } from "./lookups.ts";
import { embeddingOnce, inContext } from "./meaning.ts";
import { passageReader } from "./passage-reader.ts";
import { isQuestion, parseQuery, type Query } from "./query.ts";
import { withReplies } from "./replies.ts";
import { rerank } from "./rerank.ts";
import { withApostrophes } from "./respell.ts";
import { toResult } from "./results.ts";
import { type Retrieval, retrieve } from "./retrieve.ts";
import { planSearch, type Scope } from "./scopes.ts";
import { type Spelling, spell } from "./spelling.ts";
import { asPassageHasIt, guessSynonyms, type Synonym, synonymsIn, withSynonyms } from "./synonyms.ts";
import { datedFiles, NEWEST } from "./time/dated-files.ts";
import { timesIn, withTimes } from "./time/times.ts";
import { favourRecent, inForceFirst, namesADraft, namesAVersion } from "./time/versions.ts";
import type { Found, SearchOptions } from "./types.ts";
import { WEIGHTS } from "./weights.ts";
import { widen } from "./widen.ts";

export interface SearchParts {
  models: Models;
  lookups: Lookups;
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

async function findOnce(
  { models, lookups, log }: SearchParts,
  library: Library,
  request: Request,
  { signal, tuning: trial, quotesRestrict, anywhere }: SearchOptions,
  guessed: readonly Synonym[],
): Promise<Found> {
  const watch = new Stopwatch();
  const { mode, filter, limit } = request;
  if (!request.query.trim()) return { results: [], timings: watch.timings(), focus: "", asFound: "" };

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

  const lookup = await lookups.of(library);
  const { index, vocabulary } = lookup;
  const spelling: Spelling = request.asTyped ? {} : await watch.time("spell", () => spell(request.query, lookup));
  const conversation = readConversation(withApostrophes(spelling.corrected ?? request.query), request.history);
  const { question } = conversation;
  const today = dayAt(Date.now());
  const synonyms = [...synonymsIn(question, vocabulary, lookup.commonWords), ...guessed];
  const enrich = (typed: Query): Query =>
    withSynonyms(
      withTimes(completeLastWord(typed, vocabulary), today),
      synonyms.filter((each) => typed.text.includes(each.typed)),
    );
  const query = enrich(parseQuery(question));
  const times = timesIn(question, today);
  const dated = datedFiles(lookup, question, times, filter);
  const plan = await watch.time("name", () =>
    planSearch(lookup, { conversation, query, filter, dated, enrich, expect: embed, anywhere }),
  );
  const { focus, narrowedTo } = plan;

  const count = candidatesFor(focus, limit);
  const readPassages = passageReader(index);
  const shared = { index, vocabulary, readPassages, semanticWeight, count, depth: count + EXTRA_DEPTH };
  const retrieveIn = async (scope: Scope): Promise<Candidate[]> => {
    const asked = await inContext(scope.query, conversation, embed, spec);
    return retrieve({ ...shared, ...scope, ...asked, embedded: counts.embedded >= counts.passages });
  };
  const { candidates: all, files } = await watch.time("retrieve", () =>
    gather(plan, { library, filter, limit, retrieveIn }),
  );

  // In a question, quotation marks more often set a name apart than ask for those very words.
  const candidates = quotesRestrict && !isQuestion(question) ? all.filter(({ lacksPhrase }) => !lacksPhrase) : all;

  const reranks = (request.rerank ?? tuning.rerank) && candidates.length > 0;
  const ranked = reranks
    ? await watch.time("rerank", async () => rerank(await models.reranker(), focus.text, candidates, signal))
    : candidates;
  const asked = [question, ...(conversation.leans ? conversation.asked : [])];
  const inTime = inForceFirst(
    NEWEST.test(question) ? favourRecent(ranked, files) : ranked,
    files,
    (file) => historyOf(library, file, filter),
    { overOlder: times.length === 0 && !asked.some(namesAVersion), overDrafts: !asked.some(namesADraft) },
  );
  const diverse = diversify(inTime, Math.max(limit * 2, LEAST_CANDIDATES));
  const hits = await widen(await withReplies(diverse, readPassages), limit, readPassages);
  const meant = new Set([...(dated?.files ?? []), ...plan.preferred].map(({ content }) => content));
  const matchesWithoutWords = ({ passage, scores }: Candidate): boolean =>
    scores.keyword !== undefined || meant.has(passage.content) || (scores.semantic ?? 0) >= spec.similarity.related;
  const results = hits.flatMap((hit) => {
    const file = files.get(hit.passage.content);
    return file ? [toResult(hit, file, query, matchesWithoutWords)] : [];
  });
  const isForeign = !spec.multilingual && vocabulary.foreignShare > FOREIGN_LIBRARY;
  const best = results
    .slice(0, 3)
    .map(({ text }) => text)
    .join("\n");
  return {
    results,
    timings: watch.timings(),
    focus: asPassageHasIt(focus.text, synonyms, best),
    asFound: asPassageHasIt(spelling.corrected ?? request.query, synonyms, best),
    ...spelling,
    ...(synonyms.length > 0 && { synonyms }),
    ...(narrowedTo.length > 0 && { narrowedTo: narrowedTo.map((file) => file.path) }),
    ...(isForeign && { suggestedEmbedder: models.multilingualEmbedder }),
  };
}

/** Searches a second time if the passages found spell out an abbreviation that the library never uses. */
export async function find(
  parts: SearchParts,
  library: Library,
  request: Request,
  options: SearchOptions,
): Promise<Found> {
  const found = await findOnce(parts, library, request, options, []);
  const guessed = request.asTyped
    ? []
    : await guessSynonyms(request.query, found.results, () => parts.lookups.of(library));
  return guessed.length > 0 ? findOnce(parts, library, request, options, guessed) : found;
}
