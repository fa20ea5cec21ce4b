import { DAYS_IN, isTimeUnit } from "../../../text/facts/units.ts";
import type { Range } from "../../../text/ranges.ts";
import type { SourceIndex, SourceSentence } from "../source-index.ts";
import { tokenize } from "../tokens.ts";
import { areAlike, type Figure, figuresIn, isDay, restates } from "./figure.ts";
import { statementsNear } from "./statements.ts";

/** A figure where it stands in a claim. The range of a duration leaves its unit out. */
export interface Compared extends Range {
  shown: string;
  /** With its scale and sign. A duration's is in days, and a day's is `20250304`. */
  value: number;
  /** The sentences that state it. */
  sentences: SourceSentence[];
}

/** Two figures of a claim that can be set against each other, in the claim's order. */
export interface Comparison {
  first: Compared;
  second: Compared;
  kind: "money" | "percentage" | "duration" | "date" | "number";
  /** The later, of two dates. Nothing where they are equal. */
  greater?: "first" | "second";
}

function kindOf({ unit }: Figure): Comparison["kind"] {
  if (unit === "money" || unit === "date") return unit;
  return unit === "%" ? "percentage" : isTimeUnit(unit) ? "duration" : "number";
}

function areComparable(a: Figure, b: Figure): boolean {
  return kindOf(a) === kindOf(b) && areAlike(a, b) && (!isDay(a) || a.value > 10_000 === b.value > 10_000);
}

/**
 * For each kind of which a claim has just two figures that its sources state, which is the greater. Whether its words
 * say the same is for a model to judge.
 */
export function comparisonsIn(claim: string, index: SourceIndex): Comparison[] {
  const figures = figuresIn(claim, tokenize(claim));
  const stated = figures.flatMap((figure) => {
    if (!figures.some((other) => other !== figure && areComparable(figure, other))) return [];
    const holders = statementsNear(figure, index).filter((each) => restates(figure, each));
    return holders.length > 0 ? { ...figure, sentences: [...new Set(holders.map(({ sentence }) => sentence))] } : [];
  });
  return stated.flatMap((one) => {
    const [own, other, third] = stated.filter((each) => areComparable(one, each));
    if (own !== one || !other || third) return [];
    const compared = ({ start, end, shown, value, scale, unit, sentences }: typeof one): Compared => {
      // In "from 3 to 5 million", one scale is for both.
      const factor = isTimeUnit(unit)
        ? DAYS_IN[unit]
        : (scale ?? (Math.abs(value) < 1000 && other.start - one.end <= 5 ? (other.scale ?? 1) : 1));
      return { start, end, shown, value: Number((value * factor).toPrecision(15)), sentences };
    };
    const [first, second] = [compared(one), compared(other)];
    const greater = first.value === second.value ? undefined : first.value > second.value ? "first" : "second";
    return { first, second, kind: kindOf(one), greater };
  });
}
