import type { Token } from "./tokens.ts";

/** Where two sentences differ, between stretches in which they agree. */
export interface Gap {
  claim: Token[];
  source: Token[];
  /** How many tokens agree without a break just before it, and just after it. */
  before: number;
  after: number;
}

export interface Alignment {
  /** How many of the claim's tokens stand in the source in the same order. */
  matched: number;
  gaps: Gap[];
}

const UNBROKEN_BONUS = 0.01;

function same(a: Token | undefined, b: Token | undefined): boolean {
  return a !== undefined && a.key === b?.key;
}

/** The longest common subsequence. Of several, it takes one with few breaks. */
export function align(claim: readonly Token[], source: readonly Token[]): Alignment {
  const width = source.length + 1;
  const table = new Float64Array((claim.length + 1) * width);
  const best = (i: number, j: number): number => table[i * width + j] ?? 0;
  const paired = (i: number, j: number): number => {
    if (!same(claim[i], source[j])) return -1;
    const neighbours = Number(same(claim[i - 1], source[j - 1])) + Number(same(claim[i + 1], source[j + 1]));
    return best(i + 1, j + 1) + 1 + neighbours * UNBROKEN_BONUS;
  };
  for (let i = claim.length - 1; i >= 0; i--) {
    for (let j = source.length - 1; j >= 0; j--)
      table[i * width + j] = Math.max(paired(i, j), best(i + 1, j), best(i, j + 1));
  }

  const gaps: Gap[] = [];
  let [i, j, matched, run] = [0, 0, 0, 0];
  while (i < claim.length || j < source.length) {
    let gap = gaps.at(-1);
    if (paired(i, j) === best(i, j)) {
      [i, j, matched, run] = [i + 1, j + 1, matched + 1, run + 1];
      if (gap) gap.after = run;
      continue;
    }
    if (!gap || run > 0) {
      gap = { claim: [], source: [], before: run, after: 0 };
      gaps.push(gap);
      run = 0;
    }
    if (j === source.length || (i < claim.length && best(i + 1, j) >= best(i, j + 1)))
      gap.claim.push(...claim.slice(i, ++i));
    else gap.source.push(...source.slice(j, ++j));
  }
  return { matched, gaps };
}
