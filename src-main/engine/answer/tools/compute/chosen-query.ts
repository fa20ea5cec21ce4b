// What a chat model is asked for, when it plans a query, and the query that its choices make.
import { z } from "zod";
import type { Condition, TableQuery } from "../../../../../src-shared/contract/tables.ts";
import { groupBy } from "../../../support/lists.ts";
import type { Menu, RowChoice } from "../../../tables/understand/menu.ts";

export const NONE = "none";
const MOST_CONDITIONS = 6;
const MOST_HEADINGS = 12;
const LONGEST_HEADING = 40;
const MOST_KEPT = 100;

/** A grammar makes every field required, so each has a choice for "not asked". */
export function choiceSchema({ figures, rows, groupings, numbers, category }: Menu) {
  const labels = (choices: readonly { label: string }[]): string[] => [...choices.map(({ label }) => label), NONE];
  const limits = [1, ...numbers.filter((each) => Number.isInteger(each) && each > 1 && each <= MOST_KEPT)];
  const schema = z.object({
    figure: z.enum(labels(figures)),
    rows: z.array(z.enum(labels(rows))).max(MOST_CONDITIONS),
    by: z.enum(labels(groupings)),
    extra: z.enum([NONE, "difference", "share", ...limits.flatMap((each) => [`top ${each}`, `bottom ${each}`])]),
  });
  return category ? schema.extend({ headings: z.array(z.string().max(LONGEST_HEADING)).max(MOST_HEADINGS) }) : schema;
}

export type Choices = z.infer<ReturnType<typeof choiceSchema>> & { headings?: string[] };

function isValue({ where: [first, another] }: RowChoice): boolean {
  return !another && (first?.test === "is" || first?.test === "contains");
}

/** Values of one column are alternatives. */
function conditionsOf(chosen: readonly RowChoice[]): Condition[] {
  const values = chosen.filter(isValue).flatMap(({ where }) => where);
  const merged = [...groupBy(values, ({ column }) => column)].map(
    ([column, own]): Condition => ({
      column,
      test: own.every(({ test }) => test === "is") ? "is" : "contains",
      values: own.flatMap((each) => each.values),
    }),
  );
  return [...merged, ...chosen.filter((each) => !isValue(each)).flatMap(({ where }) => where)];
}

/** Nothing, where the choices do not go together. No condition is added to them but the question's one period. */
export function chosenQuery(
  choices: Choices,
  chosen: readonly RowChoice[],
  menu: Menu,
): Omit<TableQuery, "tables"> | undefined {
  const figure = menu.figures.find(({ label }) => label === choices.figure);
  if (!figure || figure.isInSummary) return undefined;
  const { measure, unsigned } = figure;
  const whereOf = (own: readonly RowChoice[], period = menu.period): Condition[] => [
    ...conditionsOf(own),
    ...period,
    ...figure.where,
  ];
  const groups = menu.groupings
    .filter(({ label }) => measure && label === choices.by)
    .map(({ label: _, ...rest }) => rest);
  const query = { where: whereOf(chosen), measure, groupBy: groups, unsigned };
  const [extra, limit] = choices.extra.split(" ");
  if (extra === NONE) return query;
  if (!measure) return undefined;
  if (limit) {
    const ranked = { limit: Number(limit), sort: { descending: extra === "top" } };
    if (groups.length > 0) return { ...query, ...ranked };
    const { column, times } = measure;
    if (limit === "1" && column && measure.of !== "distinct")
      return { ...query, measure: { ...measure, of: extra === "top" ? "max" : "min" } };
    return column && !times ? { ...query, ...ranked, measure: undefined, sort: { ...ranked.sort, column } } : undefined;
  }
  // A breakdown shows the parts and their differences too.
  if (groups.length > 0) return query;
  if (extra === "share")
    return { ...query, versus: { as: "share", where: whereOf([], chosen.length > 0 ? menu.period : []) } };
  const [pair, another] = [...groupBy(chosen.filter(isValue), ({ where }) => where[0]?.column).values()].filter(
    ({ length }) => length > 1,
  );
  if (pair?.length !== 2 || another) return undefined;
  const [second = [], first = []] = pair.map((left) => whereOf(chosen.filter((each) => each !== left)));
  return { ...query, where: first, versus: { as: "difference", where: second } };
}
