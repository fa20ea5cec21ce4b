import { isStopWord } from "./stop-words.ts";
import { type Word, words } from "./words.ts";

/** Both are folded. */
export interface Abbreviation {
  short: string;
  long: string;
}

const SHORT = String.raw`\p{Lu}[\p{Lu}&]{1,6}`;
/** "Paid time off (PTO)", and with `the "PTO"` in the brackets. */
const AFTER_ITS_WORDS = new RegExp(String.raw`\((?:the |an? )?["“]?(${SHORT})s?["”]?\)`, "gu");
/** "PTO (paid time off)", "PTO: paid time off" and "PTO stands for paid time off". */
const BEFORE_ITS_WORDS = new RegExp(
  String.raw`\b(${SHORT})s?["”]?(?: \(|: | [-–—=] |,? (?:stands for|means|or|short for) )`,
  "gu",
);
const REACH = 120;

/** The words from one on whose initials spell `short`. A small word between them may count, or not. */
export function spelling(short: string, all: readonly Word[], from: number): Word[] | undefined {
  let [at, letter] = [from, 0];
  for (; letter < short.length; at++) {
    const word = all[at];
    if (!word || (at === from && isStopWord(word.text))) return undefined;
    const counts = word.text[0] === short[letter] && !(letter === short.length - 1 && isStopWord(word.text));
    if (counts) letter++;
    else if (at === from || !isStopWord(word.text)) return undefined;
  }
  return all.slice(from, at);
}

/** The abbreviations that a text defines. */
export function definitionsIn(text: string): Abbreviation[] {
  const define = (written: string, find: (short: string) => Word[] | undefined): Abbreviation[] => {
    const short = written.toLowerCase().replaceAll("&", "");
    const long = short.length > 1 ? find(short) : undefined;
    return long ? [{ short, long: long.map((word) => word.text).join(" ") }] : [];
  };
  const following = [...text.matchAll(AFTER_ITS_WORDS)].flatMap(({ 1: written = "", index }) =>
    define(written, (short) => {
      const before = words(text.slice(Math.max(0, index - REACH), index));
      const spelt = before.map((_, from) => spelling(short, before, from));
      return spelt.findLast((long) => long !== undefined && long.at(-1) === before.at(-1));
    }),
  );
  const leading = [...text.matchAll(BEFORE_ITS_WORDS)].flatMap(({ 0: all, 1: written = "", index }) =>
    define(written, (short) => spelling(short, words(text.slice(index + all.length, index + all.length + REACH)), 0)),
  );
  return [...following, ...leading];
}
