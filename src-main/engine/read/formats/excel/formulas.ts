import { type AstExpression, parse, parseA1Ref, tokenize } from "@borgar/fx";
import { sum } from "../../../support/lists.ts";

/** Nothing is an empty cell. */
export type Value = number | string | boolean | undefined;

/** A cell that lacks its result has a `formula`. An empty one can't be worked out. */
export interface StoredCell {
  value?: Value;
  formula?: string;
}

/** In one workbook. A running total down a long sheet visits the square of its rows. */
const MOST_VISITS = 20_000_000;

class Unworkable extends Error {}

function numberOf(value: Value): number {
  const number = value === "" ? Number.NaN : Number(value ?? 0);
  if (!Number.isFinite(number)) throw new Unworkable();
  return number;
}

/** As in a spreadsheet, 0.1 + 0.2 is 0.3. */
const tidy = (number: number): number => Number(numberOf(number).toPrecision(15));

function order(a: Value, b: Value): number {
  const [left, right] = [a ?? (typeof b === "string" ? "" : 0), b ?? (typeof a === "string" ? "" : 0)];
  if (typeof left !== typeof right) return typeof left === "number" || typeof right === "boolean" ? -1 : 1;
  return typeof left === "string"
    ? left.toLowerCase().localeCompare(`${right}`.toLowerCase())
    : Number(left) - Number(right);
}

const OPERATORS: Readonly<Record<string, (a: Value, b: Value) => Value>> = {
  "+": (a, b) => tidy(numberOf(a) + numberOf(b)),
  "-": (a, b) => tidy(numberOf(a) - numberOf(b)),
  "*": (a, b) => tidy(numberOf(a) * numberOf(b)),
  "/": (a, b) => tidy(numberOf(a) / numberOf(b)),
  "^": (a, b) => tidy(numberOf(a) ** numberOf(b)),
  "&": (a, b) => `${a ?? ""}${b ?? ""}`.slice(0, 32_767),
  "=": (a, b) => order(a, b) === 0,
  "<>": (a, b) => order(a, b) !== 0,
  "<": (a, b) => order(a, b) < 0,
  "<=": (a, b) => order(a, b) <= 0,
  ">": (a, b) => order(a, b) > 0,
  ">=": (a, b) => order(a, b) >= 0,
};

/** Each takes the numbers in its arguments, and passes over text and empty cells. */
const AGGREGATES: Readonly<Record<string, (numbers: number[]) => number>> = {
  SUM: (numbers) => sum(numbers, Number),
  AVERAGE: (numbers) => sum(numbers, Number) / numbers.length,
  COUNT: (numbers) => numbers.length,
  MIN: (numbers) => numbers.reduce((a, b) => Math.min(a, b), numbers[0] ?? 0),
  MAX: (numbers) => numbers.reduce((a, b) => Math.max(a, b), numbers[0] ?? 0),
};

/** Works out the formulas of a workbook that a program wrote and no spreadsheet has calculated. */
export class Formulas {
  /** By sheet, row and column. The last two count from 0. */
  readonly #sheets = new Map<string, StoredCell[][]>();
  #visits = 0;

  set(sheet: string, row: number, column: number, cell: StoredCell): void {
    const rows = this.#sheets.get(sheet.toLowerCase()) ?? [];
    this.#sheets.set(sheet.toLowerCase(), rows);
    rows[row] ??= [];
    rows[row][column] = cell;
  }

  /** Nothing, if it needs a function that is not known here, an error, or itself. */
  resultAt(sheet: string, row: number, column: number): Value {
    try {
      return this.#valueOf(sheet, this.#sheets.get(sheet.toLowerCase())?.[row]?.[column]);
    } catch {
      return undefined;
    }
  }

  #valueOf(sheet: string, cell: StoredCell | undefined): Value {
    if (++this.#visits > MOST_VISITS || cell?.formula === "") throw new Unworkable();
    if (cell?.formula === undefined) return cell?.value;
    const { formula } = cell;
    // It stays so if the work fails, which also ends a circle.
    cell.formula = "";
    cell.value = this.#one(sheet, parse(tokenize(formula))) ?? 0;
    cell.formula = undefined;
    return cell.value;
  }

  #one(sheet: string, node: AstExpression | undefined): Value {
    const values = node ? this.#all(sheet, node) : [];
    if (values.length > 1) throw new Unworkable();
    return values[0];
  }

  #all(sheet: string, node: AstExpression): Value[] {
    if (node.type === "Literal") return [node.value];
    if (node.type === "ReferenceIdentifier") return this.#range(sheet, node.value);
    if (node.type === "CallExpression") return [this.#call(sheet, node.callee.name.toUpperCase(), node.arguments)];
    if (node.type !== "UnaryExpression" && node.type !== "BinaryExpression") throw new Unworkable();
    const [a, b] = node.arguments.map((each) => this.#one(sheet, each));
    if (node.type === "UnaryExpression" && node.operator === "%") return [tidy(numberOf(a) / 100)];
    const operate = OPERATORS[node.operator];
    if (!operate) throw new Unworkable();
    return [node.type === "UnaryExpression" ? operate(0, a) : operate(a, b)];
  }

  #call(sheet: string, name: string, given: readonly AstExpression[]): Value {
    const argument = (at: number): Value => this.#one(sheet, given[at]);
    if (name === "IF") return numberOf(argument(0)) ? argument(1) : given.length > 2 && argument(2);
    if (name === "ABS") return Math.abs(numberOf(argument(0)));
    if (name === "ROUND") {
      const [number, scale] = [numberOf(argument(0)), 10 ** Math.trunc(numberOf(argument(1)))];
      return tidy((Math.sign(number) * Math.round(tidy(Math.abs(number) * scale))) / scale);
    }
    const aggregate = AGGREGATES[name];
    if (!aggregate) throw new Unworkable();
    return tidy(aggregate(given.flatMap((each) => this.#all(sheet, each)).filter((each) => typeof each === "number")));
  }

  #range(own: string, written: string): Value[] {
    const reference = parseA1Ref(written);
    const [sheet = own, ...inOtherFile] = reference?.context ?? [];
    const rows = this.#sheets.get(sheet.toLowerCase());
    if (!reference || !("range" in reference) || !rows || inOtherFile.length > 0) throw new Unworkable();
    const { top, left, bottom, right } = reference.range;
    const values: Value[] = [];
    for (let row = top ?? 0; row <= (bottom ?? rows.length); row++)
      for (let column = left ?? 0; column <= (right ?? rows[row]?.length ?? 0); column++)
        values.push(this.#valueOf(sheet, rows[row]?.[column]));
    return values;
  }
}
