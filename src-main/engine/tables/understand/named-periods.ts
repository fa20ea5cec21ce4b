// Which periods a text names, in any language whose dates are read.
import type { Condition } from "../../../../src-shared/contract/tables.ts";
import { type Day, foldedMonthName, MONTH_NAMES } from "../../text/facts/days.ts";
import { LANGUAGES, lazily } from "../../text/facts/languages.ts";
import { readPeriod } from "../../text/facts/periods.ts";
import { isNear } from "../../text/slips.ts";
import { fold, words } from "../../text/words.ts";
import type { Parse } from "./parse.ts";
import { findTimes } from "./times.ts";

/** "Match" is one slip from "March". */
const SHORTEST_WITH_SLIP = 7;
const BOUNDS: Partial<Record<Condition["test"], string>> = {
  "at-least": "from",
  "at-most": "up to",
  above: "after",
  below: "before",
};

export interface NamedPeriod {
  /** "in March 2025", "from March up to May". */
  name: string;
  where: Condition[];
}

/** "L’année dernière" for "last year". */
const relativePhrases = lazily(() => {
  const formats = [...LANGUAGES]
    .reverse()
    .map((language) => new Intl.RelativeTimeFormat(language, { numeric: "auto" }));
  return (["year", "quarter", "month", "week"] as const).flatMap((unit) =>
    [0, -1].flatMap((back) => {
      const [english = "", ...others] = formats.map((format) => format.format(back, unit));
      return others.map((phrase) => ({ english, phrase: words(phrase).map(({ text }) => text) }));
    }),
  );
});

const fullMonths = lazily(() =>
  LANGUAGES.flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { month: "long" });
    return MONTH_NAMES.map((english, month) => ({ english, name: fold(format.format(new Date(2000, month, 15))) }));
  }),
);

function englishMonth(word: string): string | undefined {
  const { month = 0, form } = foldedMonthName(word) ?? {};
  if (form) return form === "full" && word !== "may" ? MONTH_NAMES[month - 1] : undefined;
  if (word.length < SHORTEST_WITH_SLIP) return undefined;
  return fullMonths().find(({ name }) => name[0] === word[0] && isNear(name, word, 1))?.english;
}

/** The text with its months and its "last year" in English, which `findTimes` reads. */
export function withEnglishDates(text: string): string {
  const own = words(text);
  let [result, done] = ["", 0];
  for (const [at, word] of own.entries()) {
    // Endings follow the case: "letztes Jahr", "letzten Jahr".
    const relative = relativePhrases().find(({ phrase }) =>
      phrase.every((part, next) =>
        isNear(part, own[at + next]?.text ?? "", Number(part.length > 4 && phrase.length > 1)),
      ),
    );
    const english = relative?.english ?? englishMonth(word.text);
    if (!english || word.start < done) continue;
    result += text.slice(done, word.start) + english;
    done = own[at + (relative?.phrase.length ?? 1) - 1]?.end ?? word.end;
  }
  return result + text.slice(done);
}

/** Claims their words. Two may be compared or be the ends of one, so the whole stretch follows them. */
export function findNamedPeriods(parse: Parse, today: Day, year?: string): NamedPeriod[] {
  findTimes(parse, today, year)();
  const all = parse.clauses.map(({ column, test, values }): Condition => ({ column: column.name, test, values }));
  const [periods, bounds] = [all.filter(({ test }) => test === "is"), all.filter(({ test }) => test !== "is")];
  const [first, last] = [periods[0], periods.at(-1)];
  const [from, to] = [first, last].map((each) => readPeriod(each?.values[0] ?? "", true));
  const isStretch = from && to && from.scale === to.scale && from.scale !== "weekday" && from.to < to.from;
  const stretch: Condition[] =
    first && last && isStretch
      ? [
          { ...first, test: "at-least" },
          { ...last, test: "at-most" },
        ]
      : [];
  const nameOf = ({ test, values: [value = ""] }: Condition): string =>
    `${BOUNDS[test] ?? (/^\d\d? |day|end/.test(value) ? "on" : "in")} ${value}`;
  return [bounds, ...periods.map((each) => [each]), stretch]
    .filter(({ length }) => length > 0)
    .map((where) => ({ name: where.map(nameOf).join(" "), where }));
}
