// Holds a query against the rows, to find where the rules have guessed.
import type { Condition, TableQuery } from "../../../../src-shared/contract/tables.ts";
import { describeConditions, describeQuery } from "../../../../src-shared/describe-query.ts";
import { showValue } from "../../../../src-shared/show-value.ts";
import { distinctBy, sum } from "../../support/lists.ts";
import { readPeriod } from "../../text/facts/periods.ts";
import type { Column } from "../dataset/types.ts";
import { columnNamed } from "../query/compile.ts";
import { calculate } from "../query/compute.ts";
import type { OpenDataset } from "../query/results.ts";
import { isFiller, type Parse } from "./parse.ts";
import { rowsWhere, spanOfRows } from "./rows.ts";
import { closingOf, isRunningBalance } from "./running-balance.ts";

const MOST_READINGS = 3;
const ROWS_COMPARED = 50;

/**
 * Of amounts that are all below zero, the larger is the one further from it. So they are compared, shared out and
 * ranked without their signs.
 */
export function settleSigns(open: OpenDataset, parse: Parse, query: TableQuery): TableQuery {
  const { measure, versus, groupBy, sort, unsigned } = query;
  const name = measure?.column;
  const column = name === undefined || measure?.of === "distinct" ? undefined : columnNamed(open.dataset, name);
  if (!column?.negatives || !(versus || unsigned || (sort && groupBy.length > 0))) return query;
  const cellsOf = (where: Condition[]): number[] =>
    rowsWhere(open, where, unsigned).flatMap((row) => column.cells[row] || []);
  const isMixed = (cells: number[]): boolean => cells.some((cell) => cell < 0) && cells.some((cell) => cell > 0);
  const sides = [query.where, ...(versus ? [versus.where] : [])].map(cellsOf);
  if (unsigned && measure?.of === "sum" && sides.some(isMixed))
    parse.assume(`Amounts above and below zero in ${name} are added together.`);
  const compared = (versus?.as === "share" ? sides.slice(0, 1) : sides).filter(({ length }) => length > 0);
  const nets = compared.map((cells) => Math.sign(sum(cells, (cell) => cell)));
  if (unsigned || nets.length === 0) return query;
  if (!versus) return sides.flat().every((cell) => cell < 0) ? { ...query, unsigned: name } : query;
  const isOut = nets.every((net) => net < 0);
  const isIn = versus.as === "share" && !isOut && column.negatives * 2 > open.dataset.rows.length;
  if (!isOut && !isIn) return query;
  if (compared.some(isMixed)) parse.assume(`Amounts ${isOut ? "above" : "below"} zero in ${name} are left out.`);
  const sign: Condition[] = sides.some(isMixed)
    ? [{ column: column.name, test: isOut ? "negative" : "positive", values: [] }]
    : [];
  return {
    ...query,
    where: [...query.where, ...sign],
    versus: { ...versus, where: [...versus.where, ...sign] },
    ...(isOut && { unsigned: name }),
  };
}

/** Spending leaves transfers out, unless they are all that the question is about: "what did I pay into savings?". */
export function settleKinds(open: OpenDataset, parse: Parse, query: TableQuery): TableQuery {
  const implied = parse.clauses.find(({ column, start }) => column === open.dataset.ledger?.kind && start < 0);
  const column = query.measure?.column;
  if (!implied || !column || query.versus || rowsWhere(open, query.where).length > 0) return query;
  const where = query.where.filter((each) => each.column !== implied.column.name);
  return rowsWhere(open, [...where, { column, test: "filled", values: [] }]).length > 0 ? { ...query, where } : query;
}

/** Why no figure can be given, although every word is understood. */
export function objectionTo(open: OpenDataset, { measure, where, versus }: TableQuery): string | undefined {
  const { dataset } = open;
  const measured = measure?.of === "sum" ? columnNamed(dataset, measure.column) : undefined;
  const isDate = ({ column }: Condition): boolean => columnNamed(dataset, column).format.type === "date";
  if (measured && isRunningBalance(measured, dataset)) {
    const closing = closingOf(measured, dataset, rowsWhere(open, where.filter(isDate)));
    const stands = closing ? ` It closed at ${closing.words}.` : "";
    return `${measured.name} is a running balance, so its sum means nothing.${stands} Which amounts should be added up?`;
  }
  // A ledger knows its own gaps, and its result says so.
  if (dataset.ledger) return undefined;
  for (const condition of [...where, ...(versus?.where ?? [])].filter(isDate)) {
    if (condition.test !== "is" || rowsWhere(open, [condition]).length > 0) continue;
    const column = columnNamed(dataset, condition.column);
    const span = spanOfRows(column, [...dataset.rows.keys()]);
    const isOutside = (value: string): boolean => {
      const period = readPeriod(value, column.dayFirst);
      return span !== undefined && period?.scale === "day" && (period.to < span.from || period.from > span.to);
    };
    if (condition.values.every(isOutside))
      return `The table doesn't cover that: it has no row where ${describeConditions([condition], () => "date")}. Its rows are ${span?.words}.`;
  }
  return undefined;
}

/** A word that was taken to stand for the rows, or to be the table's name, may also be in some of their values. */
export function doubtIdleWords(parse: Parse): void {
  const { origin, ledger } = parse.dataset;
  const texts = parse.columnsOf("text").filter((column) => column !== origin && column !== ledger?.kind);
  for (const word of parse.words.filter((each) => !each.role && !isFiller(each))) {
    const column = texts.find((each: Column) => each.labels.holding([word.key]).length > 0);
    if (!column) continue;
    const condition: Condition = { column: column.name, test: "contains", values: [parse.textOf(word)] };
    parse.rivals.push({ change: (query) => ({ ...query, where: [...query.where, condition] }) });
  }
}

/** The other queries that the question may mean, where they give another result. It then says so, or asks. */
export function otherReadings(open: OpenDataset, parse: Parse, query: TableQuery): TableQuery[] {
  if (parse.rivals.length === 0) return [];
  const read = (own: TableQuery, asks = false) => {
    const { single, rowCount, rowAt, matched } = calculate(open, own).result;
    const rows = Array.from({ length: Math.min(rowCount, ROWS_COMPARED) }, (_, at) => rowAt(at));
    const figure = single && showValue(single.value, single.type);
    const working = describeQuery(own, (name) => columnNamed(open.dataset, name).format.type);
    const key = figure ?? JSON.stringify([rowCount, rows]);
    return { query: own, asks, matched, key, words: figure ? `${working}: ${figure}` : working };
  };
  const rivals = parse.rivals.map(({ change, asks }) => read(settleSigns(open, parse, change(query)), asks));
  const readings = distinctBy([read(query), ...rivals.filter(({ matched }) => matched > 0)], ({ key }) => key).slice(
    0,
    MOST_READINGS,
  );
  const others = readings.slice(1);
  if (others.some(({ asks }) => asks))
    parse.ask(
      `This has more than one reading. ${readings.map(({ words }) => `${words}.`).join(" ")} Which do you mean?`,
    );
  else for (const { words } of others) parse.assume(`It could also mean this. ${words}.`);
  return others.map((each) => each.query);
}
