import { z } from "zod";
import { CELL_TYPES, type CellType, GRID_LIMITS } from "../grid-columns.ts";
import { Filter } from "./search.ts";

/** A question that is put to each file. */
export const Column = z.object({
  name: z.string().trim().min(1).max(GRID_LIMITS.columnNameLength),
  question: z.string().trim().min(1).max(GRID_LIMITS.questionLength),
  /** Without one, it follows from the question: "when" asks for a date. */
  type: z.enum(Object.keys(CELL_TYPES) as CellType[]).optional(),
  /** For the type `choice`. */
  choices: z.array(z.string().trim().min(1).max(GRID_LIMITS.choiceLength)).max(GRID_LIMITS.choices).optional(),
});
export type Column = z.infer<typeof Column>;

export function listOfColumns<Each extends z.ZodType<Column>>(column: Each): z.ZodArray<Each> {
  return z
    .array(column)
    .min(1)
    .max(GRID_LIMITS.columns)
    .refine(
      (columns) => columns.every(({ type, choices = [] }) => type !== "choice" || choices.length > 1),
      "A column that is one of a list needs at least two choices",
    )
    .refine(
      (columns) => new Set(columns.map(({ name }) => name.toLowerCase())).size === columns.length,
      "Two columns have the same name. Rename one",
    );
}

/** All that makes a grid. */
export const GridPlan = z.object({
  name: z.string().trim().min(1).max(GRID_LIMITS.nameLength),
  columns: listOfColumns(Column),
  /** Which files are its rows. Without one, all are. */
  filter: Filter.optional(),
});
export type GridPlan = z.infer<typeof GridPlan>;
