import { fold } from "../words.ts";
import { LANGUAGES, lazily } from "./languages.ts";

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

/** One of each plural form that the languages have. */
const COUNTS = [1, 2, 5, 1.5];
/** In use, and unknown to Intl. */
const MORE_UNITS: [language: string, unit: UnitWord["unit"], words: string][] = [
  ["en", "%", "per cent,percentage point,percentage points"],
  ["en", "hour", "hr,hrs"],
  ["en", "minute", "min,mins"],
  // A stay of so many nights ends so many days later.
  ["en", "day", "night,nights"],
  ["de", "day", "nacht,nachte,nachten,ubernachtungen"],
  ["fr", "day", "nuit,nuits,nuitees"],
  ["es", "day", "noche,noches"],
  ["it", "day", "notte,notti"],
  ["pt", "day", "noite,noites"],
  ["nl", "day", "nacht,nachten"],
  ["de", "month", "monats"],
  ["de", "year", "jahres"],
  ["fr", "year", "annee,annees"],
  ["it", "%", "per cento"],
];
const MORE_SCALES = { k: 1e3, tsd: 1e3, lakh: 1e5, lakhs: 1e5, crore: 1e7, crores: 1e7, m: 1e6, mm: 1e6, mn: 1e6 };
const BILLIONS = { b: 1e9, bn: 1e9, bln: 1e9, md: 1e9, mds: 1e9, billions: 1e9, tn: 1e12 };

function keyOf(name: string): string {
  return name.trim().replace(/\.$/, "").split(/\s/).map(fold).join(" ");
}

const units = lazily(() => {
  const found = new Map<string, UnitWord>();
  const add = (language: string, unit: UnitWord["unit"], name: string): void => {
    const known = found.get(keyOf(name));
    found.set(keyOf(name), { unit, languages: [...(known?.unit === unit ? known.languages : []), language] });
  };
  for (const language of LANGUAGES) {
    const relative = new Intl.RelativeTimeFormat(language);
    for (const unit of [...TIME_UNITS, "percent"] as const) {
      const format = new Intl.NumberFormat(language, { style: "unit", unit, unitDisplay: "long" });
      for (const { type, value } of COUNTS.flatMap((count) => format.formatToParts(count)))
        if (type === "unit") add(language, unit === "percent" ? "%" : unit, value);
      // "Vor 3 Tagen" has another case than "3 Tage".
      const inflected = unit !== "percent" && /3\s(\p{L}+)/u.exec(relative.format(3, unit))?.[1];
      if (inflected) add(language, unit, inflected);
    }
  }
  for (const [language, unit, names] of MORE_UNITS) for (const name of names.split(",")) add(language, unit, name);
  return found;
});

/** Takes folded words, parted by spaces: "months", "tagen", "pour cent". */
export function unitNamed(name: string): UnitWord | undefined {
  return units().get(name);
}

export function unitNames(): string[] {
  return [...units().keys()];
}

const scales = lazily(() => {
  const found = new Map<string, number>();
  for (const language of ["ja", "zh", ...LANGUAGES])
    for (const compactDisplay of ["short", "long"] as const) {
      const format = new Intl.NumberFormat(language, { notation: "compact", compactDisplay });
      for (const size of [1e3, 1e4, 1e6, 1e8, 1e9, 1e12])
        for (const count of COUNTS) {
          const parts = format.formatToParts(size * count);
          const name = keyOf(parts.flatMap(({ type, value }) => (type === "compact" ? value : [])).join(" "));
          const digits = parts.flatMap(({ type, value }) => (type === "integer" ? value : [])).join("");
          // The shortest clash: a Swedish "tn" is a thousand, and an English one a trillion.
          if (Number(digits) === Math.floor(count) && name && !/^[a-z]{1,2}$/.test(name)) found.set(name, size);
        }
    }
  return new Map([...found, ...Object.entries({ ...MORE_SCALES, ...BILLIONS })]);
});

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
