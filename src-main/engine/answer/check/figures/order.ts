import type { SourceSentence } from "../source-index.ts";
import type { Figure } from "./figure.ts";
import { FALLS, RISES } from "./operations.ts";

/** A figure, with what places it in time. */
export interface Placed extends Figure {
  /** The sentences that state it, or that it was worked out from. */
  from: readonly SourceSentence[];
  years: readonly number[];
  /** From 1, where its label names one month. */
  month?: number;
}

/** 1 where some words speak only of a rise, and -1 only of a fall. */
export function directionOf(keys: readonly string[]): number {
  const [rises, falls] = [RISES, FALLS].map((cues) => keys.some((key) => cues.has(key)));
  return Number(rises) - Number(falls);
}

function byYears(a: Placed, b: Placed): number {
  return a.years.length === 1 && b.years.length === 1 ? (a.years[0] ?? 0) - (b.years[0] ?? 0) : 0;
}

function standTogether(a: Placed, b: Placed): boolean {
  return a.from.length === 1 && a.from[0] === b.from[0];
}

/** Below 0 where the first figure is the earlier one beyond doubt, above 0 where the second is, and else 0. */
export function sureOrder(a: Placed, b: Placed): number {
  const areEnds = standTogether(a, b) && a.role && b.role && a.role !== b.role;
  return byYears(a, b) || (areEnds ? (a.role === "from" ? -1 : 1) : 0);
}

/** As `sureOrder`, on weaker signs too. None depends on what a claim says of the two. */
export function likelyOrder(a: Placed, b: Placed): number {
  const byMonth = a.month && b.month ? a.month - b.month : 0;
  const earliness = ({ role, years }: Placed): number => 2 * Number(role === "from") + Number(years.length === 1);
  // A text leaves the present undated: "$250,000, against $200,000 in 2024".
  return sureOrder(a, b) || byMonth || (standTogether(a, b) ? earliness(b) - earliness(a) : 0);
}
