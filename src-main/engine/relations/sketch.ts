import type { Block, Document } from "../../../src-shared/document.ts";
import { documentText } from "../../../src-shared/document-text.ts";
import { type DateInText, datesIn } from "../text/facts/dates.ts";
import { type Day, foldedMonthName, weekdayNamed } from "../text/facts/days.ts";
import { blankOut } from "../text/ranges.ts";
import { isStopWord } from "../text/stop-words.ts";
import { isIdeographic, isNumber, isUnspaced, isYear, type Word, words } from "../text/words.ts";
import { hashOf, mix, sampleOf } from "./hashes.ts";
import { isStatusWord, type Status, statusesIn, versionIn } from "./status-words.ts";
import { type MailSketch, mailSketchOf } from "./threads.ts";

/** What is stored of a document to tell what belongs with it. It holds hashes, and none of its words. */
export interface Sketch {
  /** Equal for the same words and figures in any format. */
  digest: number;
  /** Samples of its runs of three words, with every figure and month alike. */
  wording: number[];
  opening: number[];
  words: number;
  /** A sample of its different numbers, and how many there are. */
  figures: number[];
  figureCount: number;
  /** Whether some of its amounts add up to another, as on a bill. */
  addsUp?: boolean;
  /** The long numbers at its head, such as an invoice's. */
  references: number[];
  /** The names at its start and end, and those a little further in. */
  names: number[];
  moreNames: number[];
  /** The words of its first line, and those of the rest of its head. */
  title: number[];
  head: number[];
  /** The dates near its start, or else a year or month there. */
  days: Day[];
  period?: [from: Day, to: Day];
  /** The day from which it says that it applies. */
  since?: Day;
  version?: number;
  statuses: Status[];
  /** Whether it ends with lines to sign on. */
  hasBlanks?: boolean;
  mail?: MailSketch;
}

