import { stem } from "./stems.ts";
import { isStopWord } from "./stop-words.ts";
import { fold, isIdeographic, isNumber, isUnspaced, type Word, words } from "./words.ts";

/** What two texts are compared by, with the stretch of the text that it comes from. */
export type Term = Word;

const LONGEST_CODE = 48;
/** "non-disclosure", "e-mail" and "co-operate" are also written as one word. */
const LONGEST_PREFIX = 3;

/** Overlapping pairs find words without a dictionary. An ideograph means something alone too. */
function addPairs(found: Term[], text: string, run: Word): void {
  const ideographic = isIdeographic(run.text);
  const letters = [...text.slice(run.start, run.end).matchAll(ideographic ? /.[ﾞﾟ]?/gu : /[เ-ไ]?.\p{M}{0,4}/gu)];
  let previous: Term | undefined;
  for (const { 0: raw, index } of letters) {
    const letter = { text: fold(raw), start: run.start + index, end: run.start + index + raw.length };
    if (previous) found.push({ text: previous.text + letter.text, start: previous.start, end: letter.end });
    if (ideographic || letters.length === 1) found.push(letter);
    previous = letter;
  }
}

function areJoined(text: string, left: Word, right: Word): boolean {
  const gap = right.start - left.end;
  if (gap > 1 || isUnspaced(left.text) || isUnspaced(right.text)) return false;
  return gap === 0 || "-_./&‑".includes(text.charAt(left.end));
}

/** "XK-42", "xk42" and "XK_42" share a term, which is rarer than their parts. */
function addCode(found: Term[], text: string, parts: Word[]): void {
  const [first, last] = [parts[0], parts.at(-1)];
  if (!first || !last || last.end - first.start > LONGEST_CODE) return;
  const joined = parts.map((part) => part.text).join("");
  const place = { start: first.start, end: last.end };
  if (parts.some((part) => isNumber(part.text))) found.push({ text: joined, ...place });
  else if (first.text.length <= LONGEST_PREFIX || text[first.end] === "_") found.push({ text: stem(joined), ...place });
}

/** Stems without stop words, whole codes beside their parts, and pairs of letters for scripts without spaces. */
export function termSpans(text: string, itsWords: readonly Word[] = words(text)): Term[] {
  const found: Term[] = [];
  let codeStart = 0;
  itsWords.forEach((word, index) => {
    if (isUnspaced(word.text)) addPairs(found, text, word);
    else if (isNumber(word.text)) found.push(word);
    else if (word.text.endsWith("n't") || word.text === "cannot") found.push({ ...word, text: "not" });
    else if (!isStopWord(word.text)) found.push({ text: stem(word.text), start: word.start, end: word.end });
    const next = itsWords[index + 1];
    if (next && areJoined(text, word, next)) return;
    if (index > codeStart) addCode(found, text, itsWords.slice(codeStart, index + 1));
    codeStart = index + 1;
  });
  return found;
}

/** The terms of a text in any script, in order, with repeats. */
export function terms(text: string): string[] {
  return termSpans(text).map((term) => term.text);
}
