import { namesAVersion } from "../../search/time/versions.ts";
import { terms } from "../../text/terms.ts";
import { areParallel } from "../check/figures/rivals.ts";
import type { RankedSentence } from "./rank-sentences.ts";

const COMPARED = 12;

/** Marks each of the best sentences that a newer version of its file says anew, and puts that one ahead of it. */
export function newestAhead(ranked: readonly RankedSentence[], asked: string): RankedSentence[] {
  if (namesAVersion(asked)) return [...ranked];
  const best = ranked.slice(0, COMPARED).map((each) => ({ ...each }));
  const wordingOf = ({ text }: RankedSentence): Set<string> => new Set(terms(text).filter((term) => !/^\d/.test(term)));
  const order = best.flatMap((older) => {
    const newer = best.find(
      (each) =>
        each.passage.path === older.passage.newer &&
        [...older.matched].every((term) => each.matched.has(term)) &&
        areParallel(wordingOf(each), wordingOf(older)),
    );
    if (!newer) return [older];
    Object.assign(newer, { score: Math.max(newer.score, older.score) });
    return [newer, Object.assign(older, { isReplaced: true })];
  });
  return [...new Set(order), ...ranked.slice(COMPARED)];
}
