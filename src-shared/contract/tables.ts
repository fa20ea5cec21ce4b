import { z } from "zod";
import { AGGREGATES, DATE_UNITS, TESTS } from "../query-terms.ts";
import { call, FilePath, InLibrary } from "./call.ts";
import { Filter } from "./search.ts";

const keysOf = <Key extends string>(names: Record<Key, unknown>): Key[] => Object.keys(names) as Key[];
const ColumnName = z.string().max(500);

export const TableRef = z.object({
  path: FilePath,
  /** Its number in the file, as `tables.list` gives it. */
  table: z.number().int().min(0).default(0),
  /** For a grid: its id. `path` is then its name. */
  grid: z.number().int().optional(),
  /** Reads a bank statement as a part of its account's ledger. Such tables can be asked as one whatever their columns. */
  ledger: z.boolean().optional(),
});
export type TableRef = z.infer<typeof TableRef>;

export const Condition = z.object({
  column: ColumnName,
  test: z.enum(keysOf(TESTS)),
  /** Any one will do. They are read by the column's type: `1,200.50`, `March`, `Q1 2025`, `2025-03-04`, `Monday`. */
  values: z.array(z.string().max(2000)).max(100).default([]),
});
export type Condition = z.infer<typeof Condition>;

export const Measure = z.object({
  of: z.enum(keysOf(AGGREGATES)),
  /** A count needs none. */
  column: ColumnName.optional(),
  /** Multiplies each value by this column's: a price by a quantity. */
  times: ColumnName.optional(),
});
export type Measure = z.infer<typeof Measure>;

export const Grouping = z.object({ column: ColumnName, by: z.enum(DATE_UNITS).optional() });
export type Grouping = z.infer<typeof Grouping>;

const Conditions = z.array(Condition).max(30).default([]);
export const TableRefs = z.array(TableRef).min(1).max(100_000);

export const TableQuery = z.object({
  /** Several must have the same columns. They are asked as one, with a further column that names each. */
  tables: TableRefs,
  /** All must hold. */
  where: Conditions,
  /** Without one, the rows are listed. */
  measure: Measure.optional(),
  groupBy: z.array(Grouping).max(2).default([]),
  /** Also gives the mean of the groups' results: the average month. */
  meanOfGroups: z.boolean().optional(),
  /** Without `column`, by the measure. */
  sort: z.object({ column: ColumnName.optional(), descending: z.boolean() }).optional(),
  /** Rows that tie with the last one are kept. */
  limit: z.number().int().min(1).optional(),
  /** Takes the same measure under other conditions, and subtracts it or divides by it. */
  versus: z.object({ as: z.enum(["difference", "share"]), where: Conditions }).optional(),
  /** A column whose minus signs are ignored, such as spending on a statement. */
  unsigned: ColumnName.optional(),
});
export type TableQuery = z.infer<typeof TableQuery>;

/** How a column's numbers are written. */
export const NumberStyle = z.object({
  prefix: z.string().optional(),
  suffix: z.string().optional(),
  decimals: z.number().optional(),
  grouped: z.boolean().optional(),
  /** Hours, as `7:30`. */
  clock: z.boolean().optional(),
});
export type NumberStyle = z.infer<typeof NumberStyle>;

export const ColumnType = NumberStyle.extend({ type: z.enum(["text", "number", "date"]) });
export type ColumnType = z.infer<typeof ColumnType>;

/** A day is `2025-03-04`. A cell that could not be read keeps its text. */
export const Value = z.union([z.number(), z.string(), z.null()]);
export type Value = z.infer<typeof Value>;

const Days = z.object({ from: z.string(), to: z.string() });

/** What a result from bank statements rests on. */
export const LedgerWorking = z.object({
  /** The days that the statements cover, and those that are missing between them. */
  periods: z.array(Days),
  gaps: z.array(Days),
  /** How much of the period that was asked about they cover. With `none` there is no figure, and the first caveat says so. */
  covers: z.enum(["all", "part", "none"]),
  /** Whether the rows of that period agree with the balances and totals that their statements print. */
  balance: z.enum(["agrees", "disagrees", "unchecked"]),
  /** How many of its rows are in two files. */
  countedOnce: z.number(),
});
export type LedgerWorking = z.infer<typeof LedgerWorking>;

export const Computation = z.object({
  /** Where the result is one number. A share is in percent. */
  value: z.number().optional(),
  /** That number, or the day, as it is shown. */
  figure: z.string().optional(),
  columns: z.array(z.string()),
  types: z.array(ColumnType),
  /** The first 500 of `rowCount`. An export has them all. */
  rows: z.array(z.array(Value)),
  rowCount: z.number(),
  /** The working, in words. */
  description: z.string(),
  /** How many of the table's rows meet the conditions, and how many it has without its totals. */
  matched: z.number(),
  of: z.number(),
  /** What was left out for good reason. */
  remarks: z.array(z.string()),
  /** What could make the result wrong: a guess, or cells that could not be read. */
  caveats: z.array(z.string()),
  ledger: LedgerWorking.optional(),
  query: TableQuery,
});
export type Computation = z.infer<typeof Computation>;

export const TableProfile = z.object({
  rows: z.number(),
  columns: z.array(ColumnType.extend({ name: z.string(), distinct: z.number(), samples: z.array(z.string()) })),
});
export type TableProfile = z.infer<typeof TableProfile>;

export const TableInfo = TableRef.extend({
  /** Its sheet, or the heading that it stands under. */
  name: z.string().optional(),
  page: z.number().optional(),
  columns: z.array(z.string()),
  /** Totals included. */
  rows: z.number(),
});
export type TableInfo = z.infer<typeof TableInfo>;

const WithQuery = InLibrary.extend({ query: TableQuery });

export const tableCalls = {
  "tables.list": call({
    summary: "List the tables that can be computed from",
    route: "POST /v1/tables",
    access: "read",
    input: InLibrary.extend({
      filter: Filter.optional(),
      offset: z.number().int().min(0).default(0),
      limit: z.number().int().min(1).max(1000).default(100),
    }),
    output: z.object({ tables: z.array(TableInfo), total: z.number() }),
  }),
  "tables.describe": call({
    summary: "Give a table's columns, with their types and commonest values",
    route: "POST /v1/tables/describe",
    access: "read",
    input: InLibrary.extend({ tables: TableRefs }),
    output: TableProfile,
  }),
  "tables.query": call({
    summary: "Filter, group and add up a table's rows",
    route: "POST /v1/tables/query",
    access: "read",
    input: WithQuery,
    output: Computation,
  }),
  "tables.matches": call({
    summary: "Say where in one of its files a query's rows stand",
    route: "POST /v1/tables/matches",
    access: "read",
    input: WithQuery.extend({ path: FilePath }),
    output: z.object({
      /** Each is a run of rows. They hold the first `marked` of `total` rows. */
      stretches: z.array(
        z.object({ start: z.number(), end: z.number(), block: z.number(), page: z.number().optional() }),
      ),
      marked: z.number(),
      total: z.number(),
    }),
  }),
  "tables.export": call({
    summary: "Write a query's whole result as a spreadsheet",
    route: "POST /v1/tables/export",
    access: "read",
    input: WithQuery.extend({
      format: z.enum(["csv", "xlsx"]),
      /** The result that the user has seen. If the query now gives another, nothing is written. */
      shown: Computation.pick({ value: true, rows: true, rowCount: true, caveats: true }).optional(),
    }),
    output: z.object({ fileName: z.string(), base64: z.string() }),
  }),
};
