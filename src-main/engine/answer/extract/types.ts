import type { Cell } from "../../../../src-shared/contract/grids.ts";
import type { Excerpt } from "../excerpt.ts";

/** What a file says to a column's question. */
export interface Answered extends Pick<Cell, "value" | "by" | "warning" | "emotion" | "reason"> {
  quotes: Excerpt[];
}
