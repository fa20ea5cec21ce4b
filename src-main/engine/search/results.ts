import type { SearchResult } from "../../../src-shared/contract/search.ts";
import type { IndexedFile } from "../library/types.ts";
import { termSpans } from "../text/terms.ts";
import type { Query } from "./query.ts";
import type { Candidate } from "./retrieve.ts";

/** Where the query's own words stand in a text. Ranges that touch are joined. */
function matchesIn(text: string, query: Query): SearchResult["matches"] {
  const spans = termSpans(text).filter((term) => (query.own.size > 0 ? query.own : query.terms).has(term.text));
  const matches: SearchResult["matches"] = [];
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    const last = matches.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else matches.push([start, end]);
  }
  return matches;
}

export function toResult({ passage, score, scores }: Candidate, file: IndexedFile, query: Query): SearchResult {
  const { id: _id, content: _content, ordinal: _ordinal, ...shown } = passage;
  const { path, title, version } = file;
  return { ...shown, path, title, version, score, scores, matches: matchesIn(passage.text, query) };
}
