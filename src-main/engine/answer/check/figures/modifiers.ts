import { hasYear } from "../../../text/facts/dates.ts";
import { addDays, addTime, addWorkdays, type Day, lastOfMonth } from "../../../text/facts/days.ts";
import { fractionsIn } from "../../../text/facts/fractions.ts";
import { convertTime, isTimeUnit, type TimeUnit } from "../../../text/facts/units.ts";
import { type Figure, isDay } from "./figure.ts";
import { fitsResult, type Outcome } from "./operations.ts";
import { asWritten } from "./show.ts";

/** For a day without a year. It is no leap year, as most are not. */
const ANY_YEAR = 2001_00_00;
const MOST_WORKDAYS = 400;
const MOST_INSTALMENTS = 600;
const WEEKS_IN_YEAR = 52;

/** "Half" and "double" are figures only as what a calculation takes. */
export function fractionFigures(text: string): Figure[] {
  return fractionsIn(text).map(({ start, end, numerator, denominator }) => ({
    start,
    end,
    shown: denominator === 1 ? String(numerator) : `${numerator}/${denominator}`,
    value: numerator / denominator,
    decimals: 0,
    unit: "fraction",
  }));
}

/** Whether a figure can make a result out of another one: a duration a day, or a rate an amount. */
export function modifies({ unit }: Figure, result: Figure): boolean {
  return isDay(result) ? isTimeUnit(unit) : unit === "fraction" || (unit === "%" && result.unit !== "%");
}

function shifted(base: Figure, duration: Figure, direction: number): Day[] {
  const { unit, value, isWorkdays } = duration;
  const day = hasYear(base.value) ? base.value : ANY_YEAR + base.value;
  if (isWorkdays) return day % 100 > 0 && value <= MOST_WORKDAYS ? [addWorkdays(day, value * direction)] : [];
  const reached = isTimeUnit(unit) ? addTime(day, value * direction, unit) : undefined;
  if (!reached || reached % 100 === 0 || unit === "day" || unit === "hour") return reached ? [reached] : [];
  const isMonthEnd = unit !== "week" && day === lastOfMonth(day);
  // A year from 1 March ends on the last of February.
  return [reached, ...(direction > 0 ? [addDays(reached, -1)] : []), ...(isMonthEnd ? [lastOfMonth(reached)] : [])];
}

function shifts(base: Figure, duration: Figure): Outcome[] {
  const length = duration.isWorkdays ? asWritten(duration).replace(/ (?=days?$)/, " working ") : asWritten(duration);
  return (duration.direction ? [duration.direction] : [1, -1]).flatMap((direction) =>
    shifted(base, duration, direction).map((day, at, [exact = day]) => ({
      value: hasYear(base.value) ? day : day % 10_000,
      shown: `${base.shown} ${direction > 0 ? "+" : "−"} ${length}${at > 0 && day < exact ? " − 1 day" : ""}`,
    })),
  );
}

/** What a duration makes of a day, and a rate of an amount: its part, or the amount with that part added or taken off. */
export function modify(base: Figure, modifier: Figure, result: Figure): Outcome[] {
  if (!modifies(modifier, result) || isDay(base) !== isDay(result) || base.unit === "fraction") return [];
  if (isDay(base)) return shifts(base, modifier);
  if (!fitsResult(base, result) || (base.unit === "%") !== (result.unit === "%")) return [];
  const { value, scale } = base;
  const rate = Math.abs(modifier.value) / (modifier.unit === "%" ? 100 : 1);
  const part = { value: value * rate, scale, shown: `${asWritten(base)} × ${modifier.shown}` };
  if (modifier.unit === "fraction") return [part];
  return [
    part,
    { value: value * (1 + rate), scale, shown: `${asWritten(base)} + ${modifier.shown}` },
    { value: value * (1 - rate), scale, shown: `${asWritten(base)} − ${modifier.shown}` },
  ];
}

function periodsIn(count: number, unit: TimeUnit, period: TimeUnit): number | undefined {
  const years = convertTime(count, unit, "year");
  return years && period === "week" ? years * WEEKS_IN_YEAR : convertTime(count, unit, period);
}

/** An amount so many times, or in so many parts. Without a count: the amount of one period, for another. */
export function multiply(base: Figure, count: Figure | undefined, result: Figure): Outcome[] {
  if (base.unit !== "money" || !fitsResult(base, result)) return [];
  const by = (times: number | undefined, sign: "×" | "÷"): Outcome[] =>
    times && times > 1 && times <= MOST_INSTALMENTS && Number.isInteger(times)
      ? [
          {
            value: sign === "×" ? base.value * times : base.value / times,
            scale: base.scale,
            shown: `${asWritten(base)} ${sign} ${times}`,
          },
        ]
      : [];
  const { per } = base;
  if (!count)
    return per && result.per
      ? [...by(periodsIn(1, result.per, per), "×"), ...by(periodsIn(1, per, result.per), "÷")]
      : [];
  if (count.scale || (count.unit && !isTimeUnit(count.unit))) return [];
  if (per && isTimeUnit(count.unit)) return by(periodsIn(count.value, count.unit, per), "×");
  return [...by(count.value, "×"), ...by(count.value, "÷")];
}
