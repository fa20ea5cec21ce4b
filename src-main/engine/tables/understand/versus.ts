import type { TableQuery } from "../../../../src-shared/contract/tables.ts";
import { groupBy } from "../../support/lists.ts";
import { toConditions } from "./conditions.ts";
import type { Intent } from "./intent.ts";
import type { Clause, Parse } from "./parse.ts";

export type Sides = Pick<TableQuery, "where" | "versus">;

const PREDICATE = /\b(?:is|are|was|were|went|goes|go|came|comes?|have|has|had|do|does|did|works?|lives?|earns?)\b/gi;

/** "What share of Sales is in Leeds?": what follows the verb is the part, and the rest is the whole. */
function share({ text, clauses }: Parse, after: number): Sides | undefined {
  const written = clauses.filter(({ start }) => start >= 0);
  const verb = [...text.matchAll(PREDICATE)].find(({ index }) => index > after)?.index ?? 0;
  const later = written.filter(({ start }) => start > verb);
  const untimed = later.filter(({ column }) => column.format.type !== "date");
  const part = untimed.length > 0 ? untimed : later.length > 0 ? later : written;
  if (part.length === 0) return undefined;
  return {
    where: toConditions(clauses),
    versus: { as: "share", where: toConditions(clauses.filter((clause) => !part.includes(clause))) },
  };
}

/** "Groceries than travel", "March vs April": two values of one column, and all else alike. */
function difference({ text, clauses }: Parse): Sides | undefined {
  const alternatives = clauses
    .filter(({ test }) => test === "is" || test === "contains")
    .sort((a, b) => a.start - b.start);
  const pairs = [...groupBy(alternatives, ({ column }) => column).values()].filter(({ length }) => length > 1);
  if (pairs.length !== 1 || pairs[0]?.length !== 2) return undefined;
  const [first, second] = /\b(?:less|fewer|lower)\b.* than /i.test(text) ? pairs[0].toReversed() : pairs[0];
  const without = (left: Clause | undefined): TableQuery["where"] =>
    toConditions(clauses.filter((clause) => clause !== left));
  return { where: without(second), versus: { as: "difference", where: without(first) } };
}

/** Nothing, where two results are to be compared and it is not clear which. */
export function sidesOf(parse: Parse, intent: Intent): Sides | undefined {
  if (intent.share) return intent.difference ? undefined : share(parse, intent.share.end);
  return intent.difference ? difference(parse) : { where: toConditions(parse.clauses) };
}
