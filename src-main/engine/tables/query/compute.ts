import type { Computation, TableQuery } from "../../../../src-shared/contract/tables.ts";
import { count } from "../../../../src-shared/count.ts";
import { describeQuery } from "../../../../src-shared/describe-query.ts";
import { showValue } from "../../../../src-shared/show-value.ts";
import { ledgerNotes } from "../../relations/ledger/working.ts";
import { notesOn } from "../dataset/notes.ts";
import type { Column, SourceRow } from "../dataset/types.ts";
import { among, Compiler, columnNamed, joined } from "./compile.ts";
import { Calculation, type OpenDataset, type Result } from "./results.ts";

const ROWS_RETURNED = 500;
const MOST_STRETCHES = 20_000;
const LONGEST_EXAMPLE = 30;

export interface Computed {
  computation: Computation;
  /** Of each source, the first row that the result rests on. */
  cited: SourceRow[];
}

interface Calculated {
  query: TableQuery;
  result: Result;
  working: string;
}

export interface Stretch {
  start: number;
  end: number;
  block: number;
  page?: number;
}

/** Euros are never added to pounds: where the rows have both, each currency gets its own result. */
function byCurrency({ dataset, store }: OpenDataset, query: TableQuery): TableQuery {
  const { currency } = dataset;
  const { measure, groupBy, versus } = query;
  const isOfAmounts =
    measure &&
    measure.of !== "count" &&
    measure.of !== "distinct" &&
    columnNamed(dataset, measure.column).format.type === "number";
  if (
    !currency ||
    !isOfAmounts ||
    versus ||
    groupBy.length > 1 ||
    groupBy.some(({ column }) => columnNamed(dataset, column) === currency)
  )
    return query;
  const [where, ...values] = new Compiler(dataset, query).where(query.where);
  const currencies =
    store.select([`SELECT count(DISTINCT c${currency.at}) FROM t WHERE ${where}`, ...values])[0]?.[0] ?? 0;
  return currencies > 1
    ? { ...query, groupBy: [...groupBy, { column: currency.name }], meanOfGroups: undefined }
    : query;
}

function columnsUsed({ dataset }: OpenDataset, { where, versus, measure, groupBy, sort }: TableQuery): Column[] {
  const conditions = [...where, ...(versus?.where ?? [])].filter(({ test }) => test !== "empty" && test !== "filled");
  const names = [
    measure?.of === "count" ? undefined : measure?.column,
    measure?.times,
    sort?.column,
    ...[...conditions, ...groupBy].map(({ column }) => column),
  ];
  return [...new Set(names.flatMap((name) => (name === undefined ? [] : columnNamed(dataset, name))))];
}

/** The cells of a column that could not be read, in rows that would otherwise have counted. */
function unreadableIn(column: Column, open: OpenDataset, query: TableQuery): string[] {
  if (column.unreadable.size === 0) return [];
  const compiler = new Compiler(open.dataset, query);
  const sides = [query.where, ...(query.versus ? [query.versus.where] : [])].map((where) =>
    compiler.where(where.filter((condition) => columnNamed(open.dataset, condition.column) !== column)),
  );
  const rows = open.store.rowsWhere(joined([among(column.unreadable.keys()), joined(sides, "OR")], "AND"));
  if (rows.length === 0) return [];
  const example = column.unreadable.get(rows[0] ?? 0)?.slice(0, LONGEST_EXAMPLE);
  const [kind, isOne] = [column.format.type, rows.length === 1];
  return [
    `${count(rows.length, "cell")} of ${column.name} could not be read as ${isOne ? `a ${kind} (“${example}”), and is` : `${kind}s (such as “${example}”), and are`} left out.`,
  ];
}

function caveatsOf(open: OpenDataset, query: TableQuery): string[] {
  const { duplicates, currency } = open.dataset;
  const used = columnsUsed(open, query);
  const mixes =
    currency &&
    query.measure?.column !== undefined &&
    !used.includes(currency) &&
    (query.versus || query.groupBy.length > 1);
  const isAcrossSources = !used.some((column) => column === open.dataset.origin);
  return [
    ...used.flatMap((column) => [...unreadableIn(column, open, query), ...(column.guess ? [column.guess] : [])]),
    ...(duplicates > 0 && isAcrossSources
      ? [
          `${count(duplicates, "row")} of these tables ${duplicates === 1 ? "repeats" : "repeat"} a row of another, and ${duplicates === 1 ? "counts" : "count"} twice.`,
        ]
      : []),
    ...notesOn(open.dataset, used, true),
    ...(mixes ? ["The amounts are in several currencies, and are not converted."] : []),
  ];
}

