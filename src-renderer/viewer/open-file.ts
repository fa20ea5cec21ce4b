import type { OutputOf } from "../../src-shared/contract/index.ts";
import type { Mark } from "../ui/Marked.tsx";

export type OpenFile = OutputOf<"documents.open"> & { library?: string; path: string };

/** A stretch of the document's text, with what it takes to scroll there. */
export interface Spot {
  start: number;
  end: number;
  block: number;
  page?: number;
}

/** What both ways of showing a document are given. */
export interface Shown {
  file: OpenFile;
  marks: Mark[];
  /** Brought into sight whenever it changes. It is the mark whose kind is `current`. */
  target?: Spot;
}
