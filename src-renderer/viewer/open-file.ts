import type { RefObject } from "react";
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

/** A place to scroll to: the current mark, or else the start of a block. */
export interface Goal extends Pick<Spot, "block" | "page"> {
  isMarked?: boolean;
}

/** What both ways of showing a document are given. */
export interface Shown {
  file: OpenFile;
  marks: Mark[];
  goal?: Goal;
  scroller: RefObject<HTMLElement | null>;
}

export interface Listening {
  /** The block that the player is at. */
  spoken: number;
  playFrom(block: number): void;
}
