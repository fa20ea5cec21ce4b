import { sum } from "../../../support/lists.ts";
import { mayBeOneCurrency } from "../../../text/facts/currencies.ts";
import { daysBetween } from "../../../text/facts/days.ts";
import { DAYS_IN, isTimeUnit, type TimeUnit } from "../../../text/facts/units.ts";
import { stem } from "../../../text/stems.ts";
import { fold } from "../../../text/words.ts";
import { areAlike, areOneKind, type Figure, isDay } from "./figure.ts";
import { asWritten } from "./show.ts";

export type Operation = "sum" | "mean" | "difference" | "ratio" | "share" | "change" | "interval" | "product";

/** What an operation gives, and how it is written out. */
export interface Outcome {
  value: number;
  /** 1 for a pure number. Nothing, where the operands leave it unsaid. */
  scale?: number;
  shown: string;
}

function keys(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/).map((word) => stem(fold(word))));
}

export const RISES = keys("increase rise rose risen grow grew grown growth gain up higher climb jump");
export const FALLS = keys("decrease fall fell fallen drop decline down lower shrink shrank reduction reduce");
const COMPARES = keys(`change difference differ variance gap more less fewer exceed remain remaining left net extra save
  differenz unterschied diferencia différence differenza ${[...RISES, ...FALLS].join(" ")}`);

/** The words that announce each operation. */
export const CUES: Record<Operation, ReadonlySet<string>> = {
  mean: keys("average mean durchschnitt durchschnittlich promedio moyenne media"),
  difference: COMPARES,
  change: COMPARES,
  ratio: keys("ratio times per multiple verhältnis"),
  share: keys("share proportion percentage margin fraction portion rate constitute represent account anteil part"),
  sum: keys("total sum combined together altogether plus overall both add insgesamt zusammen summe suma somme totale"),
  product: keys("times each per annual yearly"),
  interval: keys("between later earlier after before until last apart took"),
};

/** The operations that can give a figure of this unit. */
export function operationsFor({ unit }: Figure): Operation[] {
  if (unit === "%") return ["change", "share", "mean", "difference", "sum"];
  return ["mean", "difference", "ratio", "sum", "product", ...(isTimeUnit(unit) ? (["interval"] as const) : [])];
}

export function takesMany(operation: string): boolean {
  return operation === "sum" || operation === "mean";
}

function interval(to: Figure, from: Figure, unit: TimeUnit): Outcome | undefined {
  const year = Math.floor(Math.max(to.value, from.value) / 10_000) || 2001;
  const [end = 0, start = 0] = [to, from].map(({ value }) => (value < 10_000 ? value + year * 10_000 : value));
  const days = daysBetween(start, end);
  if (days <= 0 || (unit !== "month" && unit !== "year" && (start % 100 === 0 || end % 100 === 0))) return undefined;
  return { value: days / DAYS_IN[unit], scale: 1, shown: `${from.shown} to ${to.shown}` };
}

/** Whether an operand is of the kind that a result is. Either may leave its unit unsaid, but for a count in prose. */
export function fitsResult(operand: Figure, result: Figure): boolean {
  if (!mayBeOneCurrency(operand.currency, result.currency)) return false;
  if (operand.unit || !result.unit) return !result.unit || operand.unit === result.unit;
  return result.unit !== "%" && Boolean(operand.isCell || operand.scale);
}

/** Of two operands, the second is the earlier one, or the whole. Nothing, where their units rule the operation out. */
export function apply(operation: Operation, operands: readonly Figure[], result: Figure): Outcome | undefined {
  const [first, second] = operands;
  if (!first || !second || operands.some((each) => isDay(each) !== (operation === "interval"))) return undefined;
  if (operation === "interval") return isTimeUnit(result.unit) ? interval(first, second, result.unit) : undefined;
  const scale = operands.find((each) => each.scale)?.scale;
  const values = operands.map((each) => (each.value * (each.scale ?? scale ?? 1)) / (scale ?? 1));
  const [[a = 0, b = 0], [shownA, shownB]] = [values, operands.map(asWritten)];
  if (operation === "product") {
    const fits = first.unit !== "%" && second.unit !== "money" && second.unit !== "%" && !second.scale;
    return fits && areAlike(first, result) && fitsResult(first, result)
      ? { value: first.value * second.value, scale, shown: `${shownA} × ${second.shown}` }
      : undefined;
  }
  const named = operands.find(({ currency }) => currency) ?? operands.find(({ unit }) => unit) ?? first;
  if (!operands.every((each) => areOneKind(each, named))) return undefined;
  const added = operands.map(asWritten).join(" + ");
  const total = sum(values, (value) => value);
  if (operation === "share" || operation === "change" || operation === "ratio") {
    if (b === 0 || (operation === "ratio" ? result.scale || result.unit : first.unit === "%" && operation === "share"))
      return undefined;
    if (operation === "change")
      return { value: ((a - b) / b) * 100, scale: 1, shown: `(${shownA} − ${shownB}) ÷ ${shownB}` };
    return { value: (a / b) * (operation === "share" ? 100 : 1), scale: 1, shown: `${shownA} ÷ ${shownB}` };
  }
  if (!fitsResult(named, result)) return undefined;
  if (operation === "sum") return { value: total, scale, shown: added };
  if (operation === "mean") return { value: total / values.length, scale, shown: `(${added}) ÷ ${values.length}` };
  return { value: a - b, scale, shown: `${shownA} − ${shownB}` };
}
