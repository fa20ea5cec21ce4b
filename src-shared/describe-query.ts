// Apart from the schemas, so that neither the window nor the tables' process loads zod.
import type { ColumnType, Condition, Grouping, Measure, TableQuery } from "./contract/tables.ts";
import { AGGREGATES, TESTS, type Test } from "./query-terms.ts";

type Type = ColumnType["type"];

const ON_A_DAY = /^\d\d?[ ./]|^\d{4}-\d\d-\d|day|end$/i;
/** What comes first in a rising order, and in a falling one. */
export const ENDS: Record<Type, string[]> = {
  number: ["lowest", "highest"],
  date: ["earliest", "latest"],
  text: ["first", "last"],
};

/** Nothing, where the test does not suit the type. */
export function wordsFor(test: Test, type: Type): string | undefined {
  return (TESTS[test] as Partial<Record<Type, string>>)[type];
}

export function needsValues(test: Test): boolean {
  return !["negative", "positive", "empty", "filled"].includes(test);
}

function describeCondition({ column, test, values }: Condition, type: Type): string {
  const words = wordsFor(test, type) ?? test;
  if (!needsValues(test)) return `${column} ${words}`;
  const isDay = type === "date" && ON_A_DAY.test(values[0] ?? "");
  const quoted = test === "contains" || test === "lacks" ? values.map((value) => `“${value}”`) : values;
  return `${column} ${isDay ? words.replace(/\bin\b/, "on") : words} ${quoted.join(" or ")}`;
}

export type TypeOf = (column: string) => Type;

export function describeConditions(where: readonly Condition[], typeFor: TypeOf): string {
  return where.map((condition) => describeCondition(condition, typeFor(condition.column))).join(" and ");
}

export function describeMeasure({ of, column = "", times }: Measure, typeFor: TypeOf): string {
  if (of === "count") return AGGREGATES.count;
  if (typeFor(column) === "date" && of !== "distinct") return `${of === "min" ? "Earliest" : "Latest"} ${column}`;
  return `${AGGREGATES[of]} ${column}${times ? ` × ${times}` : ""}`;
}

export function describeGrouping({ column, by }: Grouping): string {
  return by ? `${by} of ${column}` : column;
}

function describeOrder({ sort, limit }: TableQuery, typeFor: TypeOf): string {
  if (!sort) return limit ? `, the first ${limit}` : "";
  const type = sort.column === undefined ? "number" : typeFor(sort.column);
  const [end, by] = [ENDS[type][Number(sort.descending)], sort.column === undefined ? "" : ` by ${sort.column}`];
  return limit ? `, the ${limit === 1 ? "" : `${limit} `}${end}${by}` : `, sorted${by} from the ${end}`;
}

/** "Sum of Amount where Category is Groceries, by month of Date". */
export function describeQuery(query: TableQuery, typeFor: TypeOf): string {
  const { measure, where, groupBy, meanOfGroups, versus } = query;
  const clause = (conditions: readonly Condition[]): string =>
    conditions.length > 0 ? ` where ${describeConditions(conditions, typeFor)}` : "";
  const own = `${measure ? describeMeasure(measure, typeFor) : where.length > 0 ? "Rows" : "All rows"}${clause(where)}`;
  if (versus) {
    const other = `the same${clause(versus.where) || " for all rows"}`;
    return `${own}, ${versus.as === "share" ? "as a share of" : "minus"} ${other}`;
  }
  const groups = groupBy.length > 0 ? `, by ${groupBy.map(describeGrouping).join(" and ")}` : "";
  return `${own}${groups}${describeOrder(query, typeFor)}${meanOfGroups ? ", and the mean of those" : ""}`;
}
