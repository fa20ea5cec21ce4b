import type { Filter } from "../../../src-shared/contract/search.ts";
import type { IndexedFile, Library } from "../library/types.ts";
import type { Candidate } from "./candidate.ts";
import { contentsOf } from "./contents-passing.ts";
import { applyOperators } from "./exact.ts";
import type { Plan, Scope } from "./scopes.ts";

export interface Gathered {
  /** Best first. */
  candidates: Candidate[];
  /** The file to show for each of their contents. */
  files: Map<number, IndexedFile>;
}

export interface Gathering {
  library: Library;
  filter?: Filter;
  limit: number;
  retrieveIn(scope: Scope): Promise<Candidate[]>;
}

/** Each passage once, with its best score. */
function merge(lists: readonly Candidate[][]): Candidate[] {
  const best = new Map<number, Candidate>();
  for (const candidate of lists.flat().sort((a, b) => b.score - a.score)) {
    if (!best.has(candidate.passage.id)) best.set(candidate.passage.id, candidate);
  }
  return [...best.values()];
}

/** Of copies, the one that the query names, or else the first by path. */
function filesToShow(files: readonly IndexedFile[], preferred: readonly IndexedFile[]): Gathered["files"] {
  const rank = (file: IndexedFile): number =>
    preferred.findIndex(({ path }) => path === file.path) + 1 || preferred.length + 1;
  const worstFirst = files.toSorted((a, b) => rank(a) - rank(b)).reverse();
  return new Map(worstFirst.map((file) => [file.content, file]));
}

/** The candidates of all scopes that may be shown. */
export async function gather(
  { scopes, focus, preferred }: Plan,
  { library, filter, limit, retrieveIn }: Gathering,
): Promise<Gathered> {
  async function searchIn(scopes: readonly Scope[]): Promise<Gathered & { hidden: number }> {
    const found = merge(await Promise.all(scopes.map(retrieveIn)));
    const files = filesToShow(library.filesWith(contentsOf(found.map(({ passage }) => passage)), filter), preferred);
    const shown = found.filter(({ passage }) => files.has(passage.content));
    return { candidates: applyOperators(shown, focus), files, hidden: found.length - shown.length };
  }

  const first = await searchIn(scopes);
  if (first.hidden === 0 || first.candidates.length >= limit) return first;
  // Files that fail the filter, or that have gone and are not swept from the index yet, crowded the others out.
  const contents = contentsOf(library.files(filter));
  return searchIn(scopes.map((scope) => ({ ...scope, contents: scope.contents ?? contents })));
}
