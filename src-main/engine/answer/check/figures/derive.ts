import { groupBy, sum } from "../../../support/lists.ts";
import { signOf } from "../../../text/facts/currencies.ts";
import { areOneKind, type Figure, inScaleOf, isDay, isSameDay, toleranceOf } from "./figure.ts";
import { modifies, modify, multiply } from "./modifiers.ts";
import { apply, CUES, type Operation, type Outcome, operationsFor, takesMany } from "./operations.ts";
import { type Placed, sureOrder } from "./order.ts";

/** A figure that a calculation may use, with how well it belongs to what the sentence speaks of. */
export interface Operand extends Placed {
  /** What the sentence says of it, each with its weight. */
  said: ReadonlyMap<string, number>;
  /** How much of its label the sentence leaves out. */
  unsaid: number;
  /** The rows, columns and lists that it stands in. Figures that share one may be combined. */
  series: readonly string[];
  /** Set for a total that the sentence does not name. It can only be what a share is taken of. */
  isWhole?: boolean;
  /** Set for a sum that the answer has made. */
  isTotal?: boolean;
  /** For a cell of the sources. */
  column?: number;
}

export interface Derivation extends Outcome {
  operation: Operation | "modified";
  operands: readonly Operand[];
  fit: number;
}

const MOST_IN_SUBSET = 7;
const MOST_IN_PAIRS = 16;
/** How many a date near another one may be. */
const LIKELY_DAYS = 800;
const LIKELY_MONTHS = 24;
/** The chance with which a figure may match one of the calculations that fit its sentence at least as well. */
const MOST_CHANCE = { cued: 0.05, uncued: 0.01 };
/** The best fitting few need no such proof. */
const FRONT_RUNNERS = { cued: 4, uncued: 2 };
const UNCUED: readonly Operation[] = ["sum", "difference", "change", "share", "interval"];

/** A report states a figure more than once. Two equal ones differ in what the sentence says of each. */
function isRepeat(a: Operand, b: Operand): boolean {
  return a.value === b.value && !a.isCell && a.said.size > 0 && [...a.said.keys()].every((key) => b.said.has(key));
}

function fitOf(operands: readonly Operand[]): number {
  const said = new Map<string, number>();
  for (const [key, weight] of operands.flatMap((each) => [...each.said]))
    said.set(key, Math.max(weight, said.get(key) ?? 0));
  return sum([...said.values()], (weight) => weight) - Math.max(...operands.map(({ unsaid }) => unsaid));
}

/** Among many amounts some few add up to almost anything, so a long list counts only as a whole. */
function subsetsOf(operands: readonly Operand[]): Operand[][] {
  const kinds = groupBy(
    operands,
    (operand) => operands.find((other) => other.unit && areOneKind(operand, other))?.start,
  );
  return [...kinds.values()]
    .flatMap((own) =>
      own.length > MOST_IN_SUBSET
        ? [own]
        : Array.from({ length: 2 ** own.length }, (_, bits) => own.filter((_, at) => bits & (1 << at))),
    )
    .filter(({ length }) => length > 2);
}

/** A cell without a unit takes that of its own column, and of no other. */
function areOfOneColumn(operands: readonly Operand[]): boolean {
  const named = operands.filter(({ unit }) => unit);
  return operands.every(
    ({ unit, column, scale }) =>
      unit ||
      scale ||
      column === undefined ||
      named.length === 0 ||
      named.some((each) => (each.column ?? column) === column),
  );
}

function seriesOf(operands: readonly Operand[]): Operand[][] {
  const members = operands.flatMap((operand) =>
    operand.isWhole || isDay(operand)
      ? []
      : // The bare numbers of a text count all sorts of things.
        operand.series.flatMap((name) =>
          name === "prose" && !operand.unit && !operand.scale ? [] : { name, operand },
        ),
  );
  const kindOf = ({ unit, isCell, currency }: Operand): string =>
    isCell ? String(unit === "%") : `${unit} ${currency ? signOf(currency) : ""}`;
  return [...groupBy(members, ({ name, operand }) => `${name} ${kindOf(operand)}`).values()]
    .map((group) => group.map(({ operand }) => operand))
    .filter(({ length }) => length > 2);
}

