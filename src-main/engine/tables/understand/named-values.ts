// Which of a table's own values a text names. It knows no grammar, so it serves any language.
import { basename } from "node:path";
import type { Condition } from "../../../../src-shared/contract/tables.ts";
import { distinctBy, groupBy } from "../../support/lists.ts";
import { isNear } from "../../text/slips.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { isNumber, isUnspaced, words } from "../../text/words.ts";
import { keyOfWord, keysOf, spellingOf } from "../dataset/labels.ts";
import type { Column } from "../dataset/types.ts";
import { isFiller, type Parse, plainName, type QuestionWord } from "./parse.ts";
import { ORDINARY_KINDS } from "./vocabulary.ts";

/** A shorter word is one slip from too many others. */
const SHORTEST_WITH_SLIP = 5;
/** Such a word is as likely to be "des" or "van" as a name. */
const PARTICLE = 3;
const MOST_VALUES_COMPARED = 2000;

export interface NamedValue {
  column: Column;
  /** As the table spells it. */
  name: string;
  where: Condition[];
  /** The words of the text that name it. */
  words: QuestionWord[];
  /** Whether they name one thing, and are not just words that several values have. */
  isSure: boolean;
}

interface Match {
  text: string;
  words: QuestionWord[];
  /** The value's own spelling of those words. */
  parts: string[];
  isWhole: boolean;
}

function isTelling({ text, key }: QuestionWord): boolean {
  return text.length >= PARTICLE && !isNumber(text) && !isStopWord(text) && !isFiller({ key });
}

/** The words of the text, by the keys under which a column may have them. */
function wordsByKey(parse: Parse, { labels }: Column, isKnown: (key: string) => boolean): Map<string, QuestionWord> {
  const free = parse.words.filter(({ role }) => !role);
  const byKey = new Map(free.map((word) => [word.key, word]));
  for (const word of free) {
    const { key, text } = word;
    const maySlip = isTelling(word) && key.length >= SHORTEST_WITH_SLIP && !isKnown(key);
    if (!maySlip && !isUnspaced(text)) continue;
    const fits = (own: string): boolean =>
      isUnspaced(text) ? own.length > 1 && text.includes(own) : own[0] === key[0] && isNear(own, key, 1);
    for (const own of labels.keys().filter(fits)) byKey.set(own, word);
  }
  return byKey;
}

function matchOf(parse: Parse, text: string, byKey: Map<string, QuestionWord>, headers: Set<string>): Match[] {
  const own = words(text).map((word) => ({
    written: text.slice(word.start, word.end),
    asked: byKey.get(keyOfWord(word.text)),
  }));
  const asked = own.flatMap((word) => word.asked ?? []);
  // A code such as "UK" or "H-12" has no telling word, and must be written as the table writes it.
  const isCode =
    /\p{L}/u.test(text) && (/\d/.test(text) ? true : parse.text.indexOf(text) > 0 && /^\p{Lu}/u.test(text));
  const isWritten = isCode && spellingOf(parse.text).includes(spellingOf(text));
  if (asked.length === own.length && (asked.some(isTelling) || isWritten))
    return [{ text, words: asked, parts: [text], isWhole: true }];
  const telling = own.filter(
    ({ written, asked: word }) =>
      word && isTelling(word) && !headers.has(word.key) && (written.length > PARTICLE || !/^\p{Ll}/u.test(written)),
  );
  const parts = telling.map(({ written }) => written);
  return parts.length > 0 ? [{ text, words: telling.flatMap((word) => word.asked ?? []), parts, isWhole: false }] : [];
}

/** "Sales" may be that value alone, or "Sales Support" too, so both are given. */
function valuesOf(column: Column, matches: readonly Match[]): NamedValue[] {
  const wholes = matches.filter(({ isWhole }) => isWhole);
  const part = matches.find(({ isWhole }) => !isWhole);
  const exact = wholes.map(({ text, words: own }): NamedValue => {
    return {
      column,
      name: text,
      where: [{ column: column.name, test: "is", values: [text] }],
      words: own,
      isSure: true,
    };
  });
  if (!part) return exact;
  // A shop's rows often differ only in a number.
  const isOne = distinctBy(matches, ({ text }) => spellingOf(text).replace(/\P{L}/gu, "")).length === 1;
  const where = part.parts.map((each): Condition => ({ column: column.name, test: "contains", values: [each] }));
  return [{ column, name: part.parts.join(" "), where, words: part.words, isSure: isOne }, ...(isOne ? [] : exact)];
}

/** By whole values or their telling words, whatever the case and accents, and with one slip. Claimed words name none. */
export function findNamedValues(parse: Parse): NamedValue[] {
  const { columns, origin, ledger } = parse.dataset;
  // Where rows have dates, the names of their files say nothing more. A column of only some statements would miss rows.
  const texts = parse
    .columnsOf("text")
    .filter((column) => (column !== origin || parse.columnsOf("date").length === 0) && !ledger?.partial.has(column));
  const headers = new Set(columns.flatMap((column) => keysOf(plainName(column))));
  const isKnown = (key: string): boolean =>
    headers.has(key) || texts.some(({ labels }) => labels.holding([key]).length > 0);
  const all = texts.flatMap((column) => {
    const byKey = wordsByKey(parse, column, isKnown);
    const holders = [...byKey.keys()].map((key) => column.labels.holding([key])).sort((a, b) => a.length - b.length);
    const codes = new Set(holders.flatMap((each) => each.slice(0, MOST_VALUES_COMPARED)));
    const matches = [...codes].flatMap((code) => matchOf(parse, column.labels.texts[code] ?? "", byKey, headers));
    const placeOf = ({ words: own, text }: Match): string =>
      own.some(isTelling) ? String([...new Set(own.filter(isTelling).map(({ start }) => start))].sort()) : text;
    return [...groupBy(matches, placeOf).values()].flatMap((group) => valuesOf(column, group));
  });
  // "Mullins Hardware" names no other hardware shop.
  const isPartOf = (one: NamedValue, other: NamedValue): boolean =>
    one.words.every((word) => other.words.includes(word)) &&
    other.words.some((word) => !one.words.includes(word) && (isTelling(word) || isNumber(word.text)));
  // "The rent account" is what its files are called.
  const titles = new Set(parse.dataset.sources.flatMap(({ path }) => keysOf(basename(path))));
  for (const value of all) value.isSure &&= value.column === origin || !value.words.every(({ key }) => titles.has(key));
  // Income and payments are the ordinary rows of a ledger, and have their sums with all the rest.
  const isOrdinary = ({ column, name }: NamedValue): boolean =>
    column === ledger?.kind && Object.values(ORDINARY_KINDS).includes(name);
  return all
    .filter((one) => !isOrdinary(one))
    .filter((one) => !all.some((other) => isPartOf(one, other)))
    .sort((a, b) => Number(b.isSure) - Number(a.isSure) || (a.words[0]?.start ?? 0) - (b.words[0]?.start ?? 0));
}
