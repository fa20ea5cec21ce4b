import { sum } from "../../support/lists.ts";
import { readWrittenDay } from "../../text/facts/days.ts";
import { amountOf } from "../../text/facts/digits.ts";
import { readClock, readWrittenNumber } from "../../text/facts/numbers.ts";
import { isOwn } from "./rows.ts";
import type { CellType, Note, RawCell, RawRow } from "./types.ts";

/** A `head` is a total that stands above its rows, and names them. */
export type RowKind = "record" | "total" | "head" | "caption";

export interface RowKinds {
  kinds: RowKind[];
  notes: Note[];
  /** Whether the table has totals, and all of them are the sums of its records. */
  addsUp: boolean;
}

// Figures find the totals that add up. These are for those that don't: a mean, a stale sum, a balance from before.
const TOTAL =
  "(?:(?:grand|sub|sous|running)[- ]?)?tot(?:als?|ale|aal|aux|alt)|sum|(?:zwischen|gesamt|end)?summe|(?:ins)?gesamt|somme|suma|summa|razem|итого|合計|合计|総計|小計|小计";
const ONLY_TOTAL = new RegExp(`^(?:${TOTAL})[ :]*$`, "iu");
const HAS_TOTAL = new RegExp(`^(?:${TOTAL})(?![\\p{L}])|(?<![\\p{L}])(?:${TOTAL})[ :]*$`, "iu");
const CARRIED =
  /^(?:(?:opening|closing|starting|ending) balance|(?:balance )?(?:brought|carried) forward|balance [bc]\/[fd]|übertrag)\b/i;
const MEAN = /^(?:average|mean)[ :]*$/i;
const ROUNDING = 0.011;
/** Against a figure's being the sum of others by chance. 300 after 100 and 200 has 3 to 1, and 431 has 431 to 1. */
const ODDS = { possible: 4, likely: 20, sureIfSparse: 100, sure: 1000 };
/** How many subtotals and captions back a sum may begin, besides at the top. */
const STARTS_KEPT = 24;
const MOST_NAMED = 3;
/** In a longer table, some row is the difference of two totals by chance. */
const ROWS_IN_AN_ACCOUNT = 300;
const TOTALS_COMPARED = 4;

/** What a row shows of its kind. */
interface Line {
  /** By column of numbers. */
  amounts: (number | undefined)[];
  /** By other column. */
  filled: boolean[];
  hasAmount: boolean;
  isDated: boolean;
  /** How many of its cells of text are filled. */
  described: number;
  isAlone: boolean;
  wording?: "no-sum" | "only-total" | "has-total";
}

/** Of all the records above some row. */
interface Tally {
  records: number;
  sums: number[];
  terms: number[];
  filled: number[];
}

/** How a row's figures are the sums of the records just above it. */
interface Sum {
  records: number;
  /** 0, where they only repeat one figure, or most of them are no sums. */
  odds: number;
  /** The last of the columns that all those records fill in and this row does not, or -1. */
  lacks: number;
}

export function roughAmount(cell: RawCell | undefined): number | undefined {
  if (typeof cell?.stored === "number") return cell.stored;
  const written = cell?.shown ? readWrittenNumber(cell.shown) : undefined;
  // Taken for thousands, three digits after either mark still add up to their total.
  return readClock(cell?.shown ?? "") ?? (written && amountOf(written, written.digits.includes(",") ? "." : ","));
}

export const areEqual = (a: number, b: number): boolean => Math.abs(a - b) < ROUNDING;
const greatestDivisor = (a: number, b: number): number => (b ? greatestDivisor(b, a % b) : a);

function linesOf(rows: readonly RawRow[], types: readonly CellType[]): Line[] {
  const places = [...types.keys()];
  const [numbers, others] = [
    places.filter((at) => types[at] === "number"),
    places.filter((at) => types[at] !== "number"),
  ];
  return rows.map(({ cells }) => {
    const amounts = numbers.map((at) => (isOwn(cells[at]) ? roughAmount(cells[at]) : undefined));
    const hasDay = (cell?: RawCell): boolean => Boolean(cell && (cell.stored || readWrittenDay(cell.shown)));
    const filled = others.map((at) => (types[at] === "date" ? hasDay(cells[at]) : Boolean(cells[at]?.shown)));
    const own = cells.filter(isOwn);
    const says = (label: RegExp): boolean => own.some(({ shown }) => label.test(shown));
    const hasAmount = amounts.some((amount) => amount !== undefined);
    const isDated = others.some((at, index) => types[at] === "date" && filled[index] && isOwn(cells[at]));
    const described = others.filter((at) => types[at] === "text" && isOwn(cells[at])).length;
    const isNoSum = says(CARRIED) || (!isDated && described <= 1 && says(MEAN));
    const wording = isNoSum ? "no-sum" : says(HAS_TOTAL) ? (says(ONLY_TOTAL) ? "only-total" : "has-total") : undefined;
    return {
      amounts,
      filled,
      hasAmount,
      isDated,
      described,
      isAlone: own.length === 1 && !hasAmount && !isDated,
      wording,
    };
  });
}

