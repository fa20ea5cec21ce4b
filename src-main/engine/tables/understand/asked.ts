import type { Measure, TableQuery } from "../../../../src-shared/contract/tables.ts";
import type { Figure, Figures } from "./figure.ts";
import type { Group } from "./groups.ts";
import type { Intent } from "./intent.ts";
import type { Parse } from "./parse.ts";

/** The parts that a question was taken into. */
export interface Asked {
  parse: Parse;
  intent: Intent;
  groups: Group[];
  figures: Figures;
  /** The last query, where this question carries on from it. */
  earlier?: TableQuery;
}

/** What a query does with its rows. */
export type Shape = Pick<TableQuery, "measure" | "groupBy" | "meanOfGroups" | "sort" | "limit">;

export const COUNT_OF_ROWS: Measure = { of: "count" };

export function toMeasure(of: Measure["of"], figure: Figure | undefined): Measure | undefined {
  return figure && { of, column: figure.column.name, ...(figure.times && { times: figure.times.name }) };
}

export function aggregateOf({ mean, median, sum }: Intent): "mean" | "median" | "sum" | undefined {
  return median ? "median" : mean ? "mean" : sum ? "sum" : undefined;
}
