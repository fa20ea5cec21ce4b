import type { StoredPassage } from "../library/types.ts";

export interface Candidate {
  passage: StoredPassage;
  score: number;
  scores: { keyword?: number; semantic?: number; rerank?: number };
  /** The path of a newer version of its file, or of a reply to it, that says the like. */
  newer?: string;
  /** Whether it lacks a phrase that the query quotes. */
  lacksPhrase?: boolean;
}
