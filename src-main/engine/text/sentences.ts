import { currencyOf } from "./facts/currencies.ts";
import { MONTH_NAMES, monthName } from "./facts/days.ts";
import { scaleNamed } from "./facts/units.ts";
import { isStopWord } from "./stop-words.ts";

/** `text` is exactly the source from `start` to `end`, and has no space at either end. */
export interface Sentence {
  start: number;
  end: number;
  text: string;
}

/** A full stop after one of these never ends a sentence. */
const LEADING_ABBREVIATIONS = new Set(
  `mr mrs ms messrs dr prof st mt ft gen col capt lt sgt rev hon sen rep gov pres vs v cf e.g i.e viz approx ca
  z.b bzw d.h sog vgl sr sra dra mme mlle т.е см им ул`.split(/\s+/),
);

/** A full stop after one of these ends a sentence unless a number follows. */
const NUMBER_ABBREVIATIONS = new Set("no nos nr p pp fig figs eq vol art abs sec ch para ref tab c est al".split(" "));

/** These stand inside names as often as at the end of a sentence, so the next word decides. */
const TRAILING_ABBREVIATION = /^(?:inc|ltd|co|corp|bros|jr|dept|univ|(?:\p{L}{1,2}\.)+\p{L}|\p{L})$/u;
const SENTENCE_OPENER =
  /^(?:The|This|That|These|Those|There|It|Its|He|She|They|We|I|You|His|Her|Their|Our|In|On|At|As|An?|If|But|However|When|After|For)\b(?!\.)/;
/** German nouns have capitals too, so only these show that a sentence begins. */
const GERMAN_OPENER =
  /^(?:D(?:er|ie|as|en|em|ies(?:e[rs]?)?|a(?:nn|nach|von|bei|mit|zu|her)?)|Eine?[mnr]?|E[rs]|Sie|Wir|Ich|I[mn]|Am|Bei|Für|Nach|Mit|Bitte|Wenn)\s/;
/** An ordinal follows an article, or another ordinal: "im 3. Stock", "vom 1. bis 5. Tag". */
const BEFORE_ORDINAL =
  /(?:(?<!\p{L})(?:d(?:e[mnrs]|ie|as)|[aiv]o?m|zu[mr]|beim|ins|(?:jede|[ms]eine?|ihre?|unsere?)[mnrs]?)|\d\. (?:und|bis|oder)) \d{1,3}$|\d\.[/–-]\d\d?$/iu;

const LIST_MARKER = /^(?:[-*•#>\s]*)(?:\(?(?:\d{1,3}(?:\.\d{1,3})*|[a-z]|[ivx]{1,5})[.)])$/i;
const LIST_ITEM = /^\s*(?:[-*•]|\(?(?:\d{1,3}|[a-z]|[ivx]{1,5})[.)])\s/;
const ENDINGS =
  /\n|[.!?…؟۔।॥։።]{1,8}["'”’»)\]*_]{0,4}(?:\[\d{1,3}\]|[⁰¹²³⁴-⁹⁻⁽⁾]{1,8},?){0,8}(?=\s)|[。！？]{1,8}[”’」』）]{0,4}|(?<=[฀-๿]) (?=[฀-๿])/g;

const CONTEXT = 24;
const WRAPPED_LINE = 50;
/** Thai puts a space between clauses as well as between sentences. */
const SHORTEST_THAI_SENTENCE = 60;

function isWrappedLine(before: string, after: string, length: number): boolean {
  return length >= WRAPPED_LINE && /[\p{L},] ?$/u.test(before) && /^ ?\p{Ll}/u.test(after) && !LIST_ITEM.test(after);
}

/** Whether a number's full stop makes it an ordinal, as in "31. März". */
function isOrdinal(before: string, next: string): boolean {
  if (BEFORE_ORDINAL.test(before)) return !GERMAN_OPENER.test(next) && !SENTENCE_OPENER.test(next);
  const [, name = "", year] = /^(\p{L}+)(\.? \d{4})?/u.exec(next) ?? [];
  if (!/(?<![\d.,])(?:[0-2]?\d|3[01])$/.test(before) || !monthName(name)) return false;
  // "Sales fell to 31. April was better."
  const isEnglish = MONTH_NAMES.some((each) => each.startsWith(name)) && before.split(" ").some(isStopWord);
  return year !== undefined || !isEnglish;
}

/** "Okt. 2025", "Fr. 500" and "3 Mio. Euro". */
function isInFigure(before: string, word: string, next: string): boolean {
  if (/^[\d(]/.test(next)) {
    const form = monthName(word)?.form;
    const isMonth = form === "short" || (form === "foreign-short" && /^\d{4}\b/.test(next));
    return isMonth || (word.length === 2 && currencyOf(before.slice(-2)) !== undefined);
  }
  const isScale = word.length > 2 && /\d\s\p{L}{3,4}$/u.test(before) && scaleNamed(word) !== undefined;
  return isScale && !GERMAN_OPENER.test(next) && !SENTENCE_OPENER.test(next);
}

function fullStopEnds(before: string, after: string, length: number): boolean {
  if (length <= CONTEXT && LIST_MARKER.test(`${before.slice(before.length - length)}.`)) return false;
  const next = after.trimStart();
  if (/^[\p{Ll},;:]/u.test(next) && !/^\p{Ll}+[\p{Lu}\d]/u.test(next)) return false;
  const word = /[\p{L}\p{N}.'’]*$/u.exec(before)?.[0].toLowerCase() ?? "";
  if (LEADING_ABBREVIATIONS.has(word)) return false;
  if (NUMBER_ABBREVIATIONS.has(word) && /^[\d(]/.test(next)) return false;
  if (/^\d/.test(word) ? isOrdinal(before, next) : isInFigure(before, word, next)) return false;
  return !TRAILING_ABBREVIATION.test(word) || SENTENCE_OPENER.test(next);
}

function endsSentence(text: string, start: number, at: number, ending: string): boolean {
  const before = text.slice(Math.max(0, at - CONTEXT), at);
  const after = text.slice(at + ending.length, at + ending.length + CONTEXT);
  if (ending === "\n") return !isWrappedLine(before, after, at - start);
  if (ending === " ") return at - start >= SHORTEST_THAI_SENTENCE;
  if (ending.startsWith(".")) return fullStopEnds(before, after, at - start);
  return !/^\s+\p{Ll}/u.test(after);
}

/** Every character but spaces lies in one sentence. A line of a list or a table is a sentence. Linear in time. */
export function splitSentences(text: string): Sentence[] {
  const sentences: Sentence[] = [];
  let start = 0;
  const cut = (end: number): void => {
    const stretch = text.slice(start, end);
    const trimmed = stretch.trim();
    const from = end - stretch.trimStart().length;
    if (trimmed) sentences.push({ start: from, end: from + trimmed.length, text: trimmed });
    start = end;
  };
  for (const { 0: ending, index } of text.matchAll(ENDINGS)) {
    if (endsSentence(text, start, index, ending)) cut(index + ending.length);
  }
  cut(text.length);
  return sentences;
}
