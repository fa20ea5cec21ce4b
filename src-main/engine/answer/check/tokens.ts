import { stem } from "../../text/stems.ts";
import { isNegation, isStopWord } from "../../text/stop-words.ts";
import { termSpans } from "../../text/terms.ts";
import { isNumber, isUnspaced, type Word, words } from "../../text/words.ts";
import {
  DATE_WORDS,
  DATES_IF_CAPITAL,
  FILLERS,
  LOOSE_NUMBERS,
  MORE_NEGATIONS,
  monthKey,
  NUMBER_WORDS,
  SCALES,
  SYMBOLS,
  UNSPACED_NEGATION,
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
}

const LONGEST_TITLE = 600;
const OPENS = /(?:^|[:!?|"“‘«(\n–—•]|\s[-'])[\s"“‘'(¿¡*]*$/;

function withoutPadding(digits: string): string {
  return digits.replace(/^0+(?=\d)/, "").replace(/(\.\d*[1-9])0+$|\.0+$/, "$1");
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
  const date = DATE_WORDS.get(folded);
  if (date && (!DATES_IF_CAPITAL.has(folded) || (capital && !opens) || (beforeNumber && capital)))
    return { key: date, kind: "date" };
  const number = NUMBER_WORDS.get(shown.toLowerCase());
  if (number) return { key: number, kind: "number" };
  const acronym = /^\p{Lu}{2,5}s?$/u.test(shown) && /\p{Ll}/u.test(text);
  const key = stem(acronym && shown.endsWith("s") ? folded.slice(0, -1) : folded);
  if (/^(?:st|nd|rd|th|may|must)$/.test(shown) || (isStopWord(folded) && !acronym))
    return { key: folded, kind: "glue" };
  if (capital && (!opens || acronym)) return { key, kind: "name" };
  if (FILLERS.has(key)) return { key, kind: "glue" };
  return { key, kind: capital ? "opener" : "word" };
}

/** Joins "twenty" "five", makes a date of "1980" "s", and gives "3" the scale of its "million". */
function joinNumbers(text: string, tokens: Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of tokens) {
    const last = joined.at(-1);
    const follows = last?.kind === "number" && /^[ -]?$/.test(text.slice(last.end, token.start));
    const scale = SCALES.get(token.shown.toLowerCase());
    if (follows && scale && (token.shown.length > 1 || /[$€£]$/.test(text.slice(last.start - 1, last.start)))) {
      last.scale = scale;
    } else if (follows && /ty$/i.test(last.shown) && token.kind === "number" && /^\d$/.test(token.key)) {
      last.key = String(Number(last.key) + Number(token.key));
    } else if (follows && token.shown === "s" && last.end === token.start && /^\d{3}0$/.test(last.shown)) {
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

export function tokenize(text: string): Token[] {
  const all = words(text);
  const tokens = all.flatMap((word, index): Token[] => {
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

export function isLooseNumber(token: Token): boolean {
  return LOOSE_NUMBERS.has(token.shown.toLowerCase());
}

/** Keys that a text bears out without spelling them: the month of "2024-03-05", the 1974 of "1973–74", the initials of a name. */
export function impliedKeys(text: string): string[] {
  const keys = SYMBOLS.flatMap(([symbol, key]) => (symbol.test(text) ? [key] : []));
  for (const [, month] of text.matchAll(/\d{4}[-/年](\d\d?)[-/月]/g)) keys.push(monthKey(Number(month)));
  for (const [, first, second] of text.matchAll(/\b(\d\d?)[./](\d\d?)[./]\d\d/g)) {
    keys.push(monthKey(Number(first)), monthKey(Number(second)), String(Number(first)), String(Number(second)));
  }
  for (const [, century, year] of text.matchAll(/\b(\d\d)\d\d[-–/](\d\d)\b/g)) keys.push(`${century}${year}`);
  for (const [decade] of text.matchAll(/\b(?:1\d|20)\d(?=\d\b)/g)) keys.push(`${decade}0s`);
  for (const [, year] of text.matchAll(/(?:FY ?|['’])(\d\d)\b/g)) keys.push(`20${year}`, `19${year}`);
  for (const [grouped] of text.matchAll(/\b\d{1,3}(?:[. \u00a0\u202f'’]\d{3}){1,5}\b/g))
    keys.push(grouped.replace(/\D/g, ""));
  for (const [decimal] of text.matchAll(/\b\d{1,9},\d\d?\b/g)) keys.push(withoutPadding(decimal.replace(",", ".")));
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
  return new Set([...tokens.map((token) => token.key), ...impliedKeys(text)]);
}
