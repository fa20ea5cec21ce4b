import type { Document } from "../../../src-shared/document.ts";
import { type Sketch, sketchOf } from "../relations/sketch.ts";
import type { Day } from "../text/facts/days.ts";
import { dateInOpening } from "./document-date.ts";
import { outlineTables, type TableOutline } from "./table-outline.ts";

/** What is known of a document without opening it. */
export interface Outline {
  tables: TableOutline[];
  /** The day that it gives itself, or 0. */
  dated: Day;
  sketch?: Sketch;
}

const OPENING_BLOCKS = 30;

export function outlineOf(document: Document | undefined): Outline {
  if (!document) return { tables: [], dated: 0 };
  // A mailbox has as many dates as messages.
  const opening = document.blocks.some(({ message = 1 }) => message > 1)
    ? []
    : document.blocks.slice(0, OPENING_BLOCKS);
  return { tables: outlineTables(document), dated: dateInOpening(opening) ?? 0, sketch: sketchOf(document) };
}
