import type { Models } from "../../models/types.ts";
import type { Search } from "../../search/types.ts";
import { looksEnglish } from "../../text/language.ts";
import { words } from "../../text/words.ts";
import type { Draft, Question } from "../draft.ts";
import { compose, refuse } from "../write/compose.ts";
import { rankEvidence } from "./evidence.ts";

const PASSAGES = 6;

/** Answers from the passages that a search finds. */
export async function lookUp(question: Question, draft: Draft, search: Search, models: Models): Promise<void> {
  const { text, library, history, filter, signal } = question;
  const limit = library.info().tuning.passages ?? PASSAGES;
  const { results: sources, focus } = await draft.stopwatch.time("search", () =>
    search.find(library, { query: text, history, filter, limit, mode: "hybrid" }, { signal }),
  );
  draft.showSources(sources);
  const reranker = looksEnglish(words(text)) ? await models.reranker() : undefined;
  const evidence = await draft.stopwatch.time("select", () => rankEvidence(focus, sources, reranker, signal));
  const best = evidence[0];
  if (!best || (best.relevance ?? best.overlap) <= 0) return refuse(question, draft);
  const excerpts = evidence.slice(0, 3);
  await compose(
    question,
    { sources, excerpts, tokens: 200, quotes: [{ excerpts }], fit: (best.relevance ?? 0) >= 1 ? "close" : "loose" },
    draft,
  );
}
