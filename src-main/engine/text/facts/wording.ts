import { looksEnglish } from "../language.ts";
import type { Range } from "../ranges.ts";
import { isStopWord } from "../stop-words.ts";
import { fold, type Word, words } from "../words.ts";
import { CURRENCY_SIGN, type Currency, currencyNamed, currencyNames, currencyOf } from "./currencies.ts";
import { lazily } from "./languages.ts";
import { scaleNamed, scalesOnlyMoney, type UnitWord, unitNamed, unitNames } from "./units.ts";

/** What follows a number and belongs to it. */
export interface Suffix {
  scale?: number;
  /** The "k" of "50k", which may be no scale. */
  doubtfulScale?: number;
  scaleEnd: number;
  currency?: Currency;
  unit?: UnitWord;
  isWorkdays?: boolean;
  end: number;
}

const SIGN_BEFORE = new RegExp(String.raw`(?<![\p{L}\p{N}])(${CURRENCY_SIGN}\.?)\s{0,3}\(?[-−]?$`, "u");
const SIGN_AFTER = new RegExp(String.raw`^(?:[.,][-–—]{1,2})?\s?(${CURRENCY_SIGN})(?!\p{Script=Latin}|\s?\d)`, "u");
/** Most numbers have nothing after them, which is quick to see. */
const ENDS_PLAINLY = /^(?:[.,;:]\s|[-/:]\d|\s[|(\d]|$)/;
const SCALE = /^\s?([万億亿兆]|\p{L}{1,12}(?![\p{L}\p{N}]))(\.(?=\s\P{Lu}|\s[A-Z]{3}\b|\s(?:Euro|Dollar|Fr)))?/u;
const NEXT_WORDS = /^\)?(?:\s{1,3}|[-‑])?(?:(?:de|di|of)\s|d['’])?(?=\p{L})/u;
/** What may stand between a number and its unit of time, or before the unit in one word: "Werktage". */
const QUALIFIER =
  /^(?:(business|working|werk|arbeits|bankarbeits)|calendar|kalender|consecutive|full|more|clear|further) ?/;
const WORKING_AFTER = /^\s(?:ouvr|lavorativ|h[áa]bil|laborabl|úte)/;
const LONGEST_NAME = 4;
/** Units of time in other languages. */
const ENGLISH_WORDS = /^(?:an|timer?|tag|ore|lat|dia)$/;
const REACH = 48;

const firstWords = lazily(() => new Set([...unitNames(), ...currencyNames()].map((name) => name.split(" ")[0])));

/** A text, for reading what stands around its numbers. */
export class Wording {
  readonly text: string;
  readonly words: readonly Word[];
  #isEnglish: boolean | undefined;
  #stopWords: string[] | undefined;

  constructor(text: string, itsWords: readonly Word[] = words(text)) {
    this.text = text;
    this.words = itsWords;
  }

  get isForeign(): boolean {
    this.#isEnglish ??= looksEnglish(this.words);
    return !this.#isEnglish;
  }

  /** A cell or a label shows no language, and is neither this nor foreign. */
  isEnglishBeside(word = ""): boolean {
    this.#stopWords ??= [...new Set(this.words.map(({ text }) => text).filter(isStopWord))];
    return !this.isForeign && this.#stopWords.some((each) => each !== word);
  }

  currencyBefore(start: number): (Range & { currency: Currency }) | undefined {
    const lead = this.text.slice(Math.max(0, start - 12), start);
    const [all = "", sign = ""] = SIGN_BEFORE.exec(lead) ?? [];
    // "Di euro 1.450,00". With a capital, it is as often "Euro 2024".
    const euro = sign ? undefined : /(?<!\p{L}|\d\s?)(?:euro|eur)\s$/u.exec(lead)?.[0];
    if (euro) return { start: start - euro.length, end: start, currency: "€" };
    const currency = sign && !/^[A-Z]{3}\.|\p{Sc}\./u.test(sign) ? currencyOf(sign) : undefined;
    return currency ? { start: start - all.length, end: start, currency } : undefined;
  }

  suffixAt(end: number, isMoney: boolean): Suffix {
    if (ENDS_PLAINLY.test(this.text.slice(end, end + 2))) return { end, scaleEnd: end };
    const [scaled = "", written = ""] = SCALE.exec(this.text.slice(end, end + REACH)) ?? [];
    const scale = written ? scaleNamed(fold(written)) : undefined;
    const scaleEnd = end + scaled.length;
    const after = scale ? this.#unitAt(scaleEnd) : undefined;
    if (scale && (isMoney || after?.currency || !scalesOnlyMoney(fold(written))))
      return { ...after, scale, scaleEnd, end: after?.end ?? scaleEnd };
    return { end, ...this.#unitAt(end), scaleEnd: end, doubtfulScale: scaled === written ? scale : undefined };
  }

  #unitAt(at: number): Omit<Suffix, "scaleEnd"> | undefined {
    const rest = this.text.slice(at, at + REACH);
    const percent = /^\)?\s?[%％]/.exec(rest)?.[0];
    if (percent) return { unit: { unit: "%", languages: [] }, end: at + percent.length };
    const [signed = "", sign = ""] = SIGN_AFTER.exec(rest) ?? [];
    const currency = sign ? currencyOf(sign) : undefined;
    if (currency) return { currency, end: at + signed.length };
    const gap = NEXT_WORDS.exec(rest)?.[0];
    if (gap === undefined) return undefined;
    const first = fold(/^\p{L}+/u.exec(rest.slice(gap.length))?.[0] ?? "");
    if (!firstWords().has(first) && !QUALIFIER.test(first)) return undefined;
    const run = /^\p{L}+(?:[\s-]\p{L}+){0,3}/u.exec(rest.slice(gap.length))?.[0].split(/[\s-]/) ?? [];
    const folded = run.map(fold);
    for (let count = Math.min(run.length, LONGEST_NAME); count > 0; count--) {
      const name = folded.slice(0, count).join(" ");
      const end = at + gap.length + run.slice(0, count).join(" ").length;
      const named = currencyNamed(name);
      if (named) return { currency: named, end };
      const [qualifier = "", working] = QUALIFIER.exec(name) ?? [];
      // "3 of months" is no duration.
      const unit = /\p{L}/u.test(gap) ? undefined : unitNamed(name.slice(qualifier.length));
      if (unit && !(ENGLISH_WORDS.test(name) && this.isEnglishBeside(name)))
        return { unit, end, isWorkdays: Boolean(working) || WORKING_AFTER.test(this.text.slice(end, end + 12)) };
    }
    return undefined;
  }
}
