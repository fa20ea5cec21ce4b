import type { MailHeaders, Place } from "../../../../src-shared/document.ts";
import type { Range } from "../../text/ranges.ts";
import type { PackedRows, Row } from "./table-rows.ts";

/** What the engine knows of a passage beside its text. Ranges are in that text, and may reach past its ends. */
export interface Structure {
  rows?: Row[];
  /** The headers of the message that it is part of, or attached to. */
  mail?: MailHeaders;
  /** The line that shows those headers. */
  headerLine?: Range;
}

/** A stretch of a document that is searched as one. It never crosses a page, a sheet, a slide or a message. */
export interface Passage extends Place, Structure {
  /** `text` is exactly the document's text from `start` to `end`. It may end with the space before the next passage. */
  start: number;
  end: number;
  text: string;
  headings: string[];
  columns?: string[];
}

/** A passage with what the two indexes are given for it. Both follow from the content alone, never from the file's path. */
export interface SplitPassage extends Omit<Passage, "rows"> {
  packedRows?: PackedRows;
  /** Fits the embedder's window. Equal texts share a vector. Empty, where there is no meaning to find. */
  embedText: string;
  /** Keyword terms, separated by spaces. */
  terms: string;
}

export type CountTokens = (text: string) => number;

export interface SplitOptions {
  /** The library's chunking, or less where the embedder's window is smaller. */
  maxTokens: number;
  windowTokens: number;
  countTokens: CountTokens;
}
