import { datesIn } from "../../text/facts/dates.ts";
import { foldedMonthName, partsOf, weekdayNamed } from "../../text/facts/days.ts";
import { ordinalNamed } from "../../text/facts/number-words.ts";
import { possibleNumbersIn, type Quantity, quantitiesIn, sizeOf } from "../../text/facts/quantities.ts";
import { timesIn } from "../../text/facts/times.ts";
import { stem } from "../../text/stems.ts";
import { isNegation, isStopWord } from "../../text/stop-words.ts";
import { termSpans } from "../../text/terms.ts";
import { isNumber, isUnspaced, type Word, words } from "../../text/words.ts";
import {
  COUNT_WORDS,
  DATES_IF_CAPITAL,
  FILLERS,
  MORE_NEGATIONS,
  monthKey,
  SYMBOLS,
  timeKey,
  UNSPACED_NEGATION,
  weekdayKey,
} from "./vocabulary.ts";

/** An `opener` has its capital from standing first, so it may or may not be a name. `glue` carries no meaning. */
export type TokenKind = "number" | "date" | "name" | "opener" | "negation" | "word" | "glue";

export interface Token {
  /** Equal for two ways of writing one thing: "Jan" and "January", "twelve" and "12", "paid" and "Paid". */
  key: string;
  kind: TokenKind;
  /** As written. */
  shown: string;
  start: number;
  end: number;
  /** What a number is multiplied by: "3 million". */
  scale?: number;
  /** What a number may also be: see `Quantity`. */
  otherValue?: number;
}