function remarksOf(
  { dataset }: OpenDataset,
  { unsigned, measure, limit, meanOfGroups, groupBy }: TableQuery,
  { rowCount }: Result,
): string[] {
  const { totals, captions } = dataset;
  const left = [
    totals > 0 && `${count(totals, "row")} of totals`,
    captions > 0 && `${count(captions, "row")} with only a caption`,
  ].filter(Boolean);
  return [
    ...(left.length > 0 ? [`${left.join(" and ")} ${totals + captions === 1 ? "is" : "are"} left out.`] : []),
    ...(unsigned !== undefined && measure?.of !== "count" ? [`Minus signs in ${unsigned} are ignored.`] : []),
    ...(meanOfGroups ? [`The mean is of the ${count(rowCount, groupBy[0]?.by ?? "group")} with any rows.`] : []),
    ...(limit && rowCount > limit ? ["Ties are included."] : []),
  ];
}

export function calculate(open: OpenDataset, asked: TableQuery): Calculated {
  const query = byCurrency(open, asked);
  const calculation = new Calculation(open, query);
  const result = calculation.result();
  const share = `${result.matched.toLocaleString("en")} of ${count(open.dataset.rows.length, "row")}`;
  return { query, result, working: `${describeQuery(query, calculation.typeFor)}: ${share}` };
}

function firstRows(
  { dataset: { rows, sources }, store }: OpenDataset,
  [where, ...values]: Result["restsOn"],
): SourceRow[] {
  // A grid's rows each come from a file of their own.
  if (sources[0]?.grid !== undefined) return store.rowsWhere([where, ...values]).flatMap((id) => rows[id] ?? []);
  const cited: SourceRow[] = [];
  for (let from = 0; cited.length < sources.length && from >= 0; ) {
    const id = store.select([
      `SELECT id FROM t WHERE id >= ? AND (${where}) ORDER BY id LIMIT 1`,
      from,
      ...values,
    ])[0]?.[0];
    const row = rows[id ?? -1];
    if (!row) break;
    cited.push(row);
    from = row.source + 1 < sources.length ? rows.findIndex(({ source }) => source > row.source) : -1;
  }
  return cited;
}

export function toComputation(open: OpenDataset, { query, result, working }: Calculated): Computation {
  const { columns, types, rowCount, rowAt, matched } = result;
  const { ledger } = open.dataset;
  const notes = ledger && ledgerNotes(open, ledger, query, columnsUsed(open, query));
  // Days that no statement covers have no figure, not even 0.
  const single = notes?.ledger.covers === "none" ? undefined : result.single;
  return {
    ...(typeof single?.value === "number" && { value: single.value }),
    ...(single && single.value !== null && { figure: showValue(single.value, single.type) }),
    columns,
    types,
    rows: Array.from({ length: Math.min(rowCount, ROWS_RETURNED) }, (_, index) => rowAt(index)),
    rowCount,
    description: working,
    matched,
    of: open.dataset.rows.length,
    remarks: [
      ...(notes?.remarks ?? []),
      ...remarksOf(open, query, result),
      ...notesOn(open.dataset, columnsUsed(open, query), false),
    ],
    caveats: [...(notes?.caveats ?? []), ...caveatsOf(open, query)],
    ...(notes && { ledger: notes.ledger }),
    query,
  };
}

export function compute(open: OpenDataset, asked: TableQuery): Computed {
  const calculated = calculate(open, asked);
  return { computation: toComputation(open, calculated), cited: firstRows(open, calculated.result.restsOn) };
}

/** Where a query's rows stand in one file. Rows that follow each other on a page are one stretch. */
export function stretchesOf(
  open: OpenDataset,
  query: TableQuery,
  path: string,
): { stretches: Stretch[]; marked: number; total: number } {
  const { rows, sources } = open.dataset;
  const own = open.store
    .rowsWhere(calculate(open, query).result.restsOn)
    .flatMap((id) => rows[id] ?? [])
    .filter(({ source }) => sources[source]?.path === path)
    .sort((a, b) => a.start - b.start);
  const stretches: Stretch[] = [];
  let marked = 0;
  for (const { start, text, block, place } of own) {
    const last = stretches.at(-1);
    if (last?.end === start - 1 && last.page === place.page) last.end = start + text.length;
    else if (stretches.length === MOST_STRETCHES) break;
    else stretches.push({ start, end: start + text.length, block, page: place.page });
    marked++;
  }
  return { stretches, marked, total: own.length };
}
