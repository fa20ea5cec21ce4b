import type { ColumnType } from "../../../../src-shared/contract/tables.ts";
import { readWrittenDay } from "../../text/facts/days.ts";
import { amountOf } from "../../text/facts/digits.ts";
import { readClock, readWrittenNumber } from "../../text/facts/numbers.ts";
import type { RawCell } from "./types.ts";

export type RowKind = "record" | "total" | "caption";

const TOTAL =
  "(?:(?:grand|sub|sous|running)[- ]?)?tot(?:als?|ale|aal|aux|alt)|sum|(?:zwischen|gesamt|end)?summe|(?:ins)?gesamt|somme|suma|summa|razem|итого|合計|合计|総計|小計|小计";
const ONLY_TOTAL = new RegExp(`^(?:${TOTAL}|average|mean)[ :]*$`, "iu");
const HAS_TOTAL = new RegExp(`^(?:${TOTAL})(?![\\p{L}])|(?<![\\p{L}])(?:${TOTAL})[ :]*$`, "iu");
const CARRIED =
  /^(?:(?:opening|closing|starting|ending) balance|(?:balance )?(?:brought|carried) forward|balance [bc]\/[fd]|übertrag)\b/i;
const ROUNDING = 0.011;

function roughAmount(cell: RawCell | undefined): number | undefined {
  if (typeof cell?.stored === "number") return cell.stored;
  const written = cell?.shown ? readWrittenNumber(cell.shown) : undefined;
  // Taken for thousands, three digits after either mark still add up to their total.
  return readClock(cell?.shown ?? "") ?? (written && amountOf(written, written.digits.includes(",") ? "." : ","));
}

/** Tells one table's records from the rows that add them up or only head them. */
export function kindsOfRows(rows: readonly (readonly RawCell[])[], types: readonly ColumnType["type"][]): RowKind[] {
  const placesOf = (type: ColumnType["type"]): number[] => types.flatMap((each, at) => (each === type ? [at] : []));
  const [numbers, dates, texts] = [placesOf("number"), placesOf("date"), placesOf("text")];
  const [sinceStart, sinceTotal] = [numbers.map(() => 0), numbers.map(() => 0)];
  const isOwn = (cell: RawCell | undefined): cell is RawCell => Boolean(cell?.shown) && !cell?.merged;
  let records = 0;

  function kindOf(cells: readonly RawCell[], amounts: readonly (number | undefined)[]): RowKind {
    const addsUp = amounts.some(
      (amount, at) => amount && [sinceStart, sinceTotal].some((sums) => Math.abs((sums[at] ?? 0) - amount) < ROUNDING),
    );
    const isDated = dates.some((at) => isOwn(cells[at]) && (cells[at].stored || readWrittenDay(cells[at].shown)));
    const labelled = (label: RegExp): boolean => cells.some((cell) => isOwn(cell) && label.test(cell.shown));
    const described = texts.filter((at) => isOwn(cells[at])).length;
    const hasAmount = amounts.some((amount) => amount !== undefined);
    if (labelled(CARRIED)) return "total";
    if (labelled(HAS_TOTAL)) {
      // A shop may be called Total, but its row is as full as any other.
      const isBare = !isDated && (dates.length > 0 || (texts.length > 1 && described === 1) || labelled(ONLY_TOTAL));
      if ((isBare && (described <= 2 || addsUp) && hasAmount) || (addsUp && records > 1)) return "total";
      if (isBare && described <= 1) return "total";
    }
    if (addsUp && records > 1 && !isDated && described === 0 && texts.length + dates.length > 0) return "total";
    const isAlone = cells.filter(isOwn).length === 1 && !hasAmount && !isDated;
    return isAlone && types.length > 2 && (described === 0 || dates.length > 0) ? "caption" : "record";
  }

  const kinds = rows.map((cells) => {
    const amounts = numbers.map((at) => (isOwn(cells[at]) ? roughAmount(cells[at]) : undefined));
    const kind = kindOf(cells, amounts);
    if (kind === "total") sinceTotal.fill(0);
    if (kind !== "record") return kind;
    records++;
    for (const sums of [sinceStart, sinceTotal])
      for (const [at, amount] of amounts.entries()) sums[at] = (sums[at] ?? 0) + (amount ?? 0);
    return kind;
  });
  // Where a table has subtotals, a lone word heads the rows of the next one.
  const hasSections = kinds.filter((kind) => kind === "total").length > 1 && numbers.length > 0;
  const isHeading = (at: number): boolean =>
    (at === 0 || kinds[at - 1] === "total") &&
    rows[at]?.filter(isOwn).length === 1 &&
    !numbers.some((place) => isOwn(rows[at]?.[place]));
  return kinds.map((kind, at) => (kind === "record" && hasSections && isHeading(at) ? "caption" : kind));
}

export function totalLabelOf(cells: readonly RawCell[]): string | undefined {
  return cells.find(({ shown }) => (HAS_TOTAL.test(shown) || CARRIED.test(shown)) && !ONLY_TOTAL.test(shown))?.shown;
}
