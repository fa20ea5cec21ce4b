import { z } from "zod";
import { GRID_LIMITS } from "../grid-columns.ts";
import { Citation } from "./answer.ts";
import { call, FilePath, InLibrary, Nothing, Progress } from "./call.ts";
import { Column, GridPlan, listOfColumns } from "./columns.ts";
import { Filter } from "./search.ts";

export const Cell = z.object({
  /** `blank`: nothing in the file was found to say it. `waiting`: not read yet. `failed`: it could not be read. */
  state: z.enum(["filled", "blank", "waiting", "failed"]),
  /** Whether the state is `filled`. */
  found: z.boolean(),
  value: z.string(),
  /** The value as a number, or a day as `2025-03-04`. */
  typed: z.union([z.number(), z.string()]).optional(),
  /** Of a number: its currency, `%`, or `year`. */
  unit: z.string().optional(),
  /** For a blank cell: the sentence that comes nearest, if any is near. */
  citations: z.array(Citation),
  /** Who gave the value: the chat model, the file's own words, or the user. */
  by: z.enum(["model", "quotes", "user"]).optional(),
  /** Set once the user has confirmed or corrected it. No later reading changes it. */
  confirmed: z.boolean().optional(),
  /** Why the value may be wrong, or why the cell failed. */
  warning: z.string().optional(),
  /** For a tone: the leading emotion, and the chat model's reason. */
  emotion: z.string().optional(),
  reason: z.string().optional(),
});
export type Cell = z.infer<typeof Cell>;

/** Its cells are in the columns' order. */
export const Row = z.object({ path: z.string(), cells: z.array(Cell) });
export type Row = z.infer<typeof Row>;

export const BriefRow = Row.extend({ cells: z.array(Cell.omit({ citations: true })) });
export type BriefRow = z.infer<typeof BriefRow>;

export const GridColumn = Column.extend({ id: z.number().int() });
export type GridColumn = z.infer<typeof GridColumn>;

export const GridInfo = z.object({
  id: z.number().int(),
  name: z.string(),
  columns: z.array(GridColumn),
  filter: Filter.optional(),
  paused: z.boolean(),
});
export type GridInfo = z.infer<typeof GridInfo>;

export const Grid = GridInfo.extend({
  rows: z.array(BriefRow),
  /** How many more files pass its filter than it has room for. */
  leftOut: z.number(),
  /** The paths of its filter at which the library has nothing. */
  missing: z.array(z.string()).optional(),
  /** How many cells are still to be read. */
  due: z.number(),
  /** How many were read before the chat model in use was chosen, and are not confirmed. */
  outdated: z.number(),
  /** Why it stopped filling. Resuming tries again. */
  failure: z.string().optional(),
});
export type Grid = z.infer<typeof Grid>;

export const ExtractRequest = InLibrary.extend({
  ...GridPlan.omit({ name: true }).shape,
  /** Leaves the chat model out: each cell is the file's best sentence. */
  quotesOnly: z.boolean().optional(),
  /** More files than these are refused before any is read. */
  mostFiles: z.number().int().min(1).max(GRID_LIMITS.rows).optional(),
  /** Also writes the rows as a spreadsheet. */
  export: z.enum(["csv", "xlsx"]).optional(),
  stream: z.boolean().optional(),
});

const Spreadsheet = z.object({ fileName: z.string(), base64: z.string() });
const ById = InLibrary.extend({ id: z.number().int() });
const InRow = ById.extend({ path: FilePath });

export const gridCalls = {
  extract: call({
    summary: "Put the same questions to every file, for a short cited value from each",
    route: "POST /v1/extract",
    access: "read",
    input: ExtractRequest,
    output: z.object({ rows: z.array(Row), spreadsheet: Spreadsheet.optional() }),
    events: z.discriminatedUnion("type", [Row.extend({ type: z.literal("row") }), Progress]),
  }),
  "grids.create": call({
    summary: "Make a grid. Its cells fill in the background, and follow its files",
    route: "POST /v1/grids",
    access: "write",
    input: InLibrary.extend(GridPlan.shape),
    output: GridInfo,
  }),
  "grids.list": call({
    summary: "List grids, newest first",
    route: "GET /v1/grids",
    access: "read",
    input: InLibrary,
    output: z.object({ grids: z.array(GridInfo) }),
  }),
  "grids.get": call({
    summary: "Read a grid's values as they stand, without their quotes",
    route: "POST /v1/grids/get",
    access: "read",
    input: ById,
    output: Grid,
  }),
  "grids.row": call({
    summary: "Read one row of a grid, with its quotes",
    route: "POST /v1/grids/row",
    access: "read",
    input: InRow,
    output: Row,
  }),
  "grids.update": call({
    summary: "Change a grid, or pause or resume its filling",
    route: "POST /v1/grids/update",
    access: "write",
    input: ById.extend({
      name: GridPlan.shape.name.optional(),
      /** All but those in `removeColumns`. One that comes with its `id` and its question keeps what the user confirmed in it. */
      columns: listOfColumns(
        GridColumn.partial({ id: true }).extend({
          /** The question is only reworded, so what was confirmed still answers it. Otherwise that is set aside. */
          keepConfirmed: z.boolean().optional(),
        }),
      ).optional(),
      /** The ids of the columns to delete, with what was confirmed in them. */
      removeColumns: z.array(z.number().int()).max(GRID_LIMITS.columns).optional(),
      filter: Filter.optional(),
      paused: z.boolean().optional(),
      /** Has the chat model in use read the cells that are outdated. */
      readAgain: z.boolean().optional(),
    }),
    output: GridInfo,
  }),
  "grids.confirm": call({
    summary: "Confirm or correct a cell, or take that back",
    route: "POST /v1/grids/confirm",
    access: "write",
    input: InRow.extend({
      column: z.number().int(),
      /** What it should say. An empty one says that the file doesn't, and `null` gives the cell back to Footnote. */
      value: z.string().trim().max(GRID_LIMITS.valueLength).nullable(),
    }),
    output: Nothing,
  }),
  "grids.export": call({
    summary: "Write a grid as a spreadsheet, with each value's page and quote",
    route: "POST /v1/grids/export",
    access: "read",
    input: ById.extend({
      format: z.enum(["csv", "xlsx"]),
      /** Only these rows, in this order. */
      paths: z.array(FilePath).max(GRID_LIMITS.rows).optional(),
    }),
    output: Spreadsheet,
  }),
  "grids.remove": call({
    summary: "Delete a grid",
    route: "POST /v1/grids/remove",
    access: "write",
    input: ById,
    output: Nothing,
  }),
};
