import type { Cell } from "../../../../src-shared/contract/grids.ts";
import { signOf } from "../../text/facts/currencies.ts";
import { datesIn } from "../../text/facts/dates.ts";
import { isoOf } from "../../text/facts/days.ts";
import { factsIn } from "../../text/facts/facts.ts";
import { readWrittenNumber } from "../../text/facts/numbers.ts";
import { type Quantity, sizeOf } from "../../text/facts/quantities.ts";
import { isTimeUnit } from "../../text/facts/units.ts";
import { overlaps, type Range } from "../../text/ranges.ts";
import type { Shape } from "./wanted.ts";

/** A value where it stands in a text. */
export interface WrittenValue extends Range {
  text: string;
  /** Nothing for a name, and for a date that can be read two ways. */
  typed?: number | string;
  /** A currency's sign, "%", or a unit of time. */
  unit?: string;
}

/** In characters: "about", "per month". */
const WORDS_AROUND_A_VALUE = 20;

function daysIn(text: string): WrittenValue[] {
  return datesIn(text).map(({ start, end, day, otherDay }) => ({
    start,
    end,
    text: text.slice(start, end),
    typed: otherDay ? undefined : isoOf(day),
  }));
}

export function outside(values: readonly WrittenValue[], others: readonly Range[]): WrittenValue[] {
  return values.filter((value) => !others.some((other) => overlaps(value, other)));
}

/** Without the numbers of codes such as "INV-17" and "12/345". */
function quantitiesOf(text: string): Quantity[] {
  return factsIn(text).quantities.filter(
    ({ start, unit }) =>
      unit === "money" || !/[\p{L}\p{N}][/-]$|\p{L}\.$/u.test(text.slice(Math.max(0, start - 2), start)),
  );
}

function asValue(text: string, quantity: Quantity): WrittenValue {
  const { start, end, unit, currency } = quantity;
  return {
    start,
    end,
    text: text.slice(start, end),
    typed: sizeOf(quantity),
    unit: currency ? signOf(currency) : unit,
  };
}

function amountsIn(text: string): WrittenValue[] {
  const all = quantitiesOf(text);
  const money = all.filter(({ unit }) => unit === "money");
  // On a bill the currency is often said once, far from the figures.
  const amounts = money.length > 0 ? money : all.filter(({ decimals, unit }) => decimals === 2 && !unit);
  return amounts.map((each) => asValue(text, each));
}

function numbersIn(text: string): WrittenValue[] {
  return quantitiesOf(text).map((each) => asValue(text, each));
}

function periodsIn(text: string): WrittenValue[] {
  return numbersIn(text).filter(({ unit }) => isTimeUnit(unit));
}

const FINDERS: Partial<Record<Shape, (text: string) => WrittenValue[]>> = {
  date: daysIn,
  amount: amountsIn,
  number: numbersIn,
  period: periodsIn,
};

export function isFigure(shape: Shape): boolean {
  return shape in FINDERS;
}

/** The values of one shape in a text, in order. None for a shape that can't be told by its looks. */
export function valuesIn(text: string, shape: Shape): WrittenValue[] {
  // Blanks for breaks keep every offset.
  return FINDERS[shape]?.(text.replace(/[\n\r\t]/g, " ")) ?? [];
}

/** The dates of a text where a date is wanted, and else its numbers of any kind. */
export function figuresFor(shape: Shape, text: string): WrittenValue[] {
  return isFigure(shape) ? valuesIn(text, shape === "date" ? shape : "number") : [];
}

/** A value that stands alone, as a number or a day. A sentence that merely holds one is neither. */
export function typedOf(value: string, shape: Shape): Pick<Cell, "typed" | "unit"> {
  const [only, another] = figuresFor(shape, value);
  if (only?.typed === undefined || another || value.length - only.text.length > WORDS_AROUND_A_VALUE) return {};
  // Only where a figure stands alone is "50.00-" or "50.00 DR" surely negative.
  const isNegative = typeof only.typed === "number" && (readWrittenNumber(value)?.factor ?? 1) < 0;
  return { typed: isNegative ? -Math.abs(Number(only.typed)) : only.typed, unit: only.unit };
}

/** A cell as today's reader has its figure. An earlier one may have stopped short: at the "$3" of "$3M". */
export function withFigureReadAgain(cell: Cell, shape: Shape): Cell {
  if (!cell.found || !isFigure(shape)) return cell;
  const { typed: _typed, unit: _unit, ...rest } = cell;
  const holders = cell.citations
    .flatMap(({ quote }) => figuresFor(shape, quote))
    .filter(({ text }) => text.startsWith(cell.value) && !/^[.,]?\d/.test(text.slice(cell.value.length)));
  const [whole] = holders;
  const isCut = whole && holders.every(({ typed }) => typed !== typedOf(cell.value, shape).typed);
  const value = isCut ? whole.text : cell.value;
  return { ...rest, value, ...typedOf(value, shape) };
}
