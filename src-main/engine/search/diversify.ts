import { terms } from "../text/terms.ts";
import type { Candidate } from "./candidate.ts";
import { WEIGHTS } from "./weights.ts";

/** Passages on one subject share up to this much of their terms without repeating each other. */
const NATURAL_OVERLAP = 0.5;

/** Spaces are enough to tell a repeat, but for scripts that have none. */
function wordsOf({ passage: { text } }: Candidate): Set<string> {
  const spaced = text.toLowerCase().split(/[\s.,]+/);
  return new Set(spaced.length > text.length / 15 ? spaced : terms(text));
}

function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const term of a) if (b.has(term)) shared++;
  return shared / Math.max(1, a.size + b.size - shared);
}

/** Maximal marginal relevance: each pick lowers the passages that repeat it or share its page. */
export function diversify(candidates: readonly Candidate[], count: number): Candidate[] {
  const waiting = candidates
    .slice(0, count * 2)
    .map((candidate) => ({ candidate, terms: wordsOf(candidate), score: candidate.score }));
  const picked: Candidate[] = [];
  while (picked.length < count && waiting.length > 0) {
    const next = waiting.reduce((best, each) => (each.score > best.score ? each : best));
    waiting.splice(waiting.indexOf(next), 1);
    picked.push({ ...next.candidate, score: next.score });
    const { content, page } = next.candidate.passage;
    for (const other of waiting) {
      const { passage, score } = other.candidate;
      const repeats = Math.max(0, overlap(next.terms, other.terms) - NATURAL_OVERLAP) / (1 - NATURAL_OVERLAP);
      const sharesPage = page !== undefined && passage.page === page && passage.content === content;
      other.score = Math.min(
        other.score,
        score * (1 - WEIGHTS.repetition * repeats - (sharesPage ? WEIGHTS.samePage : 0)),
      );
    }
  }
  return picked;
}
