import { type MonthName, WEEKDAY_NAMES } from "../../src-main/engine/text/facts/days.ts";
import { LANGUAGES } from "../../src-main/engine/text/facts/languages.ts";
import { fold } from "../../src-main/engine/text/words.ts";

const TWELVE = Array.from({ length: 12 }, (_, at) => at + 1);

function namesOf(language: string, options: Intl.DateTimeFormatOptions): string[] {
  const format = new Intl.DateTimeFormat(language, options);
  return TWELVE.map((month) => {
    const parts = format.formatToParts(new Date(2001, month - 1, 15));
    return parts.find(({ type }) => type === "month")?.value ?? "";
  });
}

export function months(): Map<string, MonthName> {
  const found = new Map<string, MonthName>([["mrz", { month: 3, form: "short" }]]);
  for (const month of ["short", "long"] as const)
    for (const language of ["de-AT", ...LANGUAGES, "en-GB"]) {
      const form = month === "long" ? "full" : language.startsWith("en") ? "short" : "foreign-short";
      // After a day, Polish and Russian months take another case.
      const inflected = month === "long" && /pl|ru/.test(language) ? namesOf(language, { month, day: "numeric" }) : [];
      for (const [at, name] of [...namesOf(language, { month }), ...inflected].entries())
        found.set(fold(name).replace(".", ""), { month: (at % 12) + 1, form });
    }
  return found;
}

export function weekdays(): Map<string, number> {
  return new Map(
    LANGUAGES.flatMap((language) => {
      const format = new Intl.DateTimeFormat(language, { weekday: "long" });
      // 2001 began on a Monday.
      return WEEKDAY_NAMES.map((_, at) => [fold(format.format(new Date(2001, 0, at + 1))), at] as const);
    }),
  );
}
