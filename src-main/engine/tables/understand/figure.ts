import type { Measure } from "../../../../src-shared/contract/tables.ts";
import { fold } from "../../text/words.ts";
import { keysOf } from "../dataset/labels.ts";
import type { Column, Dataset } from "../dataset/types.ts";
import { isMeasure } from "./columns.ts";
import { either, type Parse, plainName, spanOf } from "./parse.ts";
import { isRunningBalance } from "./running-balance.ts";
import {
  CONCEPTS,
  type Concept,
  DENIAL,
  FLOWS,
  NOT_ADDITIVE,
  ORDINARY_KINDS,
  PER_UNIT,
  QUANTITY,
} from "./vocabulary.ts";

/** With so many of its amounts below zero, a column shows spending by its sign. With fewer, they are refunds. */
const SIGNED_SHARE = 0.25;
const MOST_KINDS = 40;
const [WAGES, ANY_MONEY] = ["wages", "money"].map((word) => CONCEPTS.find(({ asks }) => asks.test(word))) as [
  Concept,
  Concept,
];

export interface Figure {
  column: Column;
  times?: Column;
}

function hasCurrency({ format }: Column): boolean {
  return /\p{Sc}|[A-Z]{3}/u.test(`${format.prefix}${format.suffix}`);
}

export function isAdditive(column: Column): boolean {
  return !NOT_ADDITIVE.test(plainName(column)) && column.format.suffix !== "%";
}

export function isSigned({ negatives, blanks }: Column, { rows }: Dataset): boolean {
  return negatives > 0 && negatives >= (rows.length - blanks) * SIGNED_SHARE;
}

export function quantityOf(parse: Parse): Column | undefined {
  return parse
    .columnsOf("number")
    .find((column) => isMeasure(column) && QUANTITY.test(plainName(column)) && !hasCurrency(column));
}

/** Finds the column of numbers that a question is about, and which of its rows are spending or income. */
export class Figures {
  readonly #parse: Parse;
  readonly #measures: Column[];
  readonly #balances: Column[];
  /** Those that the question's words suit, and for which the table has a column. */
  readonly concepts: Concept[];
  /** Whether it speaks of a size that the table does not have. */
  readonly isForeign: boolean;
  unsigned?: Column;

  /** The column that the last question measured, if this one carries on from it. */
  last?: Column;

