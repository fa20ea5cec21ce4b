import type { Piece } from "./pieces.ts";

export interface BlockPiece extends Piece {
  /** The index of its block. */
  block: number;
  /** How good a place its start is for a passage to begin. It follows from the text there, not from its position. */
  rank: number;
}

/** A paragraph of up to this many passages is divided evenly. */
const EVEN_PASSAGES = 4;
const SMALLEST_SHARE = 0.3;

/** A number from 0 to 1 that follows from the first characters at a place. */
export function fingerprint(text: string, start: number, end: number): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < Math.min(end, start + 48); at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
}

/**
 * Divides a run of pieces at its best-ranked place, again and again, until each part fits.
 * Filling passages from the top instead would let one edit move every boundary after it.
 */
export function groupPieces(pieces: readonly BlockPiece[], maxTokens: number): BlockPiece[][] {
  const totals = [0];
  const tokens = (from: number, to: number): number => (totals[to] ?? 0) - (totals[from] ?? 0);
  for (const piece of pieces) totals.push((totals.at(-1) ?? 0) + piece.tokens);

  function bestCut(from: number, to: number): number {
    const total = tokens(from, to);
    const parts = Math.ceil(total / (maxTokens * 0.95));
    const even = parts <= EVEN_PASSAGES && pieces[from + 1]?.block === pieces[to - 1]?.block;
    const aim = even ? (total * Math.floor(parts / 2)) / parts : total / 2;
    let [best, bestMerit] = [from + 1, Number.NEGATIVE_INFINITY];
    for (let cut = from + 1; cut < to; cut++) {
      const distance = Math.abs(tokens(from, cut) - aim) / total;
      const leavesScrap = Math.min(tokens(from, cut), tokens(cut, to)) < maxTokens * SMALLEST_SHARE;
      const merit = even || leavesScrap ? -distance : 1 + (pieces[cut]?.rank ?? 0) - distance * 1e-9;
      if (merit > bestMerit) [best, bestMerit] = [cut, merit];
    }
    return best;
  }

  const groups: BlockPiece[][] = [];
  const waiting: [number, number][] = pieces.length > 0 ? [[0, pieces.length]] : [];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [from, to] = next;
    if (to - from === 1 || tokens(from, to) <= maxTokens) groups.push(pieces.slice(from, to));
    else {
      const cut = bestCut(from, to);
      waiting.push([cut, to], [from, cut]);
    }
  }
  return groups;
}
