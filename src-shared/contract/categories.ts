import { z } from "zod";
import { call, InLibrary } from "./call.ts";
import { TableRefs } from "./tables.ts";

export const CounterpartyInfo = z.object({
  name: z.string(),
  rows: z.number(),
  /** The values that its rows have in the column Kind. */
  kinds: z.array(z.string()),
  category: z.string().optional(),
  /** Who gave the category. */
  by: z.enum(["user", "file", "model"]).optional(),
});
export type CounterpartyInfo = z.infer<typeof CounterpartyInfo>;

/** Without `tables`, all of the library's statements. */
const InStatements = InLibrary.extend({ tables: TableRefs.optional() });

export const categoryCalls = {
  "categories.list": call({
    summary: "List the counterparties of bank statements, with their categories",
    route: "POST /v1/categories",
    access: "read",
    input: InStatements,
    output: z.object({ counterparties: z.array(CounterpartyInfo) }),
  }),
  "categories.set": call({
    summary: "Give a counterparty its category, or with an empty one take that back",
    route: "POST /v1/categories/set",
    access: "write",
    input: InStatements.extend({ counterparty: z.string().min(1).max(2000), category: z.string().trim().max(100) }),
    output: z.object({}),
  }),
};