/** One walk down a table. */
class Walk {
  readonly kinds: RowKind[] = [];
  /** By row, the totals that add up. */
  readonly sums = new Map<number, Sum>();
  /** The rows that may be totals by their figures alone. */
  readonly possible = new Map<number, Sum>();
  /** The rows that are called totals, and don't add up. */
  readonly unequal: number[] = [];
  readonly #table: Table;
  readonly #tally: Tally;
  readonly #starts: Tally[];

  /** With `isTrusting`, a row that is likely a total is taken for one. */
  constructor(table: Table, isTrusting: boolean) {
    const { lines, steps } = table;
    this.#table = table;
    const filled = lines[0]?.filled.map(() => 0) ?? [];
    this.#tally = { records: 0, sums: steps.map(() => 0), terms: steps.map(() => 0), filled };
    this.#starts = [structuredClone(this.#tally)];
    for (const [row, line] of lines.entries()) {
      const kind = this.#kindOf(line, row, isTrusting);
      this.kinds.push(kind);
      if (kind === "record") this.#count(line);
      if (kind !== "record" || line.isAlone) this.#startHere();
    }
  }

  #startHere(): void {
    const { records, sums, terms, filled } = this.#tally;
    if (this.#starts.at(-1)?.records === records) return;
    this.#starts.push({ records, sums: [...sums], terms: [...terms], filled: [...filled] });
    if (this.#starts.length > STARTS_KEPT) this.#starts.splice(1, 1);
  }

  #count({ amounts, filled, isAlone }: Line): void {
    if (isAlone) return;
    const tally = this.#tally;
    tally.records++;
    for (const [at, amount = 0] of amounts.entries()) {
      tally.sums[at] = (tally.sums[at] ?? 0) + amount;
      tally.terms[at] = (tally.terms[at] ?? 0) + Number(amount !== 0);
    }
    for (const [at, isFilled] of filled.entries()) tally.filled[at] = (tally.filled[at] ?? 0) + Number(isFilled);
  }

  #sumOf({ amounts, filled, wording }: Line): Sum | undefined {
    let best: Sum | undefined;
    for (const start of this.#starts) {
      const since = (part: "sums" | "terms" | "filled", at: number): number =>
        (this.#tally[part][at] ?? 0) - (start[part][at] ?? 0);
      let [equal, odds] = [0, 0];
      for (const [at, amount] of amounts.entries()) {
        const step = this.#table.steps[at] ?? 1;
        // A report rounds each figure by itself.
        const slack = wording ? (Math.min(step, 1) * since("terms", at)) / 2 : 0;
        const isNear = amount && Math.abs(since("sums", at) - amount) <= Math.min(slack, Math.abs(amount) / 1000);
        if (!amount || !(isNear || areEqual(since("sums", at), amount))) continue;
        equal++;
        if (since("terms", at) > 1) odds = ((odds || 1) * Math.abs(amount)) / step;
      }
      if (equal === 0) continue;
      if (equal * 2 < amounts.filter(Boolean).length) odds = 0;
      const records = this.#tally.records - start.records;
      const lacks = filled.findLastIndex((isFilled, at) => !isFilled && since("filled", at) === records);
      if (!best || odds > best.odds) best = { records, odds, lacks };
    }
    return best;
  }