function derivations(
  figure: Figure,
  operations: readonly Operation[],
  operands: readonly Operand[],
  many: Operand[][],
): Derivation[] {
  const pairs = operands.flatMap((a, at) =>
    operands.flatMap((b, other) =>
      at !== other && a.series.some((name) => b.series.includes(name)) ? [{ a, b, inOrder: at < other }] : [],
    ),
  );
  return operations.flatMap((operation) => {
    const chosen = pairs.filter(({ a, b, inOrder }) => {
      if (a.isWhole || (b.isWhole && operation !== "share")) return false;
      if (isRepeat(a, b) || isRepeat(b, a)) return false;
      if (takesMany(operation)) return inOrder;
      if (operation === "difference")
        return (sureOrder(a, b) || a.value * (a.scale ?? 1) - b.value * (b.scale ?? 1)) >= 0;
      if (operation === "share") return Math.abs(a.value) < Math.abs(b.value) || a.scale !== b.scale;
      return operation !== "change" || sureOrder(a, b) >= 0;
    });
    // "From 40 to 50" names the earlier figure first.
    if (operation === "change") chosen.sort((one, other) => Number(one.inOrder) - Number(other.inOrder));
    return [...chosen.map(({ a, b }) => [a, b]), ...(takesMany(operation) ? many : [])].flatMap((used) => {
      const outcome = (operation === "product" || areOfOneColumn(used)) && apply(operation, used, figure);
      return outcome ? { ...outcome, operation, operands: used, fit: fitOf(used) } : [];
    });
  });
}

/** The outcome in the figure's own scale. */
export function nearestTo(figure: Figure, { value, scale }: Omit<Outcome, "shown">): number {
  if (isDay(figure)) return value;
  const distance = (each: number): number => Math.abs(Math.log(Math.abs(each / figure.value)) || 0);
  return inScaleOf(figure, value, scale).sort((a, b) => distance(a) - distance(b))[0] ?? value;
}

export function gives(figure: Figure, outcome: Omit<Outcome, "shown"> & { operation?: string }): boolean {
  if (isDay(figure)) return isSameDay(figure.value, outcome.value);
  const [value, size] = [Math.abs(nearestTo(figure, outcome)), Math.abs(figure.value)];
  // Both ends of a stay may be counted, and an age is rounded down.
  const isCounted =
    outcome.operation === "interval" && (figure.unit === "day" ? size === value + 1 : size === Math.floor(value));
  return isCounted || Math.abs(value - size) <= toleranceOf(figure);
}

/** Whether a change or difference goes the other way than a claim says. */
export function goesAgainst({ operation, operands, value }: Derivation, figure: Figure, direction: number): boolean {
  const isChange = operation === "change" || operation === "difference";
  return isChange && figure.value > 0 && operands.every((each) => each.value >= 0) && value * direction < 0;
}

/** The operations that a sentence's words announce for a figure, the likeliest first. */
export function cuedOperations(figure: Figure, words: ReadonlySet<string>): Operation[] {
  return operationsFor(figure).filter((operation) => [...CUES[operation]].some((cue) => words.has(cue)));
}

/** From figures that the answer itself gives. They are few, so any operation may be meant. */
export function deriveFromShown(figure: Figure, cued: readonly Operation[], shown: readonly Operand[]): Derivation[] {
  // A small whole number is some sum or difference of almost any others.
  const isSmall = !figure.unit && !figure.scale && figure.decimals === 0 && Math.abs(figure.value) < 20;
  const others = isSmall ? [] : operationsFor(figure).filter((each) => each !== "mean" && !cued.includes(each));
  return derivations(figure, [...cued, ...others], shown.slice(-MOST_IN_PAIRS), subsetsOf(shown));
}

