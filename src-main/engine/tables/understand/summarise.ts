// Plain sentences on what the rows that a question speaks of come to. Each is true, whatever the question meant.
import { clip } from "../../../../src-shared/clip.ts";
import type { Computation, Condition, Measure } from "../../../../src-shared/contract/tables.ts";
import { count } from "../../../../src-shared/count.ts";
import { showValue } from "../../../../src-shared/show-value.ts";
import { byTurns, distinctBy, groupBy } from "../../support/lists.ts";
import { keysOf } from "../dataset/labels.ts";
import type { Column, SourceRow } from "../dataset/types.ts";
import { calculate, toComputation } from "../query/compute.ts";
import type { OpenDataset } from "../query/results.ts";
import { isMeasure } from "./columns.ts";
import { isAdditive } from "./figure.ts";
import { holdsFigures } from "./fit.ts";
import type { NamedPeriod } from "./named-periods.ts";
import type { NamedValue } from "./named-values.ts";
import { both, either, plainName } from "./parse.ts";
import { flowsOf, rowsWhere, spanOfRows } from "./rows.ts";
import { closingOf, isRunningBalance } from "./running-balance.ts";
import { type Conversation, findSubjects, type Subjects } from "./subjects.ts";

const MOST = { figures: 3, selections: 4, periods: 3, states: 4, rowsNamed: 6, cited: 24, letters: 40 };
const ALL_TIME: NamedPeriod = { name: "", where: [] };

export interface Summary {
  text: string;
  /** Some of those that it rests on, from each source in turn. */
  rows: SourceRow[];
}

export interface Summaries {
  /** The most needed first. */
  summaries: Summary[];
  /** Whether the question names a value of this table. */
  isNamed: boolean;
  /** Whether it names a period that has rows there. */
  isDated?: boolean;
  /** Set where the tables are versions of one, which must not be added together. */
  areVersions?: boolean;
}

/** Some rows, by their values. */
interface Selection {
  /** "that name Tesco". */
  name: string;
  where: Condition[];
}

const ALL_ROWS: Selection = { name: "", where: [] };

function selectionOf(values: readonly NamedValue[]): Selection {
  const names = values.map(({ column, name, where }) =>
    where[0]?.test === "is"
      ? `whose ${column.name} is ${clip(name, MOST.letters * 2)}`
      : `whose ${column.name} names ${name}`,
  );
  return { name: names.join(" and "), where: values.flatMap(({ where }) => where) };
}

/** The rows that have any of several whole values of one column. */
function unionOf(values: readonly NamedValue[]): Selection[] {
  const [first, ...more] = values.filter(({ where }) => where.length === 1);
  if (!first || more.length === 0 || more.some(({ words }) => words.every((word) => first.words.includes(word))))
    return [];
  const own = [first, ...more];
  const test = own.every(({ where }) => where[0]?.test === "is") ? "is" : "contains";
  const names = own.map(({ name }) => name);
  return [
    {
      name: `whose ${first.column.name} names ${either(names)}`,
      where: [{ column: first.column.name, test, values: names }],
    },
  ];
}

class Summariser {
  readonly #open: OpenDataset;
  readonly #name: string;
  readonly #subjects: Subjects;
  readonly #balances: Column[];
  /** The columns to add up: those that the question names come first. */
  readonly #figures: Column[];

