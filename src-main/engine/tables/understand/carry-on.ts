import { isDeepStrictEqual } from "node:util";
import type { Condition, TableQuery } from "../../../../src-shared/contract/tables.ts";
import { type Asked, COUNT_OF_ROWS, type Shape, toMeasure } from "./asked.ts";
import { toGrouping } from "./groups.ts";
import type { Sides } from "./versus.ts";

const LEADS_ON = /^(?:and|but|now|also|then|only|just|same|ok(?:ay)?|(?:what|how) about|excluding|without|except)\b/i;
const POINTS_BACK =
  /\b(?:those|them|these|they|their|it|that(?! (?:is|are|was|were|have|has|costs?|month|year)\b)|this(?! (?:year|month|week|quarter|file|sheet|table|spreadsheet)))\b/i;
const YEAR = /\b\d{4}$/;

export function leadsOn(text: string): boolean {
  return LEADS_ON.test(text.trim());
}

export function pointsBack(text: string): boolean {
  return POINTS_BACK.test(text.replace(/\b(?!was|is|does|has)\w+s that\b/gi, ""));
}

/** The one year that a query's dates keep to. */
export function yearOf({ where }: TableQuery, isDate: (column: string) => boolean): string | undefined {
  const years = new Set(
    where
      .filter(({ column }) => isDate(column))
      .flatMap(({ values }) => values.flatMap((value) => YEAR.exec(value)?.[0] ?? [])),
  );
  return years.size === 1 ? [...years][0] : undefined;
}

function sideOf({ test }: Condition): string {
  return (
    {
      above: "from",
      "at-least": "from",
      below: "to",
      "at-most": "to",
      negative: "sign",
      positive: "sign",
      "is-not": "but",
      lacks: "but",
    }[test as string] ?? "value"
  );
}

/** A new condition takes the place of an old one of its kind on the same column. "And in 2024?" keeps the month. */
function carryConditions(
  earlier: readonly Condition[],
  later: readonly Condition[],
  isDate: (column: string) => boolean,
): Condition[] {
  const isMonthly = ({ column, test, values }: Condition): boolean =>
    isDate(column) && test === "is" && values.every((value) => /^\p{L}/u.test(value) && !/day|end/.test(value));
  const moved = later.map((condition) => {
    const old = earlier.find((each) => each.column === condition.column && isMonthly(each));
    const [year = "", another] = condition.values;
    if (!old || another || condition.test !== "is" || !/^\d{4}$/.test(year)) return condition;
    return { ...old, values: old.values.map((value) => `${value.replace(YEAR, "").trim()} ${year}`) };
  });
  const replaces = (old: Condition, next: Condition): boolean =>
    old.column === next.column &&
    sideOf(next) !== "but" &&
    (isDate(old.column) || sideOf(old) === sideOf(next) || (sideOf(next) === "value" && sideOf(old) !== "sign"));
  return [...earlier.filter((old) => !moved.some((next) => replaces(old, next))), ...moved];
}

/** The last question's shape, with what a fragment such as "by month" or "and the hours?" changes. */
export function carriedShape({ groups, figures }: Asked, last: TableQuery): Shape {
  const { measure, groupBy, sort, limit, meanOfGroups } = last;
  const of = measure?.column === undefined || measure.of === "distinct" ? "sum" : measure.of;
  const own = (figures.isStated ? toMeasure(of, figures.choose(of)) : undefined) ?? measure;
  return groups.length === 0
    ? { measure: own, groupBy, sort, limit, meanOfGroups }
    : { measure: own ?? COUNT_OF_ROWS, groupBy: groups.map(toGrouping) };
}

/** The last question's conditions with this one's. With `keepsVersus`, its comparison is made again. */
export function carriedSides(
  last: TableQuery,
  { where, versus }: Sides,
  keepsVersus: boolean,
  isDate: (column: string) => boolean,
): Sides {
  const carry = (earlier: readonly Condition[], later = where): Condition[] => carryConditions(earlier, later, isDate);
  if (last.versus && keepsVersus && !versus)
    return { where: carry(last.where), versus: { ...last.versus, where: carry(last.versus.where) } };
  const isOnBothSides = (condition: Condition): boolean =>
    last.versus?.as !== "difference" || last.versus.where.some((other) => isDeepStrictEqual(other, condition));
  const base = last.where.filter(isOnBothSides);
  return { where: carry(base), ...(versus && { versus: { ...versus, where: carry(base, versus.where) } }) };
}
