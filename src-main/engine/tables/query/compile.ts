import type { Condition, Grouping, Measure, TableQuery } from "../../../../src-shared/contract/tables.ts";
import { needsValues, wordsFor } from "../../../../src-shared/describe-query.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { readNumber } from "../../text/facts/numbers.ts";
import { type Period, readPeriod } from "../../text/facts/periods.ts";
import { spellingOf } from "../dataset/labels.ts";
import { PLACEHOLDER } from "../dataset/type-column.ts";
import type { Column, Dataset } from "../dataset/types.ts";
import type { Fragment } from "./row-store.ts";

const LISTED = "(SELECT value FROM json_each(?))";
const FUNCTIONS = { sum: "sum", mean: "avg", median: "median", min: "min", max: "max" };
const HOLDS = { text: "text", number: "numbers", date: "dates" };
const DATE_PARTS = {
  day: (day: string) => day,
  week: (day: string) => `monday(${day})`,
  month: (day: string) => `${day} / 100 * 100`,
  quarter: (day: string) => `${day} / 10000 * 10 + (${day} / 100 % 100 + 2) / 3`,
  year: (day: string) => `${day} / 10000`,
  weekday: (day: string) => `weekday(${day})`,
};

export function invalid(message: string): FootnoteError {
  return new FootnoteError("invalid", message);
}

export function columnNamed({ columns }: Dataset, name: string | undefined): Column {
  const isIt = (each: string): boolean => spellingOf(each) === spellingOf(name ?? "");
  const column = columns.find((each) => isIt(each.name)) ?? columns.find(({ aliases }) => aliases?.some(isIt));
  if (column) return column;
  const cause = name === undefined ? "The measure needs a column" : `The table has no column “${name}”`;
  throw invalid(`${cause}. Its columns are ${columns.map((each) => each.name).join(", ")}.`);
}

export function joined(fragments: readonly Fragment[], operator: "AND" | "OR"): Fragment {
  const text = fragments.map(([each]) => `(${each})`).join(` ${operator} `) || (operator === "AND" ? "1" : "0");
  return [text, ...fragments.flatMap(([, ...values]) => values)];
}

export function among(rows: Iterable<number>): Fragment {
  return [`id IN ${LISTED}`, JSON.stringify([...rows])];
}

function not([text, ...values]: Fragment): Fragment {
  return [`NOT coalesce(${text}, 0)`, ...values];
}

/** Turns the parts of a query into SQL. Names become column numbers and values become parameters, or are refused. */
export class Compiler {
  readonly #dataset: Dataset;
  readonly #unsigned?: Column;

  constructor(dataset: Dataset, { unsigned }: Pick<TableQuery, "unsigned">) {
    this.#dataset = dataset;
    this.#unsigned = unsigned === undefined ? undefined : this.#numbers(unsigned);
  }

