import type { IndexedFile } from "../library/types.ts";

/** Files that belong together. */
export interface Family {
  /**
   * - `versions`: one document in several states, with its amendments
   * - `series`: alike, but each counts, as bills do
   * - `thread`: a mail and its replies
   */
  kind: "versions" | "series" | "thread";
  /** At least two, the oldest first. Copies count once. */
  files: IndexedFile[];
  /** The version in force or its last amendment, or the last mail. None in a series, or where nothing tells. */
  current?: IndexedFile;
  /** Versions that were only proposed. */
  drafts: IndexedFile[];
  /** Those of the files that change only a part of the document. */
  amendments?: IndexedFile[];
  /** Where `current` is an amendment: the whole version that still holds in all else. */
  amended?: IndexedFile;
}