/** The sum of each list, and its mean where that is announced. */
export function deriveFromLists(figure: Figure, cued: readonly Operation[], lists: Operand[][]): Derivation[] {
  return derivations(figure, cued.includes("mean") ? ["mean", "sum"] : ["sum"], [], lists);
}

/** A day from a day and a duration, or an amount from an amount and a rate. The best fitting come first. */
export function deriveByModifiers(
  figure: Figure,
  bases: readonly Operand[],
  modifiers: readonly Operand[],
): Derivation[] {
  return modifiers
    .filter((modifier) => modifies(modifier, figure))
    .flatMap((modifier) =>
      bases.flatMap((base) => {
        const operands = [base, modifier];
        const outcomes = base === modifier || base.isWhole ? [] : modify(base, modifier, figure);
        return outcomes.map(
          (outcome): Derivation => ({ ...outcome, operation: "modified", operands, fit: fitOf(operands) }),
        );
      }),
    )
    .sort((a, b) => b.fit - a.fit);
}

/** From each amount and the counts that go with it. The best fitting come first. */
export function deriveByCounts(
  figure: Figure,
  bases: readonly Operand[],
  countsFor: (base: Operand) => readonly Operand[],
): Derivation[] {
  return bases
    .flatMap((base) =>
      [undefined, ...countsFor(base)].flatMap((count) => {
        const operands = count ? [base, count] : [base];
        return multiply(base, count, figure).map(
          (outcome): Derivation => ({ ...outcome, operation: "product", operands, fit: fitOf(operands) }),
        );
      }),
    )
    .sort((a, b) => b.fit - a.fit);
}

/** From the sources' figures, the best fitting first. */
export function deriveFromSources(figure: Figure, cued: readonly Operation[], pool: readonly Operand[]): Derivation[] {
  const operations = cued.length > 0 ? cued : operationsFor(figure).filter((each) => UNCUED.includes(each));
  // Almost any small number is some length of time, or some count, times another.
  const isLikely = ({ operation, operands }: Derivation): boolean =>
    operation !== "product" || operands.some(({ unit, isCell, scale }) => unit === "money" || isCell || scale);
  return derivations(figure, operations, pool, seriesOf(pool))
    .filter(isLikely)
    .sort((a, b) => b.fit - a.fit);
}

/** The calculation that gives a figure, unless so many fit its sentence as well that one was likely to. */
export function beyondChance(figure: Figure, ranked: readonly Derivation[], isCued: boolean): Derivation | undefined {
  const found = ranked.find((each) => gives(figure, each));
  if (!found) return undefined;
  // The sum of a whole series is no rival to a pair.
  const isRival = ({ fit, operands }: Derivation): boolean =>
    fit >= found.fit && (operands.length <= 2 || found.operands.length > 2);
  const alike = ranked.filter(isRival);
  const rivals = new Set(alike.map(({ value }) => value)).size;
  // An amount and a rate are one choice, though they give a part, a surcharge and a discount.
  const choices = new Set(
    alike.map(({ operation, operands, value }) =>
      operation === "modified" ? operands.map((each) => each.value).join() : value,
    ),
  ).size;
  // Round figures meet by chance far more often than their last digit suggests.
  const digits = Math.abs(figure.value)
    .toFixed(figure.decimals)
    .replace(".", "")
    .replace(/^0+|0+$/g, "");
  const kind = isCued ? "cued" : "uncued";
  const chance = isDay(figure)
    ? rivals / (figure.value % 100 ? LIKELY_DAYS : LIKELY_MONTHS)
    : rivals / 10 ** digits.length;
  return Math.min(rivals, choices) <= FRONT_RUNNERS[kind] || chance <= MOST_CHANCE[kind] ? found : undefined;
}
