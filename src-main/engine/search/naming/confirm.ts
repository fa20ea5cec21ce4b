import type { TermRow } from "../../library/types.ts";
import { terms } from "../../text/terms.ts";
import { strongestTerms, withRoots } from "../keyword-stage.ts";
import type { Lookup } from "../lookup.ts";
import type { Query } from "../query.ts";
import { rarityIn } from "../vocabulary.ts";
import { inFileName, namingWords } from "./choose-files.ts";
import type { Naming } from "./name-files.ts";

export type Verdict = "sure" | "doubtful" | "refuted";

const WITNESSES = 6;
/** A name that fits this well holds even where other files say more about the rest: look-alikes often do. */
const CLEARLY_NAMED = 0.5;
/** How much of the query a passage elsewhere must have, against the best inside, to refute a naming. */
const REFUTING_LEAD = { withName: 0.9, withoutName: 1.6 };

/**
 * Whether the query is about the files that it seems to name. "When did Britain colonise Australia?" may not be about
 * `Australia.md` if a good passage elsewhere has the name too, and is not if that passage has more of the rest.
 */
export async function confirmNaming(
  { index, vocabulary }: Lookup,
  query: Query,
  { matches, chosen, inherited }: Naming,
  contents?: readonly number[],
): Promise<Verdict> {
  const wanted = strongestTerms(withRoots(query, vocabulary), vocabulary);
  const witnesses = (contents?: readonly number[]): Promise<TermRow[]> =>
    index.searchTerms({ terms: wanted, limit: WITNESSES, contents });
  const best = chosen.filter(({ fit }) => fit === 1);
  const surest = Math.max(...best.map(({ naming }) => naming));
  const lookAlikes = new Set(
    [...chosen, ...matches.filter(({ naming }) => naming >= surest * 0.9)].map(({ file }) => file.content),
  );
  const outside = (await witnesses(contents)).filter(({ content }) => !lookAlikes.has(content));
  const names = best.flatMap(namingWords).flatMap((word) => terms(word.text));
  const hasNames = (row: TermRow): boolean => names.every((term) => row.terms.includes(term));
  const isClear = !inherited && best.some(({ score }) => score >= CLEARLY_NAMED);
  if (outside.length === 0 || (isClear && !outside.some(hasNames))) return "sure";

  function coverage(terms: readonly string[]): number {
    const present = [...new Set(terms)].filter((term) => wanted.includes(term));
    return present.reduce((sum, term) => sum + rarityIn(vocabulary, term), 0);
  }

  const inside = await witnesses(chosen.map(({ file }) => file.content));
  const granted = terms(best.flatMap(inFileName).join(" "));
  const bestInside = Math.max(coverage(granted), ...inside.map((row) => coverage([...row.terms, ...granted])));
  const lead = (row: TermRow): number => coverage(row.terms) / bestInside;
  const refutes = (row: TermRow): boolean =>
    hasNames(row) ? lead(row) > REFUTING_LEAD.withName : !isClear && lead(row) > REFUTING_LEAD.withoutName;
  if (outside.some(refutes)) return "refuted";
  return outside.some((row) => hasNames(row) || lead(row) > 1) ? "doubtful" : "sure";
}