  /** What is left of one total after another, or after the one row since: a profit, or an amount still to pay. */
  #differenceAt({ amounts }: Line, row: number): Sum | undefined {
    const { lines, steps } = this.#table;
    if (lines.length > ROWS_IN_AN_ACCOUNT || !(this.sums.has(row - 1) || this.sums.has(row - 2))) return undefined;
    const above = [...new Set([...[...this.sums.keys()].slice(-TOTALS_COMPARED), row - 1])];
    const gives = (a: number, b: number): boolean =>
      amounts.every(
        (amount, at) => !amount || areEqual((lines[a]?.amounts[at] ?? 0) - (lines[b]?.amounts[at] ?? 0), amount),
      );
    const isDifference = above.some((a) =>
      above.some((b) => lines[b]?.amounts.some(Boolean) && (a < b || this.sums.has(a)) && gives(a, b)),
    );
    const odds = amounts.reduce<number>((all, amount, at) => all * (Math.abs(amount ?? 0) / (steps[at] ?? 1) || 1), 1);
    return isDifference && odds >= ODDS.possible ? { records: 0, odds, lacks: -1 } : undefined;
  }

  #kindOf(line: Line, row: number, isTrusting: boolean): RowKind {
    const { wording, isDated, described, hasAmount, isAlone } = line;
    const { dates, texts, width, datesEachRow } = this.#table;
    if (wording === "no-sum") return "total";
    const found = hasAmount && (wording || !isDated) ? this.#sumOf(line) : undefined;
    const difference = hasAmount && !isDated && !found ? this.#differenceAt(line, row) : undefined;

    if (difference && (row === this.#table.last || difference.odds >= ODDS.sure)) {
      this.sums.set(row, difference);
      return "total";
    }
    const isSum = found !== undefined && this.#tally.records > 1;
    // A shop may be called Total, but its row is as full as any other.
    const isBare =
      !isDated && (wording === "only-total" || datesEachRow || (dates === 0 && texts > 1 && described === 1));
    const isUnnamed = found && !isDated && described === 0 && (texts > 0 || (isSum && dates > 0));
    const isSparseSum = isSum && found.lacks >= 0 && found.odds >= ODDS.sureIfSparse;
    const isCalled = wording && (isSum || (isBare && (described <= (hasAmount ? 2 : 1) || found !== undefined)));
    if (isCalled || isUnnamed || isSparseSum) {
      if (found) this.sums.set(row, found);
      else if (hasAmount && this.#tally.records > 0) this.unequal.push(row);
      return "total";
    }
    if (found && !isDated && (dates === 0 || found.lacks >= 0)) {
      const isLikely =
        found.odds >= ODDS.likely || (found.odds > 0 ? found.lacks >= 0 : found.records === 1 && found.lacks > 0);
      if (isLikely || found.odds >= ODDS.possible) this.possible.set(row, found);
      if (isLikely && isTrusting) {
        this.sums.set(row, found);
        return "total";
      }
    }
    return isAlone && width > 2 && (described === 0 || dates > 0) ? "caption" : "record";
  }
}

interface Table {
  lines: Line[];
  /** By column of numbers, the largest amount of which all its figures are multiples. */
  steps: number[];
  width: number;
  /** The last row with an amount that could be a sum. */
  last: number;
  dates: number;
  texts: number;
  /** Whether a row without a date stands out. It does not, where each date is written once. */
  datesEachRow: boolean;
}

function tableOf(rows: readonly RawRow[], types: readonly CellType[]): Table {
  const lines = linesOf(rows, types);
  const [dates = 0, texts = 0] = ["date", "text"].map((type) => types.filter((each) => each === type).length);
  const steps = (lines[0]?.amounts ?? []).map(
    (_, at) =>
      lines.reduce((step, { amounts }) => greatestDivisor(Math.round(Math.abs(amounts[at] ?? 0) * 100), step), 0) /
        100 || 1,
  );
  const undated = lines.filter(
    ({ isDated, hasAmount, described, wording }) => !isDated && hasAmount && described > 0 && !wording,
  );
  return {
    lines,
    steps,
    width: types.length,
    last: lines.findLastIndex(({ hasAmount, wording }) => hasAmount && wording !== "no-sum"),
    dates,
    texts,
    datesEachRow: dates > 0 && undated.length < Math.max(2, lines.length / 10),
  };
}

/** As in a pivot table: the records fall into groups, each under a row with its sum. A sum of all may come first or last. */
function headsIn(
  { lines, steps }: Table,
  records: readonly number[],
): { heads: number[]; grand?: number; odds: number } | undefined {
  for (const [column, step] of steps.entries()) {
    const amountAt = (at: number): number => lines[records[at] ?? -1]?.amounts[column] ?? 0;
    for (const from of [1, 0]) {
      const heads: number[] = [];
      let [at, odds] = [from, 1];
      while (amountAt(at) && !lines[records[at] ?? -1]?.isDated) {
        let [end, total] = [at + 1, 0];
        while (end < records.length && !areEqual(total, amountAt(at))) total += amountAt(end++);
        if (!areEqual(total, amountAt(at))) break;
        if (end > at + 2) odds *= Math.abs(total) / step;
        heads.push(at);
        at = end;
        while (at < records.length && !amountAt(at)) at++;
      }
      const grand = from === 1 ? 0 : at === records.length - 1 ? at++ : undefined;
      const isWhole = at === records.length && (grand === undefined || areEqual(amountAt(grand), sum(heads, amountAt)));
      if (isWhole && odds >= ODDS.likely)
        return { heads: heads.map((head) => records[head] ?? 0), grand: records[grand ?? -1], odds };
    }
  }
  return undefined;
}

