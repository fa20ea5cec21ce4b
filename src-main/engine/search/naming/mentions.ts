import { looksEnglish } from "../../text/language.ts";
import { splitSentences } from "../../text/sentences.ts";
import { stem } from "../../text/stems.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { terms } from "../../text/terms.ts";
import { isNumber, isUnspaced, isYear, type Word, words } from "../../text/words.ts";
import type { Lookup } from "../lookup.ts";
import { isRequestWord } from "../query.ts";
import { nameKey, ownerOf } from "./file-names.ts";

/** Words of a query that could be part of a file's name. */
export interface Mention {
  /** As `FileNames` has it. */
  key: string;
  words: Word[];
  /** A year or a code tells look-alikes apart, and names nothing by itself. */
  kind: "word" | "year" | "code";
  /** Written as names are: with a capital inside a sentence, or as an owner. */
  proper: boolean;
  /** 1 for the word as it stands; less for initials and shortenings. */
  certainty: number;
}

const MOST_WORDS = 200;
/** A number this long is an invoice's or an order's, and names it. */
const SHORTEST_SERIAL = 4;
const LONGEST_COMPOUND = 4;

function isShortFor(short: string, key: string): boolean {
  let at = 0;
  for (const letter of key) if (letter === short[at]) at++;
  return at === short.length && key.length > short.length + 1;
}

function kindOfNumber(number: string): Mention["kind"] {
  if (isYear(number)) return "year";
  return number.length >= SHORTEST_SERIAL ? "word" : "code";
}

export function mentionsIn(text: string, { names, commonWords }: Pick<Lookup, "names" | "commonWords">): Mention[] {
  const all = words(text).slice(0, MOST_WORDS);
  const isEnglish = looksEnglish(all);
  const raw = (word: Word): string => text.slice(word.start, word.end);
  const openers = new Set(splitSentences(text).map((sentence) => sentence.start));
  // Where nothing shows which words are names, a word that is not an everyday one is taken for one.
  const hasCapitals = all.some((word) => /\p{Lu}/u.test(raw(word)) && word.text.length > 1 && !openers.has(word.start));
  const isUncommon = ({ text }: Word): boolean =>
    /^[a-z]{3,}$/.test(text) && !isStopWord(text) && !commonWords.has(stem(text));
  const isProper = (word: Word): boolean =>
    (!hasCapitals && isEnglish && isUncommon(word)) ||
    /.\p{Lu}|['’]s$/u.test(raw(word)) ||
    (/^\p{Lu}/u.test(raw(word)) && !openers.has(word.start));
  const mentions: Mention[] = [];
  const add = (key: string, span: Word[], kind: Mention["kind"], certainty = 1): unknown =>
    mentions.push({ key, words: span, kind, proper: span.some(isProper), certainty });

  /** "American Express" for `americanexpress`, "Q2" for `q2`, "Boston Consulting Group" for `bcg`. */
  function addCompounds(at: number): void {
    for (let length = 2; length <= LONGEST_COMPOUND && at + length <= all.length; length++) {
      const span = all.slice(at, at + length);
      const joined = nameKey(span.map((word) => word.text).join(""));
      if (names.byKey.has(joined)) add(joined, span, /\d/.test(joined) ? "code" : "word");
      const initials = span.map((word) => word.text[0]).join("");
      if (
        length > 2 &&
        names.byKey.has(initials) &&
        (span.every(isProper) || (!hasCapitals && !span.some(({ text }) => isStopWord(text))))
      )
        add(initials, span, "word", 0.8);
    }
  }

  /** "JPM" for `jpmorgan`. */
  function addShortenings(word: Word): void {
    const candidates = names.byStart.get(word.text.slice(0, 2)) ?? [];
    for (const key of candidates.filter((each) => isShortFor(word.text, each)).slice(0, 5)) {
      if (key.startsWith(word.text)) add(key, [word], "word", 0.8);
      else if (word.text.length > 3) add(key, [word], "word", 0.5);
    }
  }

  all.forEach((word, at) => {
    addCompounds(at);
    if (isUnspaced(word.text)) for (const pair of terms(word.text).slice(0, 40)) add(pair, [word], "word");
    else if (/^\d\d$/.test(word.text) && all[at - 1]?.text === "fy") add(`20${word.text}`, [word], "year");
    else if (isNumber(word.text)) add(word.text, [word], kindOfNumber(word.text));
    else if (word.text.length > 1 && !isStopWord(word.text) && (isProper(word) || !isRequestWord(stem(word.text)))) {
      const isOwner = !names.byKey.has(nameKey(word.text)) && names.byKey.has(ownerOf(word.text)) && isProper(word);
      add(isOwner ? ownerOf(word.text) : nameKey(word.text), [word], "word");
      const isShort =
        /^\p{Lu}{3,6}(?:['’]s)?$/u.test(raw(word)) || (!hasCapitals && word.text.length <= 4 && isProper(word));
      if (isShort && !names.byKey.has(nameKey(word.text))) addShortenings(word);
    }
  });
  return mentions;
}
