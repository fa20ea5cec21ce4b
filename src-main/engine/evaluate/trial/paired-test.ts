import type { Comparison } from "../../../../src-shared/contract/evaluate.ts";
import { pacedMap } from "../../support/paced.ts";
import { seededRandom } from "../../support/seeded.ts";
import { mean, sum } from "../scores/averages.ts";

/** Up to this many differences, every way of flipping their signs is tried. */
const EXACT_UP_TO = 13;
const DRAWS = 2 ** EXACT_UP_TO;
const NEGLIGIBLE = 1e-9;
const SIGNIFICANCE = 0.05;
/** A smaller gain is not worth a change, however sure it is. */
const LEAST_GAIN = 0.01;

/** A one-sided permutation test on the scores that two setups got for the same questions. */
export async function compare(current: readonly number[], winner: readonly number[]): Promise<Comparison> {
  const gains = winner.map((score, at) => score - (current[at] ?? 0)).filter((gain) => Math.abs(gain) > NEGLIGIBLE);
  const exact = gains.length <= EXACT_UP_TO;
  const random = seededRandom("signs");
  // The first draw flips nothing, so that chance is never given as 0.
  const flips = (draw: number, at: number): boolean => (exact ? ((draw >> at) & 1) === 1 : draw > 0 && random() < 0.5);
  const lead = sum(gains) - NEGLIGIBLE;
  const asGood = await pacedMap(Array(exact ? 2 ** gains.length : DRAWS).keys(), (draw) =>
    Number(sum(gains.map((gain, at) => (flips(draw, at) ? -gain : gain))) >= lead),
  );
  const wins = gains.filter((gain) => gain > 0).length;
  return { current: mean(current), winner: mean(winner), wins, losses: gains.length - wins, pValue: mean(asGood) };
}

export function isBetter({ current, winner, pValue }: Comparison): boolean {
  return pValue < SIGNIFICANCE && winner - current >= LEAST_GAIN;
}