  constructor(open: OpenDataset, name: string, subjects: Subjects) {
    [this.#open, this.#name, this.#subjects] = [open, name, subjects];
    const measures = open.dataset.columns.filter(isMeasure);
    this.#balances = measures.filter((column) => isRunningBalance(column, open.dataset));
    const asked = new Set(subjects.parse.words.map(({ key }) => key));
    const isAsked = (column: Column): boolean =>
      keysOf(plainName(column)).some((key) => key.length > 2 && asked.has(key));
    const flows = flowsOf(open.dataset).map(({ column }) => column);
    const amounts = flows.length > 0 ? flows : measures.filter((column) => !this.#balances.includes(column));
    const wanted = amounts.filter((column) => isAdditive(column) || isAsked(column));
    const weigh = (column: Column): number => 2 * Number(isAsked(column)) + Number(Boolean(column.format.decimals));
    this.#figures = (wanted.length > 0 ? wanted : amounts).sort((a, b) => weigh(b) - weigh(a)).slice(0, MOST.figures);
  }

  summaries(): Summary[] {
    const { periods } = this.#subjects;
    const own = periods.length > 0 ? periods.slice(0, MOST.periods) : [ALL_TIME];
    const uncovered = own.flatMap((period) => this.#uncovered(period) ?? []);
    const covered = own.filter((period) => !this.#uncovered(period));
    const pairs = this.#selections().flatMap((selection) => covered.map((period) => ({ selection, period })));
    const [first, ...others] = pairs.map(({ selection, period }) => this.#total(selection, period));
    const parts = pairs[0] ? this.#breakdown(pairs[0].selection, pairs[0].period) : [];
    return distinctBy([...uncovered, ...(first ? [first] : []), ...others, ...parts], ({ text }) => text);
  }

  /** Values of different columns narrow each other, where some row has them all. Unless that is sure, all rows follow. */
  #selections(): Selection[] {
    const { parse, values, carried } = this.#subjects;
    const columns = [...groupBy(values, ({ column }) => column).values()];
    const narrowed = (value: NamedValue): NamedValue[] => {
      const kept = [value];
      for (const other of values.slice(0, 2 * MOST.selections)) {
        const isRival = kept.some(
          ({ column, words }) => column === other.column || words.some((word) => other.words.includes(word)),
        );
        if (!isRival && this.#rows(selectionOf([...kept, other]).where).length > 0) kept.push(other);
      }
      return kept;
    };
    const lists = columns.filter(({ length }) => length > 2);
    // Rows that are listed by their own names are meant together.
    if (
      columns.length === 1 &&
      lists.flat().some(({ column }) => parse.identifies(column)) &&
      unionOf(values).length > 0
    )
      return unionOf(values);
    const first = values.slice(0, MOST.selections);
    const together = first.map(narrowed);
    const isSure = together.some((each) => each.every((value) => value.isSure));
    const selections = [
      ...lists.flatMap(unionOf),
      ...together.map(selectionOf),
      ...columns.filter(({ length }) => length === 2).flatMap(unionOf),
      ...(isSure ? [] : first.map((value) => selectionOf([value]))),
    ];
    const distinct = distinctBy(selections, ({ where }) => String(this.#rows(where))).slice(0, MOST.selections);
    return isSure && !carried.values ? distinct : [...distinct, ALL_ROWS];
  }

  #rows(where: readonly Condition[]): number[] {
    return rowsWhere(this.#open, where);
  }

  #summary(sentences: readonly string[], ids: readonly number[]): Summary {
    const rows = ids.flatMap((id) => this.#open.dataset.rows[id] ?? []);
    const bySource = [...groupBy(rows, ({ source }) => source).values()].map((own) => own.slice(0, MOST.cited));
    // With more files than citations, they are taken from all along the period.
    const step = Math.ceil(bySource.length / MOST.cited);
    return {
      text: sentences.join(" "),
      rows: byTurns(bySource.filter((_, at) => at % step === 0)).slice(0, MOST.cited),
    };
  }

  #span(ids: readonly number[], name?: string): ReturnType<typeof spanOfRows> {
    const dates = this.#subjects.parse.columnsOf("date");
    const column = dates.find((each) => each.name === name) ?? dates[0];
    return column && spanOfRows(column, ids);
  }

  #uncovered({ name, where }: NamedPeriod): Summary | undefined {
    if (this.#rows(where).length > 0) return undefined;
    const { ledger, caveats } = this.#compute({ of: "count" }, where);
    if (ledger && ledger.covers !== "none") return undefined;
    const { words, ends = [0] } = this.#span(this.#rows([]), where[0]?.column) ?? {};
    if (ledger)
      return this.#summary([...caveats.slice(0, 1), `No figure is known for then. The rows are ${words}.`], ends);
    const span = words ? ` The rows are ${words}.` : "";
    return this.#summary(
      [`There are no records ${name} in ${this.#name}, so no figure is known for then.${span}`],
      ends,
    );
  }

  #compute(measure: Measure, where: Condition[]): Computation {
    return toComputation(this.#open, calculate(this.#open, { tables: [], where, measure, groupBy: [] }));
  }

  /** One figure, or one for each currency. */
  #take(measure: Measure, where: Condition[], caveats: Set<string>): string | undefined {
    const { rows, types, caveats: own } = this.#compute(measure, where);
    for (const caveat of own) caveats.add(caveat);
    const figures = rows
      .filter((row) => row.at(-1) !== null)
      .map((row) => [showValue(row.at(-1), types.at(-1)), ...row.slice(0, -1)].join(" "));
    return figures.length > 0 ? both(figures) : undefined;
  }

  /** "£30.00 of Fee and 4 of Hours". */
  #sums(where: Condition[], caveats: Set<string>, columns: readonly Column[] = this.#figures): string {
    const sums = columns.flatMap((column) => {
      const { name, negatives, format } = column;
      const take = (of: Measure["of"], ...more: Condition[]): string | undefined =>
        this.#take({ of, column: name }, [...where, ...more], caveats);
      const total = take("sum");
      if (!total) return [];
      if (format.suffix === "%") return `a mean ${name} of ${take("mean")}`;
      if (!isAdditive(column)) return `${total} of ${name} (a mean of ${take("mean")})`;
      const [above, below] = (["positive", "negative"] as const).map(
        (test) => negatives > 0 && take("sum", { column: name, test, values: [] }),
      );
      return `${total} of ${name}${above && below ? ` (${above} in positive amounts and ${below} in negative ones)` : ""}`;
    });
    return both(sums) || "no amount";
  }

  /** A ledger's spending and income, where they are not all of its money out and in. */
  #flows(where: Condition[]): string[] {
    const parts = flowsOf(this.#open.dataset).flatMap(({ name, column, kind }) => {
      const [all, own] = [where, [...where, kind]].map((each) =>
        this.#take({ of: "sum", column: column.name }, each, new Set()),
      );
      return own === all ? [] : `${name} is ${own ?? "nothing"}`;
    });
    return parts.length > 0 ? [`Without transfers, card repayments and refunds, ${both(parts)}.`] : [];
  }

  /** " (H-12 and H-15)", where the rows are few and a column tells them apart. */
  #namesOf(ids: readonly number[], where: readonly Condition[]): string {
    const { parse } = this.#subjects;
    const key = parse.columnsOf("text").find((column) => parse.identifies(column));
    if (!key || ids.length > MOST.rowsNamed || where.some(({ column }) => column === key.name)) return "";
    return ` (${both(ids.map((id) => clip(key.labels.texts[key.cells[id] ?? -1] ?? "unnamed", MOST.letters)))})`;
  }

