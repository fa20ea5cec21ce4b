import type { Answer } from "../../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../../src-shared/contract/search.ts";

const MOST_UNCITED = 10;

/** The passages that an answer cites, and the first few others of their files. One that cites none keeps the nearest. */
export function usedSources({
  sources,
  sentences,
  closest = [],
  disagreement = [],
}: Pick<Answer, "sources" | "sentences" | "closest" | "disagreement">): SearchResult[] {
  const quoted = sentences.flatMap(({ citations, contradicts = [] }) => [...citations, ...contradicts]);
  const citations = [...quoted, ...closest, ...disagreement];
  const isCited = (passage: SearchResult): boolean =>
    citations.some(({ path, start, end }) => path === passage.path && passage.start <= start && end <= passage.end);
  const files = new Set(citations.map(({ path }) => path));
  const ofUsedFiles = sources.filter(({ path }) => files.size === 0 || files.has(path));
  return ofUsedFiles.filter((passage, at) => at < MOST_UNCITED || isCited(passage));
}
