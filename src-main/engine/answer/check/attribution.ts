import path from "node:path";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, isFact, tokenize } from "./tokens.ts";

/** A comma inside a number ends no clause. */
export const CLAUSE = /(?:[^,;:()]|,(?=\d))+/g;

/**
 * A claim without the clauses that only say which file it is from: "According to the lease in lease.txt,". No source says that of
 * itself, and the citation will.
 */
export function withoutAttribution(claim: string, index: SourceIndex): string {
  const names = new Set(index.sources.flatMap(({ file }) => (file ? path.basename(file).toLowerCase() : [])));
  const named = [...names].filter((name) => claim.toLowerCase().includes(name));
  if (named.length === 0) return claim;
  return claim.replace(CLAUSE, (clause) => {
    const rest = named.reduce((text, name) => text.replaceAll(name, " "), clause.toLowerCase());
    const others = tokenize(rest).filter((token) => hasMeaning(token) && !index.titlesHave(token.key));
    // One word more is "file", in whatever language.
    return rest !== clause.toLowerCase() && others.length <= 1 && !others.some(isFact) ? "" : clause;
  });
}