  where(conditions: readonly Condition[]): Fragment {
    return joined(
      conditions.map((condition) => this.#condition(condition)),
      "AND",
    );
  }

  /** What a measure is taken of, row by row. */
  operand({ of, column: name, times }: Measure): string {
    const isOrdered = (of === "min" || of === "max") && columnNamed(this.#dataset, name).format.type === "date";
    const column = of === "distinct" || isOrdered ? columnNamed(this.#dataset, name) : this.#numbers(name);
    return [column, ...(times === undefined ? [] : [this.#numbers(times)])]
      .map((each) => this.#value(each))
      .join(" * ");
  }

  measure(measure: Measure): string {
    if (measure.of === "count") return "count(*)";
    const operand = this.operand(measure);
    return measure.of === "distinct" ? `count(DISTINCT ${operand})` : `${FUNCTIONS[measure.of]}(${operand})`;
  }

  /** The rows that a measure is taken from. An amount that is merged over several counts once, in any group that has one of them. */
  rowsFor({ of, column: name, times }: Measure, [where, ...values]: Fragment, groups: readonly string[]): Fragment {
    const isAdded = times === undefined && (of === "sum" || of === "mean" || of === "median");
    const repeats = isAdded ? columnNamed(this.#dataset, name).repeats : new Set();
    if (repeats.size === 0) return [`t WHERE ${where}`, ...values];
    const cell = `SELECT *, sum(id NOT IN ${LISTED}) OVER (ORDER BY id) AS cell FROM t`;
    const once = `(SELECT * FROM (${cell}) WHERE ${where} GROUP BY ${["cell", ...groups].join(", ")}) WHERE 1`;
    return [once, JSON.stringify([...repeats]), ...values];
  }

  grouping({ column: name, by }: Grouping): string {
    const column = columnNamed(this.#dataset, name);
    if (by && column.format.type !== "date")
      throw invalid(`${column.name} holds no dates, so it can't be grouped by ${by}.`);
    return DATE_PARTS[by ?? "day"](`c${column.at}`);
  }

  #numbers(name: string | undefined): Column {
    const column = columnNamed(this.#dataset, name);
    if (column.format.type === "number") return column;
    throw invalid(`${column.name} holds ${HOLDS[column.format.type]}. Choose a column of numbers.`);
  }

  #value(column: Column): string {
    return column === this.#unsigned ? `abs(c${column.at})` : `c${column.at}`;
  }

  #condition({ column: name, test, values }: Condition): Fragment {
    const column = columnNamed(this.#dataset, name);
    const { type } = column.format;
    if (!wordsFor(test, type)) throw invalid(`${column.name} holds ${HOLDS[type]}, which “${test}” does not suit.`);
    if (needsValues(test) && !values.some((value) => value.trim()))
      throw invalid(`The condition on ${column.name} needs a value.`);
    const own = `c${column.at}`;
    if (test === "filled" || test === "empty") {
      const written = [...column.unreadable].flatMap(([row, text]) => (PLACEHOLDER.test(text) ? [] : row));
      const filled = joined([[`${own} IS NOT NULL`], among(written)], "OR");
      return test === "filled" ? filled : not(filled);
    }
    if (test === "negative" || test === "positive") return [`${own} ${test === "negative" ? "<" : ">"} 0`];
    const { labels } = column;
    if (type === "text") {
      const isWhole = test === "is" || test === "is-not";
      const codes = values.flatMap((value) => (isWhole ? (labels.codeOf(value) ?? []) : labels.containing(value)));
      const holds: Fragment = [`${own} IN ${LISTED}`, JSON.stringify(codes)];
      return test === "is" || test === "contains" ? holds : not(holds);
    }
    const holds = joined(
      values.map((value) => this.#comparison(column, test, value)),
      "OR",
    );
    // A cell that can't be read is neither equal nor unequal.
    return test === "is-not" ? joined([not(holds), not(among(column.unreadable.keys()))], "AND") : holds;
  }

  #comparison(column: Column, test: Condition["test"], given: string): Fragment {
    const { scale, from, to } = this.#range(column, given);
    const own = this.#value(column);
    const value = { day: own, "day-of-year": `${own} % 10000`, weekday: `weekday(${own})` }[scale];
    if (test === "above" || test === "at-most") return [`${value} ${test === "above" ? ">" : "<="} ?`, to];
    if (test === "below" || test === "at-least") return [`${value} ${test === "below" ? "<" : ">="} ?`, from];
    return [`${value} BETWEEN ? AND ?`, from, to];
  }

  #range({ name, format, dayFirst }: Column, given: string): Period {
    const number = format.type === "number" ? readNumber(given) : undefined;
    const range =
      format.type === "date"
        ? readPeriod(given, dayFirst)
        : number === undefined
          ? undefined
          : { scale: "day" as const, from: number, to: number };
    if (range) return range;
    const example = format.type === "date" ? "2025, March, Q1 2025 or 2025-03-04" : "1,200.50";
    throw invalid(`${name} holds ${HOLDS[format.type]}, and “${given}” is not one. Write it like ${example}.`);
  }
}
