import { LANGUAGES } from "../../src-main/engine/text/facts/languages.ts";
import { TIME_UNITS, type UnitWord } from "../../src-main/engine/text/facts/units.ts";
import { fold } from "../../src-main/engine/text/words.ts";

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

export function units(): Map<string, UnitWord> {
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
}

export function scales(): Map<string, number> {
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
}