const LONGEST_TITLE = 600;
const OPENS = /(?:^|[:!?|"“‘«(\n–—•]|\s[-'])[\s"“‘'(¿¡*]*$/;

function withoutPadding(digits: string): string {
  return digits.replace(/^0+(?=\d)/, "").replace(/(\.\d*[1-9])0+$|\.0+$/, "$1");
}

function dateKey(folded: string): string | undefined {
  const { month, form } = foldedMonthName(folded) ?? {};
  const weekday = weekdayNamed(folded);
  return month && form !== "foreign-short" ? monthKey(month) : weekday === undefined ? undefined : weekdayKey(weekday);
}

function classify(text: string, word: Word, next: Word | undefined): Pick<Token, "key" | "kind"> {
  const folded = word.text;
  if (isNumber(folded)) return { key: withoutPadding(folded), kind: "number" };
  const shown = text.slice(word.start, word.end);
  const capital = /^\p{Lu}|^\p{Ll}\p{Lu}/u.test(shown);
  const opens = capital && OPENS.test(text.slice(Math.max(0, word.start - 6), word.start));
  const beforeNumber = next !== undefined && isNumber(next.text);
  if (isNegation(folded) || MORE_NEGATIONS.has(folded)) {
    const denies =
      !/^(?:only|just|nur)$/.test(next?.text ?? "") && !(folded === "no" && /[.,]/.test(text.charAt(word.end)));
    return denies ? { key: "not", kind: "negation" } : { key: folded, kind: "glue" };
  }
  const date = dateKey(folded);
  if (date && (!DATES_IF_CAPITAL.has(folded) || (capital && !opens) || (beforeNumber && capital)))
    return { key: date, kind: "date" };
  const ordinal = /(?:st|nd|rd|th)$/.test(folded) ? ordinalNamed(folded) : undefined;
  const number = ordinal?.language === "en" ? ordinal.value : COUNT_WORDS.get(folded);
  if (number) return { key: String(number), kind: "number" };
  const acronym = /^\p{Lu}{2,5}s?$/u.test(shown) && /\p{Ll}/u.test(text);
  const key = stem(acronym && shown.endsWith("s") ? folded.slice(0, -1) : folded);
  if (/^(?:st|nd|rd|th|may|must)$/.test(shown) || (isStopWord(folded) && !acronym))
    return { key: folded, kind: "glue" };
  if (capital && (!opens || acronym)) return { key, kind: "name" };
  if (FILLERS.has(key)) return { key, kind: "glue" };
  return { key, kind: capital ? "opener" : "word" };
}

/** Joins "twenty" "first", and makes a date of "1980" "s". */
function joinNumbers(text: string, tokens: Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of tokens) {
    const last = joined.at(-1);
    const follows = last?.kind === "number" && /^[ -]?$/.test(text.slice(last.end, token.start));
    if (follows && /ty$/i.test(last.shown) && token.kind === "number" && /^\d$/.test(token.key)) {
      last.key = String(Number(last.key) + Number(token.key));
    } else if (follows && token.shown === "s" && last.end === token.start && /^(?:\d\d)?\d0$/.test(last.shown)) {
      Object.assign(last, { key: `${last.key}s`, kind: "date" });
    } else {
      joined.push(token);
      continue;
    }
    last.end = token.end;
    last.shown = text.slice(last.start, last.end);
  }
  return joined;
}

function numberToken(text: string, { numeral, value, scale, otherValue }: Quantity): Token {
  const shown = text.slice(numeral.start, numeral.end);
  // A float would lose the last digits of an account's number.
  const key = /^\d+$/.test(shown) ? withoutPadding(shown) : String(Math.abs(value));
  return { key, kind: "number", shown, ...numeral, ...(scale && { scale }), ...(otherValue && { otherValue }) };
}

export function tokenize(text: string): Token[] {
  const all = words(text);
  const numbers = quantitiesIn(text, all).map((quantity) => numberToken(text, quantity));
  let next = 0;
  const tokens = all.flatMap((word, index): Token[] => {
    const number = numbers[next];
    if (number && word.start >= number.start) {
      next++;
      return [number];
    }
    if (word.end <= (numbers[next - 1]?.end ?? 0)) return [];
    const place = ({ start, end }: Word): Pick<Token, "shown" | "start" | "end"> => ({
      shown: text.slice(start, end),
      start,
      end,
    });
    if (!isUnspaced(word.text)) return [{ ...classify(text, word, all[index + 1]), ...place(word) }];
    return termSpans(text, [word]).map((piece) =>
      UNSPACED_NEGATION.test(piece.text)
        ? { key: "not", kind: "negation", ...place(piece) }
        : { key: piece.text, kind: "word", ...place(piece) },
    );
  });
  return joinNumbers(text, tokens);
}

export function hasMeaning(token: Token): boolean {
  return token.kind !== "glue" && token.kind !== "negation";
}

/** These count as often as they order or point ("one of them", "first, wash it"), so a source need not have them. */
export function isFact({ kind }: Token): boolean {
  return kind === "number" || kind === "date" || kind === "name";
}

/** The keys of the words that carry meaning, each once. */
export function meaningKeys(text: string): string[] {
  return [...new Set(tokenize(text).flatMap((token) => (hasMeaning(token) ? token.key : [])))];
}

export function isLooseNumber({ kind, key, shown, scale }: Token): boolean {
  const isSmall = !scale && Number(key) <= (/rd$/i.test(shown) ? 3 : 2);
  return kind === "number" && !/\d/.test(shown) && (isSmall || /^(?:dozen|hundred|thousand|[mb]illion)$/i.test(shown));
}

/** Keys that a text bears out without spelling them: the month of "2024-03-05", the 1974 of "1973–74", the initials of a name. */
export function impliedKeys(text: string): string[] {
  const keys = SYMBOLS.flatMap(([symbol, key]) => (symbol.test(text) ? [key] : []));
  for (const day of datesIn(text).flatMap(({ day, otherDay }) => [day, otherDay ?? day])) {
    const [year, month, dayOfMonth] = partsOf(day);
    keys.push(String(year), monthKey(month), ...(dayOfMonth ? [String(dayOfMonth)] : []));
  }
  keys.push(...timesIn(text).flatMap(({ minutes }) => minutes.map(timeKey)));
  for (const [, century, year] of text.matchAll(/\b(\d\d)\d\d[-–/](\d\d)\b/g)) keys.push(`${century}${year}`);
  for (const [decade] of text.matchAll(/\b(?:1\d|20)\d(?=\d\b)/g))
    keys.push(`${decade}0s`, `${decade.slice(2)}0s`, `${decade.slice(0, 2)}00s`);
  for (const [, year] of text.matchAll(/(?:FY ?|['’])(\d\d)\b/g)) keys.push(`20${year}`, `19${year}`);
  // Spaces may part the thousands of one number, or two numbers.
  for (const [spaced] of text.matchAll(/\b\d{1,3}(?: \d{3}){1,5}\b/g))
    keys.push(spaced.replaceAll(" ", ""), ...spaced.split(" ").map(withoutPadding));
  for (const [name] of text.matchAll(/\p{Lu}\p{L}{0,20}(?:(?:\. ?| of | and |[ -])\p{Lu}\p{L}{0,20}){1,5}/gu)) {
    const initials = name.replace(/(?<=\p{L})\p{L}|\P{Lu}/gu, "").toLowerCase();
    keys.push(stem(initials), stem(initials.slice(1)), ...initials);
  }
  return keys;
}

/** What the words of a title could be cut to: "NDA" for "mutual_non-disclosure_agreement". */
export function initialsIn(titles: string): string[] {
  return titles.split("\n").flatMap((title) => {
    const own = words(title.slice(0, LONGEST_TITLE)).filter(({ text }) => !isStopWord(text) && !isNumber(text));
    const letters = own.map(({ text }) => text.charAt(0)).join("");
    return [...letters].flatMap((_, at) => [3, 4, 5].map((length) => stem(letters.slice(at, at + length))));
  });
}

/** All that a text bears out. */
export function keysOf(text: string, tokens: readonly Token[] = tokenize(text)): Set<string> {
  const others = tokens.flatMap(
    ({ key, scale, otherValue }) => otherValue ?? (scale ? sizeOf({ value: Number(key), scale }) : []),
  );
  return new Set([
    ...tokens.map((token) => token.key),
    ...[...others, ...possibleNumbersIn(text)].map(String),
    ...impliedKeys(text),
  ]);
}
