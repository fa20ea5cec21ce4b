import { hasYear } from "../../../text/facts/dates.ts";
import { daysBetween } from "../../../text/facts/days.ts";
import { contradiction, type Fault, noSource } from "../fault.ts";
import { candidatesFor, modifiedFor, spansFor, totalsFor } from "./candidates.ts";
import { type Case, own, sentencesOf, settle } from "./case.ts";
import { multipleFor } from "./counts.ts";
import {
  beyondChance,
  cuedOperations,
  type Derivation,
  gives,
  goesAgainst,
  nearestTo,
  type Operand,
} from "./derive.ts";
import { type Figure, isDay, restates } from "./figure.ts";
import { asOperand, belongingOf, holdersOf, isNamed, operandsFor } from "./operands.ts";
import { takesMany } from "./operations.ts";
import { sureOrder } from "./order.ts";
import type { Relation } from "./relations.ts";
import { show } from "./show.ts";
import { statementsNear } from "./statements.ts";
import { isSourced } from "./unsourced.ts";
import type { Working } from "./working.ts";

/** Counts, and the factors between units. */
const CONSTANTS = new Set([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 24, 52, 60, 100, 360, 365, 1000, 1e6]);
/** A figure that is further than this factor from a calculation was not meant to be that one. */
const SAME_ORDER = 3;
/** Nor was a day that is further than this from one. */
const SAME_SEASON = 400;
const LEAST_FIT_TO_CORRECT = 0.75;

function search(figure: Figure, claim: Case, isStated: boolean): { found?: Derivation; isGuess?: boolean } {
  const { shown, listed, earlier, sourced, isCued } = candidatesFor(figure, claim);
  if (isStated && !isCued) return {};
  const inSight =
    shown.find((each) => gives(figure, each) && !(isStated && takesMany(each.operation))) ??
    (isStated ? undefined : listed.find((each) => gives(figure, each)));
  if (inSight) return { found: inSight };
  const mayBeSourced = !isStated || claim.settled.every((each) => isDay(each) || each.start === figure.start);
  const found =
    (isStated ? undefined : beyondChance(figure, earlier, true)) ??
    (mayBeSourced ? beyondChance(figure, sourced, isCued) : undefined);
  if (found || isStated) return { found, isGuess: !isCued };
  const { announced, implied, counted } = modifiedFor(figure, claim);
  const modified = beyondChance(figure, announced, true) ?? beyondChance(figure, spansFor(figure, claim), true);
  const exact = modified ?? multipleFor(figure, claim);
  if (exact) return { found: exact };
  const total = beyondChance(figure, totalsFor(figure, claim), isCued);
  return total
    ? { found: total, isGuess: !isCued }
    : { found: beyondChance(figure, implied, true) ?? beyondChance(figure, counted, true), isGuess: true };
}

/** Works a figure out, and notes how. One that is stated somewhere is worked out only as its sentence announces. */
export function derive(figure: Figure, claim: Case, isStated = false): boolean {
  const { found, isGuess } = search(figure, claim, isStated);
  if (!found) return false;
  const calculation = `${found.shown} = ${show(nearestTo(figure, found), figure)}`;
  const { report } = claim;
  const [now, before] = found.operands;
  if (now && before && sureOrder(now, before) > 0 && goesAgainst(found, figure, claim.direction))
    report.fault ??= contradiction(
      `It is a ${found.value < 0 ? "fall" : "rise"}: ${calculation}.`,
      ...sentencesOf(found.operands),
    );
  report.calculations.push(calculation);
  if (takesMany(found.operation)) claim.counts.add(found.operands.length);
  const isOwnFraction = ({ unit, from, start, end }: Operand): boolean =>
    unit === "fraction" && from.length === 0 && !claim.asked.some((each) => each.start === start && each.end === end);
  report.explained.push(...found.operands.filter(isOwnFraction).map(({ start, end }) => ({ start, end })));
  report.isGuess ||= isGuess;
  const isCell = found.operands.some((each) => each.isCell);
  settle({ ...own(figure, sentencesOf(found.operands)), isCell, isTotal: found.operation === "sum" }, claim, true);
  return true;
}

/** Below 1 for a calculation that may have been meant. */
function distanceOf(figure: Figure, outcome: Pick<Derivation, "value" | "scale">): number {
  if (!isDay(figure))
    return Math.abs(Math.log(Math.abs(nearestTo(figure, outcome) / figure.value))) / Math.log(SAME_ORDER);
  const [from = 0, to = 0] = [figure.value, outcome.value].map((day) =>
    hasYear(figure.value) && hasYear(outcome.value) ? day : 2001_00_00 + (day % 10_000),
  );
  return Math.abs(daysBetween(from, to)) / SAME_SEASON;
}

function isNot(meant: Pick<Derivation, "shown" | "value" | "scale">, figure: Figure): string {
  return `${meant.shown} is ${show(nearestTo(figure, meant), figure)}, not ${show(figure.value, figure)}.`;
}

