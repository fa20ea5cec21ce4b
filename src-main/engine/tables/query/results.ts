import { isDeepStrictEqual } from "node:util";
import { capitalise } from "../../../../src-shared/capitalise.ts";
import type {
  ColumnType,
  Condition,
  Grouping,
  Measure,
  TableQuery,
  Value,
} from "../../../../src-shared/contract/tables.ts";
import { describeConditions, describeMeasure, type TypeOf } from "../../../../src-shared/describe-query.ts";
import { sum } from "../../support/lists.ts";
import { isoOf, monthNamed, WEEKDAY_NAMES } from "../../text/facts/days.ts";
import type { Column, Dataset } from "../dataset/types.ts";
import { among, Compiler, columnNamed, invalid, joined } from "./compile.ts";
import type { Fragment, RowStore } from "./row-store.ts";

export interface OpenDataset {
  dataset: Dataset;
  store: RowStore;
}

export interface Result {
  /** Where it is one number or day. */
  single?: { value: Value; type: ColumnType };
  columns: string[];
  types: ColumnType[];
  rowCount: number;
  rowAt(index: number): Value[];
  matched: number;
  /** The table's rows that it rests on. */
  restsOn: Fragment;
}

const COUNT: ColumnType = { type: "number", grouped: true };
const TEXT: ColumnType = { type: "text" };
const MOST_GROUPS_CITED = 100;
const collator = new Intl.Collator("en", { numeric: true });

/** Takes off what binary fractions add: 0.1 + 0.2 is 0.3. */
function tidy(number: number): number {
  return Number(Number(number.toFixed(9)).toPrecision(15)) + 0;
}

function shownValue({ format, labels }: Column, cell: number | null): Value {
  if (cell === null || format.type === "number") return cell;
  return format.type === "date" ? isoOf(cell) : (labels.texts[cell] ?? null);
}

function groupLabel(column: Column, { by }: Grouping, key: number | null): Value {
  if (key === null || !by || by === "day" || by === "week" || by === "month") return shownValue(column, key);
  return by === "weekday"
    ? (WEEKDAY_NAMES[key] ?? null)
    : by === "year"
      ? String(key)
      : `${Math.floor(key / 10)} Q${key % 10}`;
}

/** Months that are written as words are in order as they come. */
function hasOwnOrder(column: Column | undefined): boolean {
  return column?.format.type !== "text" || column.labels.texts.every(monthNamed);
}

/** Empty cells come last either way. Those that tie with the last of `limit` stay. */
function ranked<Item>(
  items: Item[],
  keyOf: (item: Item) => Value,
  descending: boolean,
  limit = Number.POSITIVE_INFINITY,
): Item[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return (
      (descending ? -1 : 1) *
      (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b)))
    );
  });
  const last = keyed[limit - 1]?.key;
  const kept = Number.isFinite(limit)
    ? keyed.filter(({ key }, at) => key !== null && (at < limit || key === last))
    : keyed;
  return kept.map(({ item }) => item);
}

/** Runs one query. Each kind of result has its method. */
export class Calculation {
  readonly #dataset: Dataset;
  readonly #store: RowStore;
  readonly #query: TableQuery;
  readonly #compiler: Compiler;
  readonly #where: Fragment;
  readonly typeFor: TypeOf = (name) => columnNamed(this.#dataset, name).format.type;

  constructor({ dataset, store }: OpenDataset, query: TableQuery) {
    [this.#dataset, this.#store, this.#query] = [dataset, store, query];
    this.#compiler = new Compiler(dataset, query);
    this.#where = this.#compiler.where(query.where);
  }

  result(): Result {
    const { measure, groupBy, versus } = this.#query;
    if (!measure && (versus || groupBy.length > 0))
      throw invalid("Groups and comparisons need a measure, such as a count.");
    if (versus && groupBy.length > 0) throw invalid("A comparison can't be grouped. Leave one of them out.");
    if (!measure) return this.#list();
    if (versus) return this.#comparison(measure, versus);
    return groupBy.length > 0 ? this.#groups(measure) : this.#single(measure);
  }

  #count([where, ...values]: Fragment): number {
    return this.#store.select([`SELECT count(*) FROM t WHERE ${where}`, ...values])[0]?.[0] ?? 0;
  }

  #take(measure: Measure, where: Fragment): number | null {
    const [from, ...values] = this.#compiler.rowsFor(measure, where, []);
    const value =
      this.#store.select([`SELECT ${this.#compiler.measure(measure)} FROM ${from}`, ...values])[0]?.[0] ?? null;
    return value === null ? null : tidy(value);
  }

