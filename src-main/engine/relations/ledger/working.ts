// What a result from a ledger says of itself: its period, its gaps, its proof, and what is no income or spending.
import type { Condition, LedgerWorking, TableQuery } from "../../../../src-shared/contract/tables.ts";
import { count } from "../../../../src-shared/count.ts";
import { showValue } from "../../../../src-shared/show-value.ts";
import { groupBy, sum } from "../../support/lists.ts";
import type { Column } from "../../tables/dataset/types.ts";
import { Compiler, columnNamed } from "../../tables/query/compile.ts";
import type { OpenDataset } from "../../tables/query/results.ts";
import { addDays, isoOf, lastOfMonth, partsOf, wordsOf } from "../../text/facts/days.ts";
import { readPeriod } from "../../text/facts/periods.ts";
import { describeDays } from "./coverage.ts";
import { textAt } from "./entries.ts";
import type { Days, Ledger, LedgerAccount } from "./ledger.ts";
import { meet } from "./overlap.ts";

const ALWAYS: Days = { from: 0, to: Number.POSITIVE_INFINITY };
const MOST_NAMED = 4;
const SET_APART: Record<string, [one: string, many: string]> = {
  transfer: ["transfer between your own accounts", "transfers between your own accounts"],
  "card repayment": ["card repayment", "card repayments"],
  refund: ["refund", "refunds"],
};

export interface LedgerNotes {
  ledger: LedgerWorking;
  remarks: string[];
  caveats: string[];
}

function listOf(items: readonly string[]): string {
  const more = items.length > MOST_NAMED ? [`${items.length - MOST_NAMED} more`] : [];
  return new Intl.ListFormat("en-GB").format([...items.slice(0, MOST_NAMED), ...more]);
}

/** The days that a value of a condition stands for. "March" is each March that the statements reach into. */
function daysOf(value: string, column: Column, all: Days): Days[] {
  const period = readPeriod(value, column.dayFirst);
  if (!period || period.scale === "weekday") return [ALWAYS];
  const inYear = (year: number): Days => {
    const [from, to] = [year * 10_000 + period.from, year * 10_000 + period.to];
    return { from: from % 100 === 0 ? from + 1 : from, to: Math.min(to, lastOfMonth(to - (to % 100))) };
  };
  if (period.scale === "day") return [inYear(0)];
  const [first, last] = [partsOf(all.from)[0], partsOf(all.to)[0]];
  const each = Array.from({ length: last - first + 1 }, (_, at) => inYear(first + at));
  return each.some((days) => meet(days, all)) ? each.filter((days) => meet(days, all)) : each.slice(-1);
}

/** The days that some conditions ask about. An open end is that of the statements. */
function daysAsked({ dataset }: OpenDataset, where: readonly Condition[], all: Days): Days[] {
  let asked = [ALWAYS];
  for (const { column: name, test, values } of where) {
    const column = columnNamed(dataset, name);
    if (column.format.type !== "date" || values.length === 0 || test === "is-not") continue;
    const allowed = values
      .flatMap((value) => daysOf(value, column, all))
      .map((days): Days => {
        if (days === ALWAYS || test === "is") return days;
        if (test === "above" || test === "at-least")
          return { ...ALWAYS, from: test === "above" ? addDays(days.to, 1) : days.from };
        return { ...ALWAYS, to: test === "below" ? addDays(days.from, -1) : days.to };
      });
    asked = asked.flatMap((a) =>
      allowed.flatMap((b) => (meet(a, b) ? { from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) } : [])),
    );
  }
  return asked.map(({ from, to }) => ({
    from: from === ALWAYS.from ? Math.min(all.from, to) : from,
    to: to === ALWAYS.to ? Math.max(all.to, from) : to,
  }));
}

function coverageNotes(account: LedgerAccount, asked: readonly Days[], of: string): Omit<LedgerNotes, "ledger"> {
  const { periods, gaps, reach } = account;
  const all = describeDays({ from: periods[0]?.from ?? 0, to: periods.at(-1)?.to ?? 0 });
  const missing = gaps.filter((gap) => asked.some((days) => meet(days, gap)));
  const others = gaps.filter((gap) => !missing.includes(gap)).map(describeDays);
  const covers = `The statements${of} cover ${all}${others.length > 0 ? `, without ${listOf(others)}` : ""}.`;
  const isBeyond = asked.some(({ from, to }) => from < reach.from || to > reach.to);
  return {
    remarks: isBeyond ? [] : [covers],
    caveats: [
      ...(isBeyond ? [covers.replace(" cover ", " cover only ")] : []),
      ...(missing.length > 0
        ? [
            `${listOf(missing.map(describeDays))} ${missing.length === 1 ? "is" : "are"} missing from the statements${of}.`,
          ]
        : []),
    ],
  };
}

