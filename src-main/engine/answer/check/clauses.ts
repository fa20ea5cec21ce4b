import { blankOut, overlaps, type Range } from "../../text/ranges.ts";
import { bestOf, ENTAILED, type Inquiry, narrowed, readingsOf } from "./entailment.ts";
import type { SourceSentence } from "./source-index.ts";
import { meaningKeys } from "./tokens.ts";
import { FRAGMENT } from "./weigh.ts";

const MOST_CLAUSES = 6;

/** Cut at commas and semicolons, where what stands on each side is more than a fragment. */
function clausesOf(claim: string): Range[] {
  const saysEnough = (start: number, end: number): boolean => meaningKeys(claim.slice(start, end)).length >= FRAGMENT;
  const clauses: Range[] = [];
  let start = 0;
  for (const { 0: mark, index } of claim.matchAll(/[,;] |[，；]/g)) {
    if (!saysEnough(start, index) || !saysEnough(index, claim.length)) continue;
    clauses.push({ start, end: index });
    start = index + mark.length;
  }
  return [...clauses, { start, end: claim.length }];
}

/** The checker loses its way in a claim that joins facts from several places. Gives what entails each clause, if all are. */
export async function entailedByClause(inquiry: Inquiry): Promise<SourceSentence[] | undefined> {
  const clauses = clausesOf(inquiry.claim);
  if (clauses.length < 2 || clauses.length > MOST_CLAUSES) return undefined;
  const cited: SourceSentence[] = [];
  for (const clause of clauses) {
    const claim = inquiry.claim.slice(clause.start, clause.end);
    const workedOut = inquiry.workedOut
      .filter((range) => overlaps(range, clause))
      .map(({ start, end }) => ({ start: start - clause.start, end: end - clause.start }));
    const own = {
      ...inquiry,
      claim,
      workedOut,
      note: "",
      cover: inquiry.premises.cover(blankOut(claim, workedOut), []),
    };
    const best = bestOf(await readingsOf(own));
    if (best.entails < ENTAILED) return undefined;
    cited.push(...(await narrowed(best, own)));
  }
  return cited;
}
