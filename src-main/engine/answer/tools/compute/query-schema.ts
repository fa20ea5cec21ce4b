// What a chat model is asked for, when it plans a query. A grammar makes every field required, so what is optional is a list.
import { z } from "zod";
import type { Condition, TableProfile, TableQuery } from "../../../../../src-shared/contract/tables.ts";
import { needsValues } from "../../../../../src-shared/describe-query.ts";
import { TESTS, type Test } from "../../../../../src-shared/query-terms.ts";

const DATE_UNITS = ["month", "year"] as const;

function conditionsSchema({ columns }: TableProfile, most: number) {
  const names = columns.map(({ name }) => name);
  const tests = Object.keys(TESTS) as Test[];
  return z.array(z.object({ column: z.enum(names), test: z.enum(tests), value: z.string().max(100) })).max(most);
}

/** For the words that the rules left over. */
export function wordsSchema(profile: TableProfile) {
  return z.object({
    words: z.enum(["condition", "harmless", "calculation", "unknown"]),
    where: conditionsSchema(profile, 2),
  });
}

export function querySchema(profile: TableProfile) {
  const names = profile.columns.map(({ name }) => name);
  const units = profile.columns.flatMap(({ name, type }) =>
    type === "date" ? DATE_UNITS.map((unit) => `${unit} of ${name}`) : [],
  );
  return z.object({
    answerable: z.boolean(),
    where: conditionsSchema(profile, 6),
    measure: z.enum(["list", "count", "distinct", "sum", "mean", "median", "min", "max"]),
    column: z.enum(names),
    groupBy: z.array(z.enum([...names, ...units])).max(2),
    top: z.array(z.object({ end: z.enum(["highest", "lowest"]), rows: z.number() })).max(1),
    versus: z.array(z.object({ as: z.enum(["difference", "share"]), where: conditionsSchema(profile, 6) })).max(1),
  });
}

type Planned = z.infer<ReturnType<typeof querySchema>>;

/** Values of one column are alternatives. */
export function toConditions(planned: Planned["where"]): Condition[] {
  const conditions: Condition[] = [];
  for (const { column, test, value } of planned) {
    const isValue = test === "is" || test === "contains";
    const same = conditions.find((each) => isValue && each.column === column && each.test === test);
    if (same) same.values.push(value);
    else conditions.push({ column, test, values: needsValues(test) ? [value] : [] });
  }
  return conditions;
}

export function toQuery(planned: Planned, { columns }: TableProfile): Omit<TableQuery, "tables"> {
  const { measure: of, column } = planned;
  const [[top], [versus]] = [planned.top, planned.versus];
  const groupBy = (of === "list" ? [] : [...new Set(planned.groupBy)]).map((name) => {
    const by = columns.some((each) => each.name === name)
      ? undefined
      : DATE_UNITS.find((unit) => name.startsWith(unit));
    return by ? { column: name.slice(`${by} of `.length), by } : { column: name };
  });
  const isRanked = top !== undefined && (of === "list" || groupBy.length > 0);
  return {
    where: toConditions(planned.where),
    groupBy,
    ...(of !== "list" && { measure: of === "count" ? { of } : { of, column } }),
    ...(isRanked && { sort: { ...(of === "list" && { column }), descending: top.end === "highest" } }),
    ...(isRanked && top.rows >= 1 && { limit: Math.floor(top.rows) }),
    ...(versus && { versus: { as: versus.as, where: toConditions(versus.where) } }),
  };
}