  constructor(parse: Parse) {
    this.#parse = parse;
    this.#measures = parse.columnsOf("number").filter(isMeasure);
    this.#balances = this.#measures.filter((column) => isRunningBalance(column, parse.dataset));
    const spoken = CONCEPTS.filter(({ asks }) => parse.find(asks, "column", "other").length > 0);
    const fitting = spoken.filter((concept) => this.#columnsFor(concept).length > 0);
    // "The highest paid" is about wages or nothing, although "paid" could mean spending.
    const [first] = spoken;
    this.isForeign = first !== undefined && (first.flow !== undefined || first === WAGES) && !fitting.includes(first);
    this.concepts = this.isForeign ? [] : fitting;
  }

  /** The words of its concepts are understood. */
  claimWords(): void {
    for (const { asks } of this.concepts)
      for (const match of this.#parse.find(asks, "column", "size", "other")) this.#parse.claim(spanOf(match), "size");
  }

  /** Whether the question says what is to be measured. */
  get isStated(): boolean {
    return this.concepts.length > 0 || this.#parse.mentions.some(({ column, used }) => !used && isMeasure(column));
  }

  /** `after` is where the word for the measure ends. */
  choose(of: Measure["of"], after = 0): Figure | undefined {
    const parse = this.#parse;
    const named = parse.mentions
      .filter(({ column, used }) => !used && column.format.type === "number")
      .sort((a, b) => a.start - b.start);
    const measures = named.filter(({ column }) => isMeasure(column));
    const mention =
      measures.find(({ start }) => start >= after) ??
      measures[0] ??
      named.find(({ start }) => start === parse.wordAfter(after)?.start);
    const [concept] = this.concepts;
    // "The total value of the stock" names a column, and is not about it alone.
    const asksForMoney = concept === ANY_MONEY && mention?.column === quantityOf(parse);
    for (const each of named) each.used ||= each.column === mention?.column;
    if (mention && !asksForMoney) return { column: mention.column };
    const candidates = this.#candidates();
    const [column] = candidates;
    const choices = candidates.length > 1 ? candidates : column || this.isForeign ? [] : this.#measures;
    if (choices.length > 0)
      parse.ask(`Which column do you mean: ${either(choices.slice(0, 12).map(({ name }) => name))}?`);
    if (!column) return choices[0] && { column: choices[0] };
    if (concept) parse.score += concept.columns.slice(0, 2).some((names) => names.test(plainName(column))) ? 2 : 1;
    const quantity = quantityOf(parse);
    const isWhole = of === "sum" || concept === ANY_MONEY;
    return { column, times: isWhole && quantity !== column && PER_UNIT.test(plainName(column)) ? quantity : undefined };
  }

  /** Keeps to the rows in which money goes the way that the question says. */
  keepToFlow(column: Column | undefined, isRanked: boolean): void {
    const parse = this.#parse;
    const [concept] = this.concepts;
    const amounts = column ?? (concept && this.#columnsFor(concept)[0]);
    if (!amounts) return;
    const filled = parse.dataset.rows.length - amounts.blanks;
    const hasSigns = isSigned(amounts, parse.dataset);
    const flow = concept && this.#columnsFor(concept).includes(amounts) ? concept.flow : undefined;
    const add = (
      own: Column,
      test: "negative" | "positive" | "filled" | "is" | "is-not",
      values: string[] = [],
    ): void => {
      if (!parse.clauses.some((clause) => clause.column === own && clause.test === test))
        parse.add({ column: own, test, values, start: -1, end: -1 }, 0);
    };
    if (hasSigns && (flow === "out" || (!flow && isRanked && this.#columnsFor(ANY_MONEY).includes(amounts))))
      this.unsigned = amounts;
    if (!flow) return;
    const { ledger } = parse.dataset;
    if (ledger && (amounts === ledger.moneyIn || amounts === ledger.moneyOut)) {
      if (!parse.hasClauseOn(ledger.kind)) add(ledger.kind, "is", [ORDINARY_KINDS[flow]]);
    } else if (FLOWS[flow].test(plainName(amounts))) {
      if (amounts.blanks > 0) add(amounts, "filled");
    } else if (hasSigns) {
      if (flow === "in" || amounts.negatives < filled) add(amounts, flow === "in" ? "positive" : "negative");
    } else {
      const [kinds, incoming = []] = this.#kindsOfEntry();
      if (kinds && !parse.clauses.some((clause) => clause.column === kinds))
        add(kinds, flow === "in" ? "is" : "is-not", incoming);
      else if (!kinds && flow === "in" && this.#isSpending(amounts))
        parse.ask(`${amounts.name} seems to hold spending, and no income. Which rows do you mean?`);
      if (!kinds && amounts.negatives > 0 && column)
        parse.assume(`Negative amounts in ${amounts.name} are taken for refunds, and subtracted.`);
    }
  }

  /** The column that "older than 50" speaks of, or else the one whose values lie about that number. */
  compared(words: string, number: number, usual: Column | undefined): Column | undefined {
    const concept = CONCEPTS.find(({ asks }) => asks.test(words));
    const named = concept && this.#columnsFor(concept);
    if (named?.length === 1) return named[0];
    const spans = ({ cells }: Column): boolean =>
      cells.some((cell) => cell !== null && Math.abs(cell) <= number) &&
      cells.some((cell) => cell !== null && Math.abs(cell) >= number);
    const others = this.#measures.filter((column) => column !== usual && spans(column));
    if (usual && (spans(usual) || others.length === 0 || /\p{Sc}/u.test(words)))
      return named?.length === 0 ? undefined : usual;
    if (others.length === 1) this.#parse.assume(`“${words.trim()}” was taken to be about ${others[0]?.name}.`);
    return others.length === 1 ? others[0] : undefined;
  }

  /** The one column that is meant where none is named, if there is one. */
  usual(): Column | undefined {
    const [column, another] = this.#candidates();
    return another ? undefined : column;
  }

  /** Of money in and money out, only one may have anything in the rows that the question names. */
  #candidates(): Column[] {
    const all = this.#suited();
    const named = this.#parse.clauses.filter(
      ({ column, test }) => column.format.type === "text" && (test === "is" || test === "contains"),
    );
    if (all.length < 2 || named.length === 0 || this.#parse.find(DENIAL).length > 0) return all;
    const holders = named.map(({ column: { labels, cells }, test, values }) => {
      const codes = new Set(
        values.flatMap((value) => (test === "is" ? (labels.codeOf(value) ?? []) : labels.containing(value))),
      );
      return (row: number): boolean => codes.has(cells[row] ?? -1);
    });
    const filled = all.filter(({ cells }) =>
      cells.some((cell, row) => cell !== null && holders.some((holds) => holds(row))),
    );
    return filled.length > 0 ? filled : all;
  }

  #suited(): Column[] {
    const [concept] = this.concepts;
    if (concept) return this.#columnsFor(concept);
    if (this.last) return [this.last];
    if (this.isForeign) return [];
    return this.#measures.length === 1 ? this.#measures : this.#columnsFor(ANY_MONEY);
  }

  #isSpending(column: Column): boolean {
    return [...this.#parse.nameKeys, plainName(column)].some((key) => /^(?:expens|spend|cost|purchas)/.test(key));
  }

  /** A column that tells income from spending in words, and its words for income. */
  #kindsOfEntry(): [Column?, string[]?] {
    const isIncome = (text: string): boolean =>
      /^(?:credit|in|inflow|incoming|deposit|income|revenue|cr|einnahmen?|haben)$/.test(fold(text));
    const column = this.#parse
      .columnsOf("text")
      .find(({ labels, distinct }) => distinct > 1 && distinct <= MOST_KINDS && labels.texts.some(isIncome));
    return [column, column?.labels.texts.filter(isIncome)];
  }

  #columnsFor(concept: Concept): Column[] {
    const other = concept.flow && FLOWS[concept.flow === "in" ? "out" : "in"];
    const isOpposed = (column: Column): boolean => other?.test(plainName(column).replace(/ in \w+$/, "")) === true;
    const open = this.#measures.filter(
      (column) =>
        !isOpposed(column) &&
        !/\b(?:balance|saldo|vat|tax)\b/.test(plainName(column)) &&
        !this.#balances.includes(column),
    );
    for (const names of concept.columns) {
      const fitting = open.filter((column) => names.test(plainName(column).replace(/ in \w+$/, "")));
      if (fitting.length > 0) return fitting;
    }
    const isPayroll =
      concept === WAGES && keysOf("wages payroll salaries").some((key) => this.#parse.nameKeys.has(key));
    if (isPayroll) return this.#columnsFor(ANY_MONEY);
    const isMoney = concept.flow !== undefined || concept === ANY_MONEY;
    return isMoney
      ? open.filter((column) => hasCurrency(column) && (concept.flow !== "out" || isAdditive(column)))
      : [];
  }
}
