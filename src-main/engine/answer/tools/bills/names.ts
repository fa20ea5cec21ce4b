// Whether two spellings are one party, or one number.
import { isNear } from "../../../text/slips.ts";
import { isStopWord } from "../../../text/stop-words.ts";
import { isNumber, words } from "../../../text/words.ts";

/** Legal forms and titles, which a bank leaves out as often as not. */
const FORMS = new Set(
  "ltd limited llc llp inc plc corp co company gmbh ag kg ug sarl sas sa srl spa sl bv nv ab aps oy pty mr mrs ms dr herr frau".split(
    " ",
  ),
);
/** A bank cuts a name short, and a scan misreads a letter. Words of this length are known all the same. */
const LONG = 6;
const LONGEST_CODE = 6;

export function nameWords(name: string): string[] {
  // Banks write "Müller" as "MUELLER".
  const own = words(name).map(({ text }) => text.replace(/'s$/, "").replace(/(?<=[aou])e/g, ""));
  return own.filter((word) => word.length > 1 && !isNumber(word) && !isStopWord(word) && !FORMS.has(word));
}

export function isSameWord(a: string, b: string): boolean {
  return a === b || (Math.min(a.length, b.length) >= LONG && (a.startsWith(b) || b.startsWith(a) || isNear(a, b, 1)));
}

/** Whether all the words of the shorter name are in the longer. */
export function isSameParty(a = "", b = ""): boolean {
  const [short = [], long = []] = [nameWords(a), nameWords(b)].sort((one, other) => one.length - other.length);
  return short.length > 0 && short.every((word) => long.some((other) => isSameWord(word, other)));
}

/** How well some words name a party. Its first or second word alone, which is often a surname, is only "partly". */
export function naming(name: readonly string[], said: readonly string[]): "fully" | "partly" | undefined {
  const has = name.map((word) => said.some((other) => isSameWord(word, other)));
  const isRunTogether = name.length > 1 && said.some((word) => word.startsWith(name.slice(0, 2).join("")));
  if (isRunTogether || (has[0] && (has[1] ?? true))) return "fully";
  return has[0] || has[1] || has.filter(Boolean).length > 1 ? "partly" : undefined;
}

export function codeOf(parts: readonly string[]): string {
  return parts.map((part) => part.replace(/^0+(?=\d)/, "")).join("");
}

export function partsOf(text: string): string[] {
  return words(text.replace(/[.,]/g, " ")).map((word) => word.text);
}

/** Each run of a text's words as one, so that "E-31260" is found in "E31260" and "E 31260". */
export function codesIn(text: string): Set<string> {
  const parts = partsOf(text);
  return new Set(
    parts.flatMap((_, at) => Array.from({ length: LONGEST_CODE }, (_, more) => codeOf(parts.slice(at, at + more + 1)))),
  );
}

export function quotesNumber(text: string, number: string): boolean {
  return codesIn(text).has(codeOf(partsOf(number)));
}
