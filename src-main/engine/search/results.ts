import type { SearchResult } from "../../../src-shared/contract/search.ts";
import { dateOf } from "../library/document-date.ts";
import type { IndexedFile } from "../library/types.ts";
import { dateTerms } from "../text/date-terms.ts";
import { isoOf } from "../text/facts/days.ts";
import { numberTerms } from "../text/number-terms.ts";
import { termSpans } from "../text/terms.ts";
import { isNumber, words } from "../text/words.ts";
import type { Candidate } from "./candidate.ts";
import type { Query } from "./query.ts";
import type { FoundPassage } from "./types.ts";

/** Where the query's own words stand in a text. Ranges that touch are joined. */
function matchesIn(text: string, query: Query): SearchResult["matches"] {
  const [all, hasDates] = [words(text), [...query.own].some((term) => term.startsWith("@"))];
  const numbers = [...query.own].some(isNumber) ? numberTerms(text, all) : [];
  const spans = [...termSpans(text, all), ...numbers, ...(hasDates ? dateTerms(text, all) : [])].filter((term) =>
    (query.own.size > 0 ? query.own : query.terms).has(term.text),
  );
  const matches: SearchResult["matches"] = [];
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    const last = matches.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else matches.push([start, end]);
  }
  return matches;
}

/** `matchesWithoutWords` says whether a passage that shows none of the query's words is a match all the same. */
export function toResult(
  candidate: Candidate,
  file: IndexedFile,
  query: Query,
  matchesWithoutWords: (candidate: Candidate) => boolean,
): FoundPassage {
  const { passage, score, scores, newer, draft, lacksPhrase } = candidate;
  const { id: _id, content: _content, ordinal: _ordinal, ...shown } = passage;
  const { path, title, version } = file;
  const { day, from } = dateOf(file);
  const matches = matchesIn(passage.text, query);
  const related = lacksPhrase || (matches.length === 0 && !matchesWithoutWords(candidate));
  return {
    ...{ ...shown, path, title, version, score, scores, matches },
    ...(from !== "disk" && { date: { day: isoOf(day), from } }),
    ...(newer && { newer }),
    ...(draft && { draft }),
    ...(related && { related }),
  };
}