function proofNotes(
  { accounts }: Ledger<Column>,
  isAsked: (days: Days) => boolean,
): Omit<LedgerNotes, "ledger"> & Pick<LedgerWorking, "balance"> {
  const used = accounts.flatMap(({ statements }) => statements.filter((each) => isAsked(each.period)));
  const failed = used.filter(({ proof }) => proof.verdict === "disagrees");
  const broken = used.filter(({ isBreak }) => isBreak);
  const places = failed.map(({ name, proof: { failsOn } }) => (failsOn ? `${name} (${wordsOf(failsOn)})` : name));
  const against = (statements: typeof used): string =>
    statements.some(({ proof }) => proof.by === "balance") ? "balance" : "totals";
  const caveats = [
    ...(failed.length > 0
      ? [
          `The rows do not agree with the statement's ${against(failed)} in ${listOf(places)}, so some may be missing or misread.`,
        ]
      : []),
    ...(broken.length > 0
      ? [
          `The balance of ${listOf(broken.map(({ name }) => name))} does not carry on from the statement before, so rows may be missing or counted twice.`,
        ]
      : []),
  ];
  if (caveats.length > 0 || used.length === 0)
    return { balance: caveats.length > 0 ? "disagrees" : "unchecked", remarks: [], caveats };
  const unchecked = [...new Set(used.flatMap(({ name, proof }) => (proof.verdict === "unchecked" ? name : [])))];
  const agreeing = used.filter(({ proof }) => proof.verdict === "agrees");
  const agrees = `The reading agrees with the statement's ${against(agreeing)}`;
  const remark =
    agreeing.length === 0
      ? "There is no balance or total to check the rows against."
      : unchecked.length > 0
        ? `${agrees}, but for ${listOf(unchecked)}, with none to check against.`
        : `${agrees}.`;
  return { balance: unchecked.length > 0 ? "unchecked" : "agrees", remarks: [remark], caveats };
}

/** Of the rows that the query would take if it did not choose by kind, those that are no income or spending. */
function kindNotes(open: OpenDataset, ledger: Ledger<Column>, query: TableQuery, used: readonly Column[]): string[] {
  const { dataset, store } = open;
  const { kind, moneyIn, moneyOut, styles } = ledger;
  if (ledger.balance && used.includes(ledger.balance)) return [];
  const compiler = new Compiler(dataset, query);
  const rowsOf = (keeps: (condition: Condition) => boolean): number[] =>
    [query.where, ...(query.versus ? [query.versus.where] : [])].flatMap((where) =>
      store.rowsWhere(compiler.where(where.filter(keeps))),
    );
  const isOn = ({ column }: Condition, ...columns: Column[]): boolean => columns.includes(columnNamed(dataset, column));
  const measured = [moneyIn, moneyOut].find(
    (column) => query.measure?.column && columnNamed(dataset, query.measure.column) === column,
  );
  const counted = new Set(rowsOf(() => true).filter((row) => measured?.cells[row] !== null));
  const near = new Set(
    rowsOf((each) => !isOn(each, kind) && !(each.test === "filled" && isOn(each, moneyIn, moneyOut))),
  );
  // A refund bears on spending, although it comes in.
  const apart = [...near].filter(
    (row) => textAt(kind, row) in SET_APART && (measured?.cells[row] !== null || textAt(kind, row) === "refund"),
  );
  return [...groupBy(apart, (row) => `${textAt(kind, row)} ${counted.has(row)}`).values()].map((rows) => {
    const [first = 0] = rows;
    const [one = "", many] = SET_APART[textAt(kind, first)] ?? [];
    const amounts = [...groupBy(rows, (row) => styles[row])].map(([style, own]) =>
      showValue(
        sum(own, (row) => moneyIn.cells[row] ?? moneyOut.cells[row] ?? 0),
        style,
      ),
    );
    const done = counted.has(first)
      ? "included"
      : measured === moneyOut && one === "refund"
        ? "not taken off"
        : "left out";
    return `${count(rows.length, one, many)} (${listOf(amounts)}) ${rows.length === 1 ? "is" : "are"} ${done}.`;
  });
}