/** Tells one table's records from the rows that add them up or only head them. */
export function kindsOfRows(rows: readonly RawRow[], types: readonly CellType[]): RowKinds {
  const table = tableOf(rows, types);
  const notes: Note[] = [];
  function note(about: readonly number[], one: string, several: string, isDoubt: boolean): void {
    const names = about
      .slice(0, MOST_NAMED)
      .map((row) => `“${rows[row]?.origin.text.replace(/^[| ]+|[| ]+$/g, "").replace(/(?: \|)+/g, ",")}”`);
    const more = about.length > MOST_NAMED ? ` and ${about.length - MOST_NAMED} more` : "";
    if (about.length > 0)
      notes.push({ text: `${names.join(", ")}${more} ${about.length === 1 ? one : several}`, isDoubt });
  }

  let walk = new Walk(table, false);
  const { last } = table;
  // A chance sum stands anywhere. Real ones leave no rows over at the end, and spoil no other total.
  const trusting = walk.possible.size > 0 ? new Walk(table, true) : walk;
  const hasRealSum = [...trusting.sums.values()].some(({ odds }) => odds > 0);
  if (trusting.sums.has(last) && hasRealSum && [...walk.sums.keys()].every((row) => trusting.sums.has(row)))
    walk = trusting;
  const { kinds, sums, possible, unequal } = walk;
  const found = [...sums].filter(([row]) => !table.lines[row]?.wording && table.lines[row]?.described);
  let odds = found.reduce(
    (all, [, each]) => all * Math.max(each.odds, 1) * (each.lacks >= 0 ? ODDS.sure / ODDS.sureIfSparse : 1),
    1,
  );
  const taken = found.map(([row]) => row);

  const grouped = headsIn(
    table,
    [...kinds.keys()].filter((row) => kinds[row] === "record" && table.lines[row]?.hasAmount),
  );
  // A total that adds up shows that no record is counted twice.
  if (grouped && !sums.has(last)) {
    const { heads, grand } = grouped;
    for (const row of heads) kinds[row] = heads.length > 1 ? "head" : "total";
    if (grand !== undefined) kinds[grand] = "total";
    taken.push(...heads, ...(grand === undefined ? [] : [grand]));
    odds *= grouped.odds;
    unequal.length = 0;
  }
  note(
    taken,
    "is worked out from other rows, and was taken for a total.",
    "are worked out from other rows, and were taken for totals.",
    odds < ODDS.sure,
  );
  const open = [...possible].filter(
    ([row, each]) =>
      kinds[row] === "record" && !sums.has(last) && (row === last || each.odds >= ODDS.likely || each.lacks > 0),
  );
  note(
    open.map(([row]) => row),
    "is the sum of the rows above it, and may be their total. It was counted.",
    "are sums of the rows above them, and may be totals. They were counted.",
    true,
  );
  note(
    unequal,
    "was taken for a total, but the rows above it don't add up to it.",
    "were taken for totals, but the rows above them don't add up to them.",
    true,
  );
  const isUnnamed = (row: number): boolean =>
    table.texts > 0 && table.lines[row]?.hasAmount === true && !table.lines[row].filled.includes(true);
  const hasUnnamedTotals = [...sums.keys()].some(isUnnamed);
  const unnamed = [...kinds.keys()].filter(
    (row) => kinds[row] === "record" && (hasUnnamedTotals || row === last) && !sums.has(last) && isUnnamed(row),
  );
  note(
    unnamed,
    "has no name, and may be a total. It was counted.",
    "have no names, and may be totals. They were counted.",
    true,
  );
  return { kinds, notes, addsUp: sums.size > 0 && unequal.length === 0 };
}

export function totalLabelOf(cells: readonly RawCell[]): string | undefined {
  return cells.find(({ shown }) => (HAS_TOTAL.test(shown) || CARRIED.test(shown)) && !ONLY_TOTAL.test(shown))?.shown;
}
