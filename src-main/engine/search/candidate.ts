import type { StoredPassage } from "../library/types.ts";

export interface Candidate {
  passage: StoredPassage;
  score: number;
  scores: { keyword?: number; semantic?: number; rerank?: number };
  /** The path of the version in force, or of an amendment or a reply that covers the same. */
  newer?: string;
  draft?: boolean;
  /** Whether it lacks a phrase that the query quotes. */
  lacksPhrase?: boolean;
}
