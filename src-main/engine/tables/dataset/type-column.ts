import type { ColumnType } from "../../../../src-shared/contract/tables.ts";
import { type Day, monthNamed, readWrittenDay, type WrittenDay, wordsOf } from "../../text/facts/days.ts";
import { amountOf, type DecimalMark, decimalsOf, isAmbiguous } from "../../text/facts/digits.ts";
import { markByCurrency, readClock, readWrittenNumber, type WrittenNumber } from "../../text/facts/numbers.ts";
import { unitNamed } from "../../text/facts/units.ts";
import { fold } from "../../text/words.ts";
import { Labels } from "./labels.ts";
import type { Column, RawCell } from "./types.ts";

/** A column's cells, and the source of each. Every file may have its own way to write numbers and dates. */
export interface RawColumn {
  at: number;
  name: string;
  cells: readonly RawCell[];
  sourceOf: readonly number[];
}

/** What the rest of a table suggests, for a column whose own cells leave it open. */
export interface Habits {
  mark?: DecimalMark;
  dayFirst: boolean;
}

type TypedCells = Pick<Column, "format" | "cells"> & Partial<Pick<Column, "mark" | "dayFirst" | "guess">>;

const SAMPLED = 400;
/** Of the cells that are filled in. */
const LEAST_SHARE = 0.6;
const BLANK = /^(?:\p{Sc}? ?[-–—]+ ?\p{Sc}?)?$/u;
/** It stands in for a value that is not there. */
export const PLACEHOLDER: RegExp = /^(?:n\/?a|tb[acd]|unknown|pending|null|none|\?+|#.*)$/i;
/** A postcode, a phone number or an account number: nothing to add up, and its zeros matter. */
const CODE = /^0\d+$|^\+?\d{13,}$/;
export const DATE_NAME: RegExp = /(?:\bdat[aeo]|datum|\bday|tag|fecha)\b/i;
/** A class, a seat or a flat. */
const LETTERED = /^\d{1,3}(\p{L})$/u;
const SHORTEST_SERIES = 5;
const MOST_DECIMALS = 6;

function commonest<Item>(items: Iterable<Item | undefined>): Item | undefined {
  const counts = new Map<Item, number>();
  for (const item of items) if (item !== undefined) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** For each source, what most of its own cells show; failing that, what most of all cells show. */
function decide<Choice>(shown: readonly (Choice | undefined)[], sourceOf: readonly number[]): (Choice | undefined)[] {
  const bySource: (Choice | undefined)[][] = Array.from({ length: (sourceOf.at(-1) ?? 0) + 1 }, () => []);
  for (const [row, choice] of shown.entries()) if (choice !== undefined) bySource[sourceOf[row] ?? 0]?.push(choice);
  const overall = commonest(shown);
  return bySource.map((own) => commonest(own) ?? overall);
}

/** Most columns repeat their values. */
function readEach<Result>(cells: readonly RawCell[], read: (text: string) => Result): Result[] {
  const known = new Map<string, Result>();
  return cells.map(({ shown, stored }) => {
    const text = typeof stored === "string" ? stored : shown;
    if (!known.has(text)) known.set(text, read(text));
    return known.get(text) as Result;
  });
}

function compactDay(text: string): WrittenDay | undefined {
  return readWrittenDay(text.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3"));
}

export function turnsBack(days: readonly (Day | undefined)[]): number {
  const known = days.filter((day) => day !== undefined);
  const falls = known.filter((day, at) => day < (known[at - 1] ?? day)).length;
  return Math.min(falls, known.filter((day, at) => day > (known[at - 1] ?? day)).length);
}

function readDays({ name, cells, sourceOf }: RawColumn, habits: Habits): TypedCells {
  const written = readEach(cells, compactDay);
  const shown = written.map((day) => (day && !(day.dayFirst && day.monthFirst) ? Boolean(day.dayFirst) : undefined));
  const orders = decide(shown, sourceOf);
  const open = written.findIndex((day) => day && day.dayFirst !== day.monthFirst);
  const example = cells[open]?.shown ?? "";
  // Rows are mostly kept in order, so the reading that keeps them so is the likelier.
  const lead = turnsBack(written.map((day) => day?.monthFirst)) - turnsBack(written.map((day) => day?.dayFirst));
  const dayFirst = orders[0] ?? (example.includes(".") || (lead === 0 ? habits.dayFirst : lead > 0));
  const days = written.map(
    (day, row) => ((orders[sourceOf[row] ?? 0] ?? dayFirst) ? day?.dayFirst : day?.monthFirst) ?? null,
  );
  const guess =
    orders[0] === undefined && open >= 0
      ? `${name} does not show whether the day or the month comes first. ${example} was taken for ${wordsOf(days[open] ?? 0)}.`
      : undefined;
  return { format: { type: "date" }, cells: days, dayFirst, guess };
}

function styleOf(written: readonly WrittenNumber[], mark: DecimalMark): ColumnType {
  const isMixed = new Set(written.flatMap(({ currency }) => currency ?? [])).size > 1;
  const [prefix, suffix] = (["prefix", "suffix"] as const).map((side) =>
    isMixed ? undefined : commonest(written.map((each) => each[side] || undefined)),
  );
  const decimals = written.reduce((most, each) => Math.max(most, decimalsOf(each, mark)), 0);
  return {
    type: "number",
    ...(prefix && { prefix: /\p{L}\.?$/u.test(prefix) ? `${prefix} ` : prefix }),
    ...(suffix && { suffix: suffix === "%" ? suffix : ` ${suffix}` }),
    decimals: Math.min(decimals, MOST_DECIMALS),
    grouped: decimals > 0 || written.some(({ digits, currency }) => currency !== undefined || /\D/.test(digits)),
  };
}

function readNumbers({ name, cells, sourceOf }: RawColumn, habits: Habits): TypedCells {
  const written = readEach(cells, readWrittenNumber);
  const clocks = cells.map(({ shown }) => (shown.includes(":") || shown.includes("h") ? readClock(shown) : undefined));
  const marks = decide(
    written.map((each) => each?.mark),
    sourceOf,
  );
  const open = written.findIndex((each, row) => each && isAmbiguous(each) && typeof cells[row]?.stored !== "number");
  const example = written[open];
  const mark = marks[0] ?? habits.mark ?? (example && markByCurrency(example)) ?? ".";
  // Grams among kilograms would be added as if they were kilograms. "h" and "hrs" are one unit.
  const unitOf = (each?: WrittenNumber): string | undefined =>
    each?.currency
      ? undefined
      : each &&
        (unitNamed(fold(each.suffix))?.unit ??
          (each.suffix
            .toLowerCase()
            .replace(/^h$/, "hour")
            .replace(/(?<=..)s$/, "") ||
            undefined));
  const unit = commonest(written.map(unitOf));
  const asWritten = cells.map(({ stored }, row) => {
    const each = written[row];
    if (typeof stored === "number") return stored;
    return (
      clocks[row] ??
      (each && (unitOf(each) ?? unit) === unit ? amountOf(each, marks[sourceOf[row] ?? 0] ?? mark) : null)
    );
  });
  const amounts = asWritten.map((amount, row) => {
    const factor = cells[row]?.factor;
    return amount && factor ? Number((amount * factor).toPrecision(15)) : amount;
  });
  const isScaled = cells.some(({ factor = 1 }) => Math.abs(factor) > 1);
  const isClock = clocks.filter((hours) => hours !== undefined).length > written.filter(Boolean).length;
  const known = written.filter((each) => each !== undefined);
  // A comma before three digits, in a table with nothing European about it, is no guess worth a word.
  const isGuess = example && marks[0] === undefined && !(mark === "." && example.digits.includes(","));
  return {
    format: isClock
      ? { type: "number", clock: true }
      : { ...styleOf(known, mark), ...(isScaled && { decimals: 0, grouped: true }) },
    cells: amounts,
    mark,
    guess: isGuess
      ? `${name} does not show which mark is the decimal one. ${cells[open]?.shown} was taken for ${asWritten[open]}.`
      : undefined,
  };
}

function sampleOf<Item>(items: readonly Item[]): Item[] {
  return items.filter((_, at) => at % Math.ceil(items.length / SAMPLED) === 0);
}

/** Whether enough of a column's cells pass a test for it to be of that kind. */
export function mostly(cells: readonly RawCell[], test: (cell: RawCell) => unknown): boolean {
  const sample = sampleOf(cells);
  return sample.length > 0 && sample.filter(test).length >= sample.length * LEAST_SHARE;
}

/** One unit is written after every figure. Letters that differ, or that open the alphabet, tell things apart. */
function areLettered(cells: readonly RawCell[]): boolean {
  const letters = new Set(
    cells.flatMap(({ shown, stored }) => (stored ? [] : (LETTERED.exec(shown)?.[1]?.toLowerCase() ?? []))),
  );
  return (
    letters.has("a") ||
    [...letters].some((letter) => letters.has(String.fromCharCode(letter.charCodeAt(0) + 1)) && letter < "g")
  );
}

export function typeOfCells(name: string, cells: readonly RawCell[]): ColumnType["type"] {
  const filled = cells.filter(({ shown }) => !BLANK.test(shown) && !PLACEHOLDER.test(shown));
  const sample = sampleOf(filled);
  const dayIn = /dat|day|tag/i.test(name) ? compactDay : readWrittenDay;
  if (mostly(sample, ({ shown, stored }) => typeof stored === "string" || dayIn(shown))) return "date";
  if (sample.filter(({ shown }) => CODE.test(shown)).length > sample.length / 20) return "text";
  const isNumber = ({ shown, stored }: RawCell): boolean =>
    typeof stored === "number" || readClock(shown) !== undefined || readWrittenNumber(shown) !== undefined;
  const units = new Set(
    sample
      .map(({ shown }) => readWrittenNumber(shown))
      .flatMap((each) => (each?.suffix && !each.currency ? each.suffix : [])),
  );
  // "3 Mar" is a day whose year nothing tells.
  if (
    units.size > 0 &&
    [...units].every((unit) => monthNamed(unit) && !unitNamed(fold(unit)) && /^\p{Lu}|\.$/u.test(unit))
  )
    return "text";
  // "1st", "2nd" and "12 High" begin with digits, and are no quantities.
  return mostly(sample, isNumber) && units.size <= 2 && !areLettered(sample) ? "number" : "text";
}

export function typeColumn(raw: RawColumn, type: ColumnType["type"], habits: Habits): Column {
  const { at, name } = raw;
  const labels = new Labels();
  const reading: TypedCells =
    type === "text"
      ? { format: { type }, cells: raw.cells.map(({ shown }) => (BLANK.test(shown) ? null : labels.add(shown))) }
      : (type === "date" ? readDays : readNumbers)(raw, habits);
  const [unreadable, repeats] = [new Map<number, string>(), new Set<number>()];
  let [blanks, negatives] = [0, 0];
  for (const [row, { shown, merged }] of raw.cells.entries()) {
    const value = reading.cells[row] ?? null;
    if (value !== null) negatives += Number(value < 0);
    else if (BLANK.test(shown)) blanks++;
    else unreadable.set(row, shown);
    if (merged && type === "number") repeats.add(row);
  }
  const distinct = new Set(reading.cells.filter((cell) => cell !== null)).size;
  const isSerial =
    type === "number" && distinct >= SHORTEST_SERIES && reading.cells.every((cell, row) => cell === row + 1);
  return {
    at,
    name,
    labels,
    unreadable,
    repeats,
    isSerial,
    distinct,
    blanks,
    negatives,
    mark: ".",
    dayFirst: true,
    ...reading,
  };
}

/** Dates with dots, and decimal commas elsewhere, go together; so do dollars and a month that comes first. */
export function habitsOf(rows: readonly (readonly RawCell[])[]): Habits {
  const shown = rows.slice(0, SAMPLED).flatMap((cells) => cells.map((cell) => cell.shown));
  const hasDottedDates = shown.some((text) => /^\d\d?\.\d\d?\.\d{4}/.test(text));
  const mark = commonest(shown.map((text) => readWrittenNumber(text)?.mark)) ?? (hasDottedDates ? "," : undefined);
  return { mark, dayFirst: !shown.some((text) => /^[-(]?\$ ?\d/.test(text)) };
}
