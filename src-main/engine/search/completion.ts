import { stem } from "../text/stems.ts";
import { isStopWord } from "../text/stop-words.ts";
import { isNumber, words } from "../text/words.ts";
import { type Query, withTerms } from "./query.ts";
import { shareWith, type Vocabulary } from "./vocabulary.ts";

const SHORTEST_START = 3;
const LONGEST_ENDING = 3;
const MOST_COMPLETIONS = 3;
const COMPLETION = 0.5;

/** Someone who is still typing has a last word that no passage has: "volc" also looks for "volcano". */
export function completeLastWord(query: Query, vocabulary: Vocabulary): Query {
  const last = words(query.text).at(-1);
  if (!last || last.end < query.text.length || last.text.length < SHORTEST_START) return query;
  const typed = last.text;
  if (isNumber(typed) || isStopWord(typed) || vocabulary.contents.has(stem(typed))) return query;
  const goesOn = (term: string): boolean => term.startsWith(typed) && !term.endsWith("_");
  const isItsStem = (term: string): boolean =>
    term.length > SHORTEST_START && term.length >= typed.length - LONGEST_ENDING && typed.startsWith(term);
  const completions = [...vocabulary.contents.keys()]
    .filter((term) => goesOn(term) || isItsStem(term))
    .sort((a, b) => shareWith(vocabulary, b) - shareWith(vocabulary, a))
    .slice(0, MOST_COMPLETIONS);
  const completed = withTerms(query, new Map(completions.map((term) => [term, 1])), COMPLETION);
  return { ...completed, own: new Set([...query.own, ...completions]) };
}
