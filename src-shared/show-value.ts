import type { Computation, NumberStyle, Value } from "./contract/tables.ts";

const MEAN_DECIMALS = 2;

function asClock(hours: number): string {
  const minutes = Math.round(hours * 60);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
}

/** A value as its column writes it, but always with a decimal point, since the words around it are English. */
export function showValue(value: Value | undefined, style: NumberStyle = {}): string {
  if (typeof value !== "number") return value ?? "";
  const { prefix = "", suffix = "", decimals = 0, grouped = false, clock } = style;
  const size = Math.abs(value);
  const most = Math.min(10, Math.max(decimals, size < 1 ? MEAN_DECIMALS + 2 : MEAN_DECIMALS));
  const isMoney = /\p{Sc}/u.test(prefix + suffix);
  const least = isMoney && !Number.isInteger(size) ? Math.max(decimals, MEAN_DECIMALS) : decimals;
  const digits = size.toLocaleString("en", {
    minimumFractionDigits: Math.min(least, most),
    maximumFractionDigits: most,
    useGrouping: grouped,
  });
  return `${value < 0 ? "−" : ""}${prefix}${clock ? asClock(size) : digits}${suffix}`;
}

/** Whether a result is more than its one figure. */
export function hasTable({ rows, columns }: Pick<Computation, "rows" | "columns">): boolean {
  return rows.length * columns.length > 1;
}
