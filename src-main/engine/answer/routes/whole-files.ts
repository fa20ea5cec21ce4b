import path from "node:path";
import type { AnswerStyle } from "../../../../src-shared/contract/answer.ts";
import { SearchResult } from "../../../../src-shared/contract/search.ts";
import type { IndexedFile, StoredPassage } from "../../library/types.ts";
import type { Excerpt } from "../citations.ts";
import type { Draft, Question } from "../draft.ts";
import { compose, refuse } from "../write/compose.ts";
import { keySentences } from "./key-sentences.ts";

const MOST_FILES = 12;
const SENTENCE_TOKENS = 35;
/** For all the files together: what the chat model reads, and how many sentences are quoted without one. */
const SIZES: Record<AnswerStyle, { tokens: number; quotes: number }> = {
  concise: { tokens: 800, quotes: 4 },
  standard: { tokens: 1400, quotes: 8 },
  detailed: { tokens: 2800, quotes: 16 },
  technical: { tokens: 2800, quotes: 16 },
};

function toSource(passage: StoredPassage, { path, title, version }: IndexedFile): SearchResult {
  return SearchResult.parse({ ...passage, path, title, version, score: 1, scores: {}, matches: [] });
}

/** The first of each list, then the second of each, so that a tight budget cuts every file alike. */
function byTurns<Item>(lists: readonly Item[][]): Item[] {
  const ranked = lists.flatMap((list) => list.map((item, rank) => ({ item, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

/** Summarises or compares files from sentences taken across the whole of each. */
export async function readWhole(question: Question, all: readonly IndexedFile[], draft: Draft): Promise<void> {
  const files = all.toSorted((a, b) => (all.length > MOST_FILES ? b.modified - a.modified : 0)).slice(0, MOST_FILES);
  const { tokens, quotes } = SIZES[question.style];
  const quotesEach = Math.ceil(quotes / files.length);
  const count = question.model ? Math.max(quotesEach, Math.ceil(tokens / SENTENCE_TOKENS / files.length)) : quotesEach;
  const total = files.reduce((sum, file) => sum + file.passages, 0);
  let done = 0;

  const sources: SearchResult[] = [];
  const excerptsByFile: Excerpt[][] = [];
  for (const file of files) {
    const onRead = (passages: number): void => {
      done += passages;
      draft.progress(`Reading ${path.basename(file.path)}`, done, total);
    };
    const chosen = await draft.stopwatch.time("read", () =>
      keySentences(question.library, file, count, question.signal, onRead),
    );
    const passages = [...new Set(chosen.map(({ passage }) => passage))].sort((a, b) => a.start - b.start);
    excerptsByFile.push(
      chosen.map(({ passage, start, end }) => ({ source: sources.length + passages.indexOf(passage), start, end })),
    );
    sources.push(...passages.map((passage) => toSource(passage, file)));
  }
  draft.showSources(sources);
  if (sources.length === 0) return refuse(question, draft);

  if (all.length > files.length)
    draft.notify(
      `This covers the ${files.length} newest of ${all.length} files. Name a file or choose a folder for others.`,
    );
  const groups = files.map(({ title }, at) => ({
    title,
    excerpts: (excerptsByFile[at] ?? []).slice(0, quotesEach).sort((a, b) => a.source - b.source || a.start - b.start),
  }));
  await compose(
    question,
    { sources, excerpts: byTurns(excerptsByFile), tokens, inOrder: true, quotes: groups, fit: "sample" },
    draft,
  );
}
