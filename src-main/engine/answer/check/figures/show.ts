import { hasYear } from "../../../text/facts/dates.ts";
import { wordsOf } from "../../../text/facts/days.ts";
import { isTimeUnit } from "../../../text/facts/units.ts";
import { type Figure, isDay } from "./figure.ts";

/** As it stands in a calculation: a duration with its unit, and a negative figure with its sign. */
export function asWritten({ value, shown, unit }: Figure): string {
  if (isTimeUnit(unit)) return `${shown} ${unit}${value === 1 ? "" : "s"}`;
  return value < 0 ? `(−${shown})` : shown;
}

/** A value, in the unit and the manner of a figure. */
export function show(value: number, figure: Figure): string {
  const { decimals, unit, shown } = figure;
  if (isDay(figure)) return wordsOf(hasYear(figure.value) ? value : value % 10_000);
  const hasCents = unit === "money" && !figure.scale && !Number.isInteger(Number(value.toFixed(2)));
  // "1.450,40 €" among its like, and not "1,450.4 €".
  const digits = value.toLocaleString(decimals > 0 && /,\d{1,2}(?!\d)/.test(shown) ? "de" : "en", {
    minimumFractionDigits: hasCents ? 2 : 0,
    maximumFractionDigits: Math.max(decimals, Math.abs(value) < 0.1 ? 4 : 2),
  });
  const [, before = "", after = ""] = /^(\D*)\d(?:.*\d)?(\D*)$/.exec(shown) ?? [];
  const time = isTimeUnit(unit) ? ` ${unit}${value === 1 ? "" : "s"}` : "";
  return `${value < 0 ? "−" : ""}${before}${digits.replace("-", "")}${after}${time}`;
}
