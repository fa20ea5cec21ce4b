import { tableOf } from "./languages.ts";
import { SCALES, UNITS } from "./locale-words.ts";

export const TIME_UNITS = ["minute", "hour", "day", "week", "month", "year"] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

/** What a word after a number may be, and the languages in which it is that. */
export interface UnitWord {
  unit: TimeUnit | "%";
  languages: string[];
}

export const DAYS_IN: Record<TimeUnit, number> = {
  minute: 1 / 1440,
  hour: 1 / 24,
  day: 1,
  week: 7,
  month: 365.25 / 12,
  year: 365.25,
};

const units = tableOf<UnitWord>(UNITS);

/** Takes folded words, parted by spaces: "months", "tagen", "pour cent". */
export function unitNamed(name: string): UnitWord | undefined {
  return units().get(name);
}

export function unitNames(): string[] {
  return [...units().keys()];
}

const scales = tableOf<number>(SCALES);

/** Takes a folded word: "million", "mio", "bn", "万". */
export function scaleNamed(name: string): number | undefined {
  return scales().get(name);
}

/** Without a currency, an "m" is metres, and "4K" a screen. */
export function scalesOnlyMoney(name: string): boolean {
  return /^(?:[a-z]|mm|md|tn|tri|mia|bio)$/.test(name);
}

export function isTimeUnit(unit: string | undefined): unit is TimeUnit {
  return unit !== undefined && Object.hasOwn(DAYS_IN, unit);
}

/** Nothing, where the calendar decides: a month is no fixed number of days. */
export function convertTime(count: number, from: TimeUnit, to: TimeUnit): number | undefined {
  const isOfCalendar = (unit: TimeUnit): boolean => unit === "month" || unit === "year";
  return isOfCalendar(from) === isOfCalendar(to)
    ? Number(((count * DAYS_IN[from]) / DAYS_IN[to]).toPrecision(12))
    : undefined;
}
