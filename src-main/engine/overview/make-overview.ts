import type { Overview, SearchResult } from "../../../src-shared/contract/search.ts";
import { withoutStructure } from "../library/passages/structure.ts";
import type { Library } from "../library/types.ts";
import type { Search } from "../search/types.ts";
import { pacedMap } from "../support/paced.ts";
import { cluster } from "./clusters.ts";
import { labelTopics, readableTitle } from "./labels.ts";
import { recurringNames } from "./names.ts";
import { type Suggestion, suggestionsFor } from "./questions.ts";
import { inBatches, type Sampled, samplePassages } from "./sample.ts";
import { tokenise } from "./tokens.ts";

const SAMPLE_SIZE = 1500;
const PASSAGES_SHOWN = 5;
/** Questions are sought in this many of a topic's most typical passages. */
const PASSAGES_ASKED = 150;
const QUESTIONS = 6;
const MOST_SEARCHES = 18;

function asResult({ passage, file }: Sampled, rank: number): SearchResult {
  const { id: _id, content: _content, ordinal: _ordinal, ...shown } = withoutStructure(passage);
  const { path, title, version } = file;
  const text = passage.text.trimEnd();
  return {
    ...shown,
    path,
    title,
    version,
    text,
    end: passage.start + text.length,
    score: 1 / (rank + 1),
    scores: {},
    matches: [],
  };
}

/** Takes from each topic in turn, and keeps a question only if a search for it finds the passage that it came from. */
async function answerable(
  byTopic: readonly Suggestion[][],
  library: Library,
  search: Search,
  signal: AbortSignal,
): Promise<string[]> {
  const inTurn = byTopic
    .flatMap((list, topic) =>
      list.slice(0, QUESTIONS).map((each, rank) => ({ ...each, topic, place: rank * 1.5 - each.merit })),
    )
    .sort((a, b) => a.place - b.place);
  const kept = new Map<string, Sampled>();
  for (const { question, source } of inTurn.slice(0, MOST_SEARCHES)) {
    if (kept.size === QUESTIONS) break;
    if (kept.has(question) || [...kept.values()].includes(source)) continue;
    const { results } = await search.find(
      library,
      { query: question, limit: 3, mode: "hybrid", rerank: false },
      { signal },
    );
    const { file, passage } = source;
    if (
      results.some(({ version, start, end }) => version === file.version && start < passage.end && end > passage.start)
    ) {
      kept.set(question, source);
    }
  }
  return [...kept.keys()];
}

export async function makeOverview(library: Library, search: Search, signal: AbortSignal): Promise<Overview> {
  const sample = await samplePassages(library, SAMPLE_SIZE, signal);
  const ids = sample.map(({ passage }) => passage.id).sort((a, b) => a - b);
  const vectors = new Map(await inBatches(ids, signal, (batch) => library.index().vectors(batch)));
  const worded = await pacedMap(sample, (each) => ({ ...each, tokens: tokenise(each.passage.text) }));
  const embedded = worded.flatMap((each) => {
    const vector = vectors.get(each.passage.id);
    return vector ? [{ ...each, vector }] : [];
  });
  const groups = await cluster(embedded);
  signal.throwIfAborted();
  const labels = await labelTopics(groups);
  const names = await recurringNames(worded.map(({ tokens }) => tokens));

  const topics = new Map<string, Overview["topics"][number]>();
  const suggestions = await pacedMap(groups, (group, at) => {
    const { label = "", phrases = [], examples = [] } = labels[at] ?? {};
    const topic = topics.get(label) ?? { label, share: 0, passages: examples.slice(0, PASSAGES_SHOWN).map(asResult) };
    topics.set(label, { ...topic, share: topic.share + group.length / embedded.length });
    const title = readableTitle(group[0]?.file.title ?? "")?.replace(/^The /, "");
    return suggestionsFor(group.slice(0, PASSAGES_ASKED), phrases, [
      ...names.map(({ name }) => name),
      ...(title ? [title] : []),
    ]);
  });

  const { passages } = library.counts();
  const sampled = passages > SAMPLE_SIZE;
  const estimate = (count: number): number => Math.round(Number(((count * passages) / sample.length).toPrecision(2)));
  return {
    topics: [...topics.values()].sort((a, b) => b.share - a.share),
    names: sampled ? names.map((each) => ({ ...each, count: estimate(each.count) })) : names,
    sampled,
    questions: await answerable(suggestions, library, search, signal),
  };
}