  #typeOf({ of, column }: Measure): ColumnType {
    if (of === "count" || of === "distinct") return COUNT;
    const { format } = columnNamed(this.#dataset, column);
    return of === "sum" ? { ...format, grouped: true } : format;
  }

  #measured(measure: Measure, value: number | null): Value {
    return value !== null && this.#typeOf(measure).type === "date" ? isoOf(value) : value;
  }

  #tableOf(rows: readonly number[]): Pick<Result, "columns" | "types" | "rowCount" | "rowAt"> {
    const { columns } = this.#dataset;
    const cellAt = (column: Column, row: number): Value =>
      column.unreadable.get(row) ?? shownValue(column, column.cells[row] ?? null);
    return {
      columns: columns.map(({ name }) => name),
      types: columns.map(({ format }) => format),
      rowCount: rows.length,
      rowAt: (index) => columns.map((column) => cellAt(column, rows[index] ?? 0)),
    };
  }

  #list(): Result {
    const { sort, limit, unsigned } = this.#query;
    const matching = this.#store.rowsWhere(this.#where);
    let rows = matching.slice(0, limit);
    if (sort) {
      const column = columnNamed(this.#dataset, sort.column);
      const isUnsigned = unsigned !== undefined && columnNamed(this.#dataset, unsigned) === column;
      const keyOf = (row: number): Value => {
        const cell = column.cells[row] ?? null;
        return column.format.type === "text"
          ? shownValue(column, cell)
          : cell !== null && isUnsigned
            ? Math.abs(cell)
            : cell;
      };
      rows = ranked(matching, keyOf, sort.descending, limit);
    }
    return { ...this.#tableOf(rows), matched: matching.length, restsOn: limit ? among(rows) : this.#where };
  }

  #single(measure: Measure): Result {
    const [value, type, matched] = [this.#take(measure, this.#where), this.#typeOf(measure), this.#count(this.#where)];
    const single = { value: this.#measured(measure, value), type };
    if ((measure.of !== "min" && measure.of !== "max") || value === null) {
      const columns = [describeMeasure(measure, this.typeFor)];
      return {
        single,
        columns,
        types: [type],
        rowCount: 1,
        rowAt: () => [single.value],
        matched,
        restsOn: this.#where,
      };
    }
    // Who or what it is matters as much as the figure.
    const [where, ...values] = this.#where;
    const isExtreme = `${this.#compiler.operand(measure)} = (SELECT ${this.#compiler.measure(measure)} FROM t WHERE ${where})`;
    const restsOn = joined([this.#where, [isExtreme, ...values]], "AND");
    return { single, ...this.#tableOf(this.#store.rowsWhere(restsOn)), matched, restsOn };
  }

  #groups(measure: Measure): Result {
    const { groupBy, sort, limit, meanOfGroups } = this.#query;
    const keys = groupBy.map((grouping) => this.#compiler.grouping(grouping));
    const columns = groupBy.map(({ column }) => columnNamed(this.#dataset, column));
    const [from, ...values] = this.#compiler.rowsFor(measure, this.#where, keys);
    const select = `SELECT ${keys.join(", ")}, ${this.#compiler.measure(measure)} FROM ${from} GROUP BY ${keys.join(", ")}`;
    const all = this.#store.select([select, ...values]).map((row) => {
      const value = row.at(-1) ?? null;
      const labels = groupBy.map((grouping, at) => groupLabel(columns[at] as Column, grouping, row[at] ?? null));
      return { keys: row.slice(0, -1), labels, value: value === null ? null : tidy(value) };
    });
    const place = sort?.column === undefined ? -1 : columns.indexOf(columnNamed(this.#dataset, sort.column));
    if (sort?.column !== undefined && place < 0 && sort.column !== measure.column)
      throw invalid(`Groups can't be sorted by ${sort.column}. Sort by the measure, or by what they are grouped by.`);
    // Unless the query says otherwise, days and numbers keep their order, and anything else has the largest first.
    const by = sort || limit ? place : hasOwnOrder(columns[0]) || columns.length > 1 ? 0 : -1;
    const isOrdered = by >= 0 && hasOwnOrder(columns[by]);
    const keyOf = (group: (typeof all)[number]): Value =>
      by < 0
        ? sort || group.value === null
          ? group.value
          : Math.abs(group.value)
        : ((isOrdered ? group.keys : group.labels)[by] ?? null);
    const groups = ranked(all, keyOf, sort?.descending ?? by < 0, limit);
    const type = this.#typeOf(measure);
    const known = groups.flatMap(({ value }) => value ?? []);
    const mean = meanOfGroups && known.length > 0 ? tidy(sum(known, (value) => value) / known.length) : undefined;
    const only = limit === 1 && groups[0] ? this.#measured(measure, groups[0].value) : undefined;
    const ofGroup = (group: (typeof all)[number]): Fragment => [
      keys.map((key) => `${key} IS ?`).join(" AND "),
      ...group.keys,
    ];
    const isCut = groups.length < all.length && groups.length <= MOST_GROUPS_CITED;
    return {
      single: (mean ?? only) === undefined ? undefined : { value: mean ?? only ?? null, type },
      columns: [
        ...groupBy.map(({ by }, at) => (by ? capitalise(by) : (columns[at]?.name ?? ""))),
        describeMeasure(measure, this.typeFor),
      ],
      types: [...groupBy.map(({ by }, at) => (by && by !== "day" ? TEXT : (columns[at]?.format ?? TEXT))), type],
      rowCount: groups.length,
      rowAt: (index) => [...(groups[index]?.labels ?? []), this.#measured(measure, groups[index]?.value ?? null)],
      matched: this.#count(this.#where),
      restsOn: isCut ? joined([this.#where, joined(groups.map(ofGroup), "OR")], "AND") : this.#where,
    };
  }

  #comparison(measure: Measure, { as, where }: NonNullable<TableQuery["versus"]>): Result {
    const type = this.#typeOf(measure);
    if (type.type === "date") throw invalid("Dates can't be compared in this way. Choose a column of numbers.");
    const other = this.#compiler.where(where);
    // A sum over no rows is nothing, and nothing can be compared.
    const [first = null, second = null] = [this.#where, other].map(
      (each) => this.#take(measure, each) ?? (measure.of === "sum" && this.#count(each) === 0 ? 0 : null),
    );
    const isKnown = first !== null && second !== null && (as === "difference" || second !== 0);
    const value = isKnown ? tidy(as === "share" ? (100 * first) / second : first - second) : null;
    const sides = [this.#query.where, where];
    const isShared = (each: Condition): boolean =>
      as === "difference" && sides.every((side) => side.some((own) => isDeepStrictEqual(own, each)));
    const labels = sides.map((side) => {
      const [only, ...more] = side.filter((each) => !isShared(each));
      if (!only) return "All rows";
      const isValue = as === "difference" && more.length === 0 && (only.test === "is" || only.test === "contains");
      return isValue ? only.values.join(", ") : describeConditions([only, ...more], this.typeFor);
    });
    const restsOn = as === "share" ? this.#where : joined([this.#where, other], "OR");
    return {
      single: { value, type: as === "share" ? { type: "number", suffix: "%" } : type },
      columns: ["Rows", describeMeasure(measure, this.typeFor)],
      types: [TEXT, type],
      rowCount: 2,
      rowAt: (index) => [labels[index] ?? "", index === 0 ? first : second],
      matched: this.#count(restsOn),
      restsOn,
    };
  }
}
