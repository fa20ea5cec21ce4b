import type { SearchResult } from "../../src-shared/contract/search.ts";

/** About what a card shows, and how many characters of that lead up to a match. */
const SHOWN_CHARACTERS = 230;
const SHOWN_LINES = 4;
const LEAD = 50;

/** Where a card starts its passage, so that as many of the query's words as can be are in sight. */
export function excerptStart({ text, matches, headings }: Pick<SearchResult, "text" | "matches" | "headings">): number {
  // The card names the headings already.
  let body = 0;
  for (const heading of headings) if (text.startsWith(`${heading}\n`, body)) body += heading.length + 1;

  function leadUpTo(match: number): number {
    const line = text.lastIndexOf("\n", match) + 1;
    if (match - line <= LEAD) return Math.max(body, line);
    return match - LEAD + text.slice(match - LEAD, match).search(/\s/) + 1;
  }

  function wordsInSight(from: number): number {
    const shown = text
      .slice(from, from + SHOWN_CHARACTERS)
      .split("\n", SHOWN_LINES)
      .join("\n");
    const seen = matches.filter(([start, end]) => start >= from && end <= from + shown.length);
    return new Set(seen.map(([start, end]) => text.slice(start, end).toLowerCase())).size;
  }

  return matches
    .map(([start]) => leadUpTo(start))
    .reduce((best, from) => (wordsInSight(from) > wordsInSight(best) ? from : best), body);
}
