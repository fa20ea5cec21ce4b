import { terms } from "../../text/terms.ts";
import { strongestTerms, withRoots } from "../keyword-stage.ts";
import type { Query } from "../query.ts";
import { searchTerms, type TermRow } from "../term-rows.ts";
import { rarityIn } from "../vocabulary.ts";
import { WEIGHTS } from "../weights.ts";
import { inFileName, namingWords } from "./choose-files.ts";
import type { Catalogue } from "./match-files.ts";
import type { Naming } from "./name-files.ts";

export type Verdict = "sure" | "doubtful" | "refuted";

const WITNESSES = 6;

/**
 * Whether the query is about the files that it seems to name. "When did Britain colonise Australia?" may not be about
 * `Australia.md` if a good passage elsewhere has the name too, and is not if that passage has more of the rest.
 */
export async function confirmNaming(
  { index, vocabulary }: Catalogue,
  query: Query,
  { matches, chosen, inherited }: Naming,
  contents?: readonly number[],
): Promise<Verdict> {
  const wanted = strongestTerms(withRoots(query, vocabulary), vocabulary);
  const witnesses = (contents?: readonly number[]): Promise<TermRow[]> =>
    searchTerms(index, { terms: wanted, limit: WITNESSES, contents });
  const best = chosen.filter(({ fit }) => fit === 1);
  const surest = Math.max(...best.map(({ naming }) => naming));
  const lookAlikes = new Set(
    [...chosen, ...matches.filter(({ naming }) => naming >= surest * 0.9)].map(({ file }) => file.content),
  );
  const [anywhere, inside] = await Promise.all([
    witnesses(contents),
    witnesses(chosen.map(({ file }) => file.content)),
  ]);
  const outside = anywhere.filter(({ content }) => !lookAlikes.has(content));

  function coverage(terms: readonly string[]): number {
    const present = [...new Set(terms)].filter((term) => wanted.includes(term));
    return present.reduce((sum, term) => sum + rarityIn(vocabulary, term), 0);
  }

  const names = best.flatMap(namingWords).flatMap((word) => terms(word.text));
  const hasNames = (row: TermRow): boolean => names.every((term) => row.terms.includes(term));
  const granted = terms(best.flatMap(inFileName).join(" "));
  const bestInside = Math.max(coverage(granted), ...inside.map((row) => coverage([...row.terms, ...granted])));
  const sureness = inherited ? 0 : Math.max(...best.map(({ score }) => score));
  const lead = (row: TermRow): number => coverage(row.terms) / bestInside;
  if (outside.some((row) => hasNames(row) && lead(row) > WEIGHTS.refute)) return "refuted";
  if (sureness >= WEIGHTS.plain) return outside.some(hasNames) ? "doubtful" : "sure";
  if (outside.some((row) => lead(row) > WEIGHTS.refute2)) return "refuted";
  return outside.some((row) => hasNames(row) || lead(row) > WEIGHTS.sure) ? "doubtful" : "sure";
}
