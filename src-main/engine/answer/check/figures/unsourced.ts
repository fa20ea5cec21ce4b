import { hasYear } from "../../../text/facts/dates.ts";
import { partsOf, weekdayOf } from "../../../text/facts/days.ts";
import { timesIn } from "../../../text/facts/times.ts";
import { overlaps } from "../../../text/ranges.ts";
import { isYear } from "../../../text/words.ts";
import type { SourceIndex } from "../source-index.ts";
import { isLooseNumber, type Token, tokenize } from "../tokens.ts";
import { monthKey, timeKey, weekdayKey } from "../vocabulary.ts";
import { type Figure, figuresIn, haveOneSize, isDay, restates } from "./figure.ts";
import { yearsIn } from "./scope.ts";
import { statementsNear } from "./statements.ts";

const MOST_READ = 60;
/** In characters: "Monday, the ". */
const BESIDE = 6;

/** A mail of November that says "from 1 March" means the next year. */
function hasYearOf({ value }: Figure, index: SourceIndex): boolean {
  const [year] = partsOf(value);
  return year === 0 || index.has(String(year)) || index.has(String(year - 1));
}

/** "3–5 March", "on the 21st", and a day under its month's heading. */
function isInPieces(figure: Figure, index: SourceIndex): boolean {
  const [year, month, day] = partsOf(figure.value);
  if (day === 0) return index.has(monthKey(month)) && index.has(String(year));
  const keys = [String(day), monthKey(month)];
  if (!hasYearOf(figure, index) || !index.has(monthKey(month))) return false;
  if (keys.every((key) => index.isKnown(key))) return true;
  const firsts = index.sentences.filter(({ source }, at, all) => source !== all[at - 1]?.source);
  if (firsts.some((first) => keys.every((key) => index.contextHas(first, key)))) return true;
  return index
    .holders(String(day))
    .slice(0, MOST_READ)
    .flatMap((id) => index.sentences[id] ?? [])
    .some((sentence) => {
      const { text } = sentence;
      const tokens = tokenize(text);
      const bound = figuresIn(text, tokens).filter(
        ({ unit, value }) => unit && !(unit === "date" && value % 100 === 0),
      );
      const loose = tokens.filter((token) => token.key === String(day) && !bound.some((each) => overlaps(each, token)));
      const isOrdinal = ({ start, end }: Token): boolean =>
        /^(?:\d+(?:st|nd|rd|th|er|\. )|\D+(?:st|nd|rd|th)\b)/.test(text.slice(start, end + 2));
      const hasMonth =
        index.contextHas(sentence, monthKey(month)) || index.holders(monthKey(month)).includes(sentence.id);
      return loose.some((token) => hasMonth || isOrdinal(token));
    });
}

/** Whether any source has a figure, whatever for. One in another unit or currency is another figure. */
export function isSourced(figure: Figure, index: SourceIndex): boolean {
  const statements = statementsNear(figure, index);
  const same = statements.filter((each) => restates(figure, each));
  if (isDay(figure))
    return same.some(({ value }) => hasYear(value) || hasYearOf(figure, index)) || isInPieces(figure, index);
  if (same.length > 0 || figure.isLoose) return true;
  // A title, a code or a date may have it too.
  const key = String(Math.abs(figure.value));
  return !figure.scale && index.has(key) && !statements.some((each) => haveOneSize(figure, each));
}

/** The date that a weekday stands beside, if its year is given. */
export function dateOfWeekday(weekday: Token, figures: readonly Figure[]): Figure | undefined {
  const isBeside = ({ start }: Figure): boolean => start >= weekday.end && start - weekday.end <= BESIDE;
  return weekday.key.startsWith("weekday ")
    ? figures.find((each) => isDay(each) && hasYear(each.value) && each.value % 100 > 0 && isBeside(each))
    : undefined;
}

/** The years, months, weekdays, times and numbers of things in a claim that no source has. Its figures are left out. */
export function unsourcedWords(
  text: string,
  tokens: readonly Token[],
  figures: readonly Figure[],
  index: SourceIndex,
): Token[] {
  const years = yearsIn(text, figures);
  const days = figures.filter(({ value, unit }) => unit === "date" && value % 100 > 0);
  // A day without its year may be of any that the sources have.
  const fallsOn = ({ key }: Token): boolean =>
    days.some(({ value }) => {
      const known = hasYear(value)
        ? [0]
        : [...index.numbers.values()].filter((each) => isYear(each.key)).map((each) => Number(each.key));
      return known.some((year) => weekdayKey(weekdayOf(year * 10_000 + value)) === key);
    });
  const times = timesIn(text).filter(({ minutes }) => minutes.some((each) => index.has(timeKey(each))));
  return tokens.filter((token) => {
    if ((token.kind !== "number" && token.kind !== "date") || index.has(token.key)) return false;
    if ([...figures, ...times].some((each) => overlaps(each, token))) return false;
    if (token.kind === "date") return !fallsOn(token);
    const year = years.find((each) => overlaps(each, token))?.year;
    return !isLooseNumber(token) && !(year && index.has(String(year)));
  });
}