/** Gives the right value, where it is plain which calculation was meant. */
export function correct(figure: Figure, claim: Case): Fault | undefined {
  const { shown, listed, sourced, isCued } = candidatesFor(figure, claim);
  const cued: string[] = cuedOperations(figure, claim.words);
  const size = Math.max(...shown.map(({ operands }) => operands.length));
  const top = sourced[0]?.fit ?? 0;
  const likeliest =
    shown.length > 0
      ? shown.filter(
          ({ operands, operation }) =>
            operands.length === size && (!isCued || [...cued, "modified"].includes(operation)),
        )
      : cued.includes("sum") && listed.length > 0
        ? listed.slice(0, 1)
        : sourced.filter(({ fit }) => isCued && fit === top && top >= LEAST_FIT_TO_CORRECT);
  const [meant, ...others] = likeliest
    .filter((each) => distanceOf(figure, each) < 1)
    .sort((a, b) => distanceOf(figure, a) - distanceOf(figure, b));
  if (!meant || others.some(({ operands }) => operands.some((each) => !meant.operands.includes(each))))
    return undefined;
  // The bare numbers of a text count all sorts of things.
  const isBare = ({ unit, scale, isCell, series }: Operand): boolean =>
    !unit && !scale && !isCell && series[0] !== "shown";
  if (meant.operands.some(isBare)) return undefined;
  if (!isCued && meant.operation !== "sum" && meant.operation !== "modified") return undefined;
  return contradiction(isNot(meant, figure), ...sentencesOf(meant.operands));
}

/** A source that says all the same is taken at its word: it may know of a rounding or an exchange rate. */
export function checkRelation(
  { result, operands, outcomes, holds, direction }: Relation,
  claim: Case,
): Fault | undefined {
  const [first] = outcomes;
  const isReversed = first !== undefined && first.value * (direction ?? 0) < 0;
  if (holds && !isReversed) return undefined;
  const [ofResult = [], ...ofOperands] = [result, ...operands.filter(({ unit }) => unit !== "fraction")].map((figure) =>
    statementsNear(figure, claim.index).flatMap((each) => (restates(figure, each) ? each.sentence : [])),
  );
  const isEquation = operands.some(({ unit }) => unit === "fraction");
  if (!isEquation && ofResult.some((sentence) => ofOperands.every((holders) => holders.includes(sentence))))
    return undefined;
  const [meant] = outcomes.toSorted((a, b) => distanceOf(result, a) - distanceOf(result, b));
  const against = new Set(
    ofOperands.flatMap((holders) => holders.find((each) => claim.nearest.includes(each)) ?? holders.slice(0, 1)),
  );
  if (holds && first)
    return contradiction(
      `It is a ${first.value < 0 ? "fall" : "rise"}: ${first.shown} = ${show(nearestTo(result, first), result)}.`,
      ...against,
    );
  return meant && contradiction(isNot(meant, result), ...against);
}

export function checkWorking({ shown, operands, values, result, ...range }: Working, claim: Case): Fault | undefined {
  const { index, topic } = claim;
  const from: Operand[] = [];
  for (const operand of operands) {
    const [holder] = holdersOf(operand, topic, claim.nearby, index);
    const known = [...claim.settled, ...claim.earlier.flat(), ...claim.asked].find((each) => restates(operand, each));
    const stated = holder && asOperand(holder, topic, index);
    const isConstant = CONSTANTS.has(Math.abs(operand.value)) && !operand.unit;
    if (stated && (!isConstant || (isNamed(stated) && operand !== operands.at(-1)))) from.push(stated);
    else if (known && !isConstant) from.push(known);
    else if (!isConstant && !isSourced(operand, index) && !derive(operand, claim))
      return noSource(`“${operand.shown}” is not in the sources.`);
  }
  const outcomes = values.flatMap((each) => (result.unit === "%" ? [{ value: each.value * 100 }, each] : [each]));
  const error = (outcome: Working["values"][number]): number => distanceOf(result, outcome) || 0;
  const meant = outcomes.find((each) => gives(result, each)) ?? outcomes.toSorted((a, b) => error(a) - error(b))[0];
  const value = nearestTo(result, meant ?? { value: 0 });
  if (!meant || !gives(result, meant) || (result.value < 0 && value > 0))
    return contradiction(isNot({ shown, value: 0, ...meant }, result), ...sentencesOf(from));
  const named = operandsFor(topic, claim.nearby, index).filter((each) => each.unsaid === 0 && belongingOf(each) >= 2);
  const isOwn = (each: Operand): boolean => isNamed(each) || each.series[0] === "shown";
  if (named.length > 1 && from.length > 0 && !from.some(isOwn) && /[-−–]/.test(shown))
    return contradiction(
      "Its working takes the figures of something else.",
      ...sentencesOf([...named.slice(0, 1), ...from]),
    );
  claim.report.calculations.push(`${shown} = ${show(value, result)}`);
  claim.report.explained.push(range);
  claim.counts.add(from.length);
  settle({ ...own(result, sentencesOf(from)), isCell: from.some((each) => each.isCell) }, claim, false);
  return undefined;
}