  #total(selection: Selection, period: NamedPeriod): Summary {
    const where = [...selection.where, ...period.where];
    const ids = this.#rows(where);
    if (ids.length === 0) {
      const text = `There is no row of ${this.#name} ${selection.name} ${period.name}.`;
      return this.#summary([text], this.#rows(selection.where));
    }
    const [caveats, isAll] = [new Set<string>(), selection === ALL_ROWS];
    const subject = [
      `${isAll && ids.length > 1 ? "All" : "The"} ${count(ids.length, "row")} of ${this.#name}`,
      selection.name,
      period.name || this.#span(ids)?.words,
    ];
    const verb = ids.length === 1 ? "comes" : "come";
    const total = `${subject.filter(Boolean).join(" ")}${this.#namesOf(ids, where)} ${verb} to ${this.#sums(where, caveats)}.`;
    const closings = (isAll ? this.#balances : []).flatMap((column) => {
      const closing = closingOf(column, this.#open.dataset, ids);
      return closing ? { row: closing.row, text: `${column.name} closed at ${closing.words}.` } : [];
    });
    const cited = new Set([...closings.map(({ row }) => row), ...ids]);
    return this.#summary(
      [total, ...(isAll ? this.#flows(where) : []), ...closings.map(({ text }) => text), ...caveats],
      [...cited],
    );
  }

  /** By the column with the fewest values, such as a status. The smallest group comes first, since it is what is asked for. */
  #breakdown(selection: Selection, period: NamedPeriod): Summary[] {
    const { origin, currency, rows, ledger } = this.#open.dataset;
    const where = [...selection.where, ...period.where];
    const [states] = this.#subjects.parse
      .columnsOf("text")
      .filter(
        (column) =>
          ![origin, currency, ledger?.kind].includes(column) &&
          !ledger?.partial.has(column) &&
          !where.some((own) => own.column === column.name),
      )
      .filter(({ distinct }) => distinct > 1 && distinct <= MOST.states && distinct * 2 <= rows.length)
      .sort((a, b) => a.distinct - b.distinct);
    if (!states) return [];
    const groups = [...groupBy(this.#rows(where), (id) => states.cells[id])].sort(
      ([, a], [, b]) => a.length - b.length,
    );
    if (groups.length < 2) return [];
    const parts = groups.map(([code, ids], at) => {
      const value = states.labels.texts[code ?? -1];
      const own: Condition = { column: states.name, test: value ? "is" : "empty", values: value ? [value] : [] };
      const sums = this.#sums([...where, own], new Set(), this.#figures.slice(0, 1));
      return `${clip(value ?? "empty", MOST.letters)} in ${count(ids.length, "row")}${at === 0 ? this.#namesOf(ids, where) : ""} with ${sums}`;
    });
    const among = [`Among the rows of ${this.#name}`, selection.name, period.name].filter(Boolean).join(" ");
    const cited = groups.flatMap(([, ids]) => ids);
    return [this.#summary([`${among}, ${states.name} is ${parts.join("; ")}.`], cited)];
  }
}

/** `name` is what the sentences call the table, or else its account's name. None, for a table that has no figures or is laid out to be read. */
export function summarise(open: OpenDataset, { name, ...conversation }: Conversation & { name?: string }): Summaries {
  const { dataset } = open;
  if (!holdsFigures(dataset) || dataset.versions)
    return { summaries: [], isNamed: false, areVersions: dataset.versions };
  const account = both(dataset.ledger?.accounts.map((each) => each.name) ?? []);
  const subjects = findSubjects(conversation, dataset);
  return {
    summaries: new Summariser(open, name ?? `the account ${account}`, subjects).summaries(),
    isDated: subjects.periods.some(({ where }) => rowsWhere(open, where).length > 0),
    isNamed: subjects.values.some(({ isSure }) => isSure),
  };
}