export const SAMPLE_SIZE = 64;
/** In words. The other lengths are in characters. */
const OPENING_WORDS = 20;
const HEAD = 400;
const START = 1000;
const END = 400;
/** Of a long text, this much is read at its start, its middle and its end. */
const STRETCH = 15_000;
const SHORT_LINE = 90;
/** In a script with letters and no spaces, so many stand for a word. */
const THAI_WORD = 8;
const MOST_NAMES = 24;
const FIGURE = hashOf("0");
const AMOUNT = /(?<![\d.,])\d[\d.,']{0,14}[.,]\d\d(?![.,]?\d)/g;
const MONTH_FIRST = /(?<![\d/])(?:0?[1-9]|1[0-2])\/(?:1[3-9]|[23]\d)\/\d/;

function distinctHashes(list: readonly Word[], most: number): number[] {
  return [...new Set(list.map(({ text }) => hashOf(text)))].slice(0, most);
}

function isOfTime(word: string): boolean {
  return foldedMonthName(word) !== undefined || weekdayNamed(word) !== undefined;
}

function shinglesOf(all: readonly Word[]): number[] {
  const shingles: number[] = [];
  let [second, last] = [0, 0];
  const add = (token: number): void => {
    if (token === FIGURE && last === FIGURE) return;
    if (last) shingles.push(mix(mix(second, last), token));
    second = last;
    last = token;
  };
  for (const { text } of all) {
    if (isIdeographic(text)) for (const letter of text) add(hashOf(letter));
    else if (isUnspaced(text)) for (let at = 0; at < text.length; at++) add(hashOf(text.slice(at, at + THAI_WORD)));
    else add(isNumber(text) || foldedMonthName(text) ? FIGURE : hashOf(text));
  }
  return shingles;
}

/** Words with a capital, but for one that only opens a sentence. */
function namesIn(text: string): Word[] {
  return words(text).filter(({ text: word, start, end }) => {
    if (word.length < 2 || !/\p{Lu}/u.test(text.charAt(start))) return false;
    const opensSentence = /(?:^|[\n.!?)|•-])\s*$/.test(text.slice(Math.max(0, start - 3), start));
    if (opensSentence && /^(?:[ ,'’]+[\p{Ll}\d]|[.:])/u.test(text.slice(end, end + 3))) return false;
    return !isStopWord(word) && !isOfTime(word) && !isStatusWord(word);
  });
}

function namesOf(blocks: readonly Block[]): Pick<Sketch, "names" | "moreNames"> {
  // Sections are renamed from one version to the next.
  const text = documentText(blocks.filter(({ kind }, at) => at < 3 || kind !== "heading"));
  const within = (reach: number): Word[] => {
    const end = text.slice(Math.max(START * reach, text.length - END * reach));
    // A cut may fall inside a word.
    const start = text.length > START * reach ? text.slice(0, START * reach).replace(/\p{L}{1,64}$/u, "") : text;
    return namesIn(`${start}\n${end.replace(/^\p{L}+/u, "")}`);
  };
  const names = distinctHashes(within(1), MOST_NAMES);
  const wider = text.length > START || names.length === MOST_NAMES ? distinctHashes(within(2), MOST_NAMES * 3) : [];
  return { names, moreNames: wider.filter((name) => !names.includes(name)) };
}

function addsUp(text: string): boolean {
  const cents = (text.match(AMOUNT) ?? []).slice(0, 60).map((amount) => Number(amount.replace(/\D/g, "")));
  const amounts = cents.filter(Boolean);
  return amounts.some((first, from) => {
    let total = first;
    return amounts.slice(from + 1, from + 12).some((amount, at) => {
      total += amount;
      return total === amounts[from + at + 2] || total === amounts[from - 1];
    });
  });
}

function timesOf(start: string, dates: readonly DateInText[]): Pick<Sketch, "days" | "period" | "since"> {
  const isMonthFirst = MONTH_FIRST.test(start);
  const days = dates.map(({ day, otherDay }) => (isMonthFirst && otherDay) || day);
  const lead = ({ start: at }: DateInText, index: number): string =>
    start.slice(Math.max(at - 40, dates[index - 1]?.end ?? 0, start.lastIndexOf("\n", at) + 1), at);
  const since = days[dates.findIndex((date, at) => statusesIn(lead(date, at)).includes("inForce"))];
  const ends = dates.findIndex(
    (date, at) =>
      (days[at] ?? 0) > (days[at - 1] ?? Number.POSITIVE_INFINITY) &&
      /^ ?(?:[-–—]|\p{L}{1,8}(?:[ '’]\p{L}{1,4})?) ?$/u.test(start.slice(dates[at - 1]?.end, date.start)),
  );
  const [from, to] = [days[ends - 1], days[ends]];
  if (days.length > 0)
    return { days: [...new Set(days)].slice(0, 6), since, period: from && to ? [from, to] : undefined };
  const head = words(start.slice(0, SHORT_LINE)).map(({ text }) => text);
  const month = head.map(foldedMonthName).find((name) => name?.form === "full")?.month ?? 0;
  const day = Number(head.find(isYear) ?? 0) * 10_000 + month * 100;
  return { days: day ? [day] : [] };
}

/** A stamp or a title says what a document is. A sentence or an agenda may speak of any other. */
function standingOf(
  blocks: readonly Block[],
  start: string,
  end: string,
): Pick<Sketch, "statuses" | "version" | "hasBlanks"> {
  const lines = blocks.slice(0, 6).flatMap(({ kind, text }) => (kind === "item" ? [] : text.slice(0, HEAD)));
  const stamps = lines.map((line) => line.split(/\.\s/)[0] ?? "").filter((line) => line.length <= SHORT_LINE);
  const inCapitals = statusesIn(
    start
      .slice(0, HEAD)
      .match(/\p{Lu}{4,}/gu)
      ?.join(" ") ?? "",
  );
  const statuses = new Set([...stamps.flatMap(statusesIn), ...inCapitals]);
  if (end.includes("/s/")) statuses.add("signed");
  return {
    statuses: [...statuses],
    version: versionIn(stamps.join("\n")),
    hasBlanks: /_{5}|\.{12}/.test(end) || undefined,
  };
}

/** Nothing for program code, or for a mailbox, which is many documents. */
export function sketchOf(document: Document): Sketch | undefined {
  if (document.format === "code" || document.blocks.some(({ message = 1 }) => message > 1)) return undefined;
  // Headers and quoted words would make any two short mails alike.
  const blocks = document.blocks.filter(({ mail, writer }) => !mail && !writer);
  const whole = documentText(blocks);
  const middle = (whole.length - STRETCH) >> 1;
  const text =
    whole.length > STRETCH * 3
      ? [0, middle, whole.length - STRETCH].map((at) => whole.slice(at, at + STRETCH)).join("\n")
      : whole;
  const all = words(text);
  const start = text.slice(0, START);
  const dates = datesIn(start);
  const undated = blankOut(start, dates) + text.slice(START);
  const numbers = all.filter((word) => isNumber(word.text) && undated[word.start] === text[word.start]);
  const figures = distinctHashes(numbers, numbers.length);
  const isReference = ({ text: digits, start: from, end }: Word): boolean =>
    end < HEAD &&
    /^\d{3,}$/.test(text.slice(from, end)) &&
    !isYear(digits) &&
    !/\p{Sc} ?$/u.test(text.slice(Math.max(0, from - 2), from)) &&
    !/^(?:[.,]\d| ?[\p{Sc}%]| \p{Ll})/u.test(text.slice(end, end + 2));
  const telling = all.slice(0, 80).filter((word) => word.end < HEAD && !isNumber(word.text) && !isStopWord(word.text));
  const titleEnd = Math.min(blocks[0]?.text.length ?? 0, SHORT_LINE);
  const shingles = shinglesOf(all);
  return {
    digest: all.reduce((digest, word) => mix(digest, hashOf(word.text)), text === whole ? 0 : hashOf(whole)),
    wording: sampleOf(shingles, SAMPLE_SIZE),
    opening: sampleOf(shingles.slice(0, OPENING_WORDS), SAMPLE_SIZE),
    words: shingles.length,
    figures: sampleOf(figures, SAMPLE_SIZE / 2),
    figureCount: figures.length,
    addsUp: addsUp(undated) || undefined,
    references: distinctHashes(numbers.slice(0, 40).filter(isReference), 6),
    ...namesOf(blocks),
    title: distinctHashes(
      telling.filter(({ end }) => end <= titleEnd),
      8,
    ),
    head: distinctHashes(
      telling.filter(({ end }) => end > titleEnd),
      16,
    ),
    ...timesOf(start, dates),
    ...standingOf(blocks, start, text.slice(-START)),
    mail: mailSketchOf(document),
  };
}