function categoryCaveats(
  open: OpenDataset,
  { category, kind, moneyIn, moneyOut, sortedByModel }: Ledger<Column>,
  query: TableQuery,
): string[] {
  const { dataset, store } = open;
  const where = query.where.filter(({ column }) => columnNamed(dataset, column) !== category);
  const measured = [moneyIn, moneyOut].find(
    (column) => query.measure?.column && columnNamed(dataset, query.measure.column) === column,
  );
  const rows = store
    .rowsWhere(new Compiler(dataset, query).where(where))
    .filter((row) => measured?.cells[row] !== null && !(textAt(kind, row) in SET_APART));
  const unsorted = rows.filter((row) => category.cells[row] === null).length;
  return [
    ...(rows.some((row) => sortedByModel.has(row))
      ? ["A chat model chose the categories. Check them, and correct any that is wrong."]
      : []),
    ...(unsorted > 0 ? [`${count(unsorted, "row has", "rows have")} no category.`] : []),
  ];
}

/** `used` are the columns that the query speaks of. */
export function ledgerNotes(
  open: OpenDataset,
  ledger: Ledger<Column>,
  query: TableQuery,
  used: readonly Column[],
): LedgerNotes {
  const { accounts, periods, gaps } = ledger;
  const all = { from: Math.min(...periods.map(({ from }) => from)), to: Math.max(...periods.map(({ to }) => to)) };
  const sides = [query.where, ...(query.versus ? [query.versus.where] : [])].map((where) =>
    daysAsked(open, where, all),
  );
  const asked = sides.flat();
  const isAsked = (days: Days): boolean => asked.some((each) => meet(each, days));
  // Without a condition on the date, each account is asked about for as long as it has statements.
  const isDated = asked.some(({ from, to }) => from !== all.from || to !== all.to);
  const ofAccount = ({ name }: LedgerAccount): string => (accounts.length > 1 ? ` of ${name}` : "");
  const covered = accounts.map((account) =>
    coverageNotes(account, isDated ? asked : [account.reach], ofAccount(account)),
  );
  const outside = sides.find(
    (side) => side.length > 0 && !side.some((days) => periods.some((period) => meet(period, days))),
  );
  const proof = proofNotes(ledger, isAsked);
  const countedOnce = sum(accounts, ({ repeats }) => repeats.filter((day) => isAsked({ from: day, to: day })).length);
  const written = (list: readonly Days[]): LedgerWorking["periods"] =>
    list.map(({ from, to }) => ({ from: isoOf(from), to: isoOf(to) }));
  const [remarks, caveats] = [covered.flatMap((each) => each.remarks), covered.flatMap((each) => each.caveats)];
  const working: LedgerWorking = {
    periods: written(periods),
    gaps: written(gaps),
    covers: outside ? "none" : caveats.length > 0 ? "part" : "all",
    balance: proof.balance,
    countedOnce,
  };
  if (outside)
    return {
      ledger: working,
      remarks: accounts.flatMap((account) => coverageNotes(account, [], ofAccount(account)).remarks),
      caveats: [`Your statements don't cover ${listOf(outside.map(describeDays))}.`],
    };
  return {
    ledger: working,
    remarks: [
      ...remarks,
      ...(countedOnce > 0
        ? [`${count(countedOnce, "row that is in two files counts", "rows that are in two files count")} once.`]
        : []),
      ...accounts.flatMap(({ statements }) => statements.flatMap((each) => (isAsked(each.period) ? each.remarks : []))),
      ...proof.remarks,
      ...kindNotes(open, ledger, query, used),
    ],
    caveats: [
      ...caveats,
      ...proof.caveats,
      ...new Set(accounts.flatMap(({ doubts }) => doubts.filter(isAsked).map(({ text }) => text))),
      ...used.flatMap((column) =>
        ledger.partial.has(column) ? `Only some of the statements have the column ${column.name}.` : [],
      ),
      ...(used.includes(ledger.category) ? categoryCaveats(open, ledger, query) : []),
    ],
  };
}
