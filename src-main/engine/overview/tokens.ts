import { splitSentences } from "../text/sentences.ts";
import { fold, isIdeographic, isNumber, isUnspaced, words } from "../text/words.ts";
import { isCommon } from "./common-words.ts";

export interface Token {
  /** As written, less a possessive's ending. */
  shown: string;
  folded: string;
  /** What parts it from the word before, or nothing at the start of a sentence or a cell. */
  gap?: string;
  /** Whether it could stand in a label. */
  telling: boolean;
}

const SEGMENTER = new Intl.Segmenter(undefined, { granularity: "word" });

export function isCapitalised({ shown }: Token): boolean {
  return /^\p{Lu}/u.test(shown);
}

export function isCaseless({ shown }: Token): boolean {
  return /^\p{Lo}/u.test(shown);
}

/** Whether it can be in one phrase with the word before. */
export function followsOn({ gap }: Token): boolean {
  return gap === "" || gap === " " || gap === "-" || gap === "&";
}

export function phraseOf(tokens: readonly Token[]): string {
  return tokens.map(({ shown, gap = "" }, at) => (at > 0 ? gap + shown : shown)).join("");
}

function isTelling(shown: string, folded: string): boolean {
  if (shown === "New") return true;
  if (isNumber(folded) || isCommon(folded)) return false;
  if (isIdeographic(folded)) return shown.length > 1 && !/^\p{sc=Hiragana}/u.test(shown);
  if (/^\p{Lu}{2,}$/u.test(shown)) return true;
  return folded.length > (/^[A-Za-z]+$/.test(shown) ? 2 : 3);
}

/** The words of a text, with scripts that have no spaces cut by the system's dictionary. */
export function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  const add = (shown: string, folded: string, gap?: string): void =>
    void tokens.push({ shown, folded, gap, telling: isTelling(shown, folded) });
  for (const { text: sentence } of splitSentences(text)) {
    let lastEnd: number | undefined;
    for (const { text: folded, start, end } of words(sentence)) {
      const between = lastEnd === undefined ? undefined : sentence.slice(lastEnd, start);
      const gap = between === undefined || /[|:“"]/.test(between) ? undefined : between;
      const shown = sentence.slice(start, end).replace(/['’]s$/, "");
      lastEnd = start + shown.length;
      if (!isUnspaced(folded)) add(shown, folded, gap);
      else for (const { segment, index } of SEGMENTER.segment(shown)) add(segment, fold(segment), index > 0 ? "" : gap);
    }
  }
  return tokens;
}
