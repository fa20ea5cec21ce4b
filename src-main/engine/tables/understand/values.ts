import { sum } from "../../support/lists.ts";
import { keysOf, spellingOf } from "../dataset/labels.ts";
import type { Column } from "../dataset/types.ts";
import { addMention, columnCalled } from "./columns.ts";
import { either, isFiller, plainName, type QuestionWord, type Reading, type Run } from "./reading.ts";
import { HARMLESS, LIGHT, NO } from "./vocabulary.ts";

const LONGEST_RUN = 10;
const MOST_NAMED = 3;
const LIST_SEPARATOR = /[,;/&+|]| and /;
const EVIDENCE = { whole: 3, part: 2 };

/** Some values of a column. */
interface Match {
  column: Column;
  codes: Set<number>;
}

/** It could be a value, but is far more often just a word. */
function isWeak(word: QuestionWord): boolean {
  return isFiller(word) || NO.has(word.key) || /^(?:may|not|\d{1,3})$/.test(word.text);
}

function matchesIn(reading: Reading, codesOf: (column: Column) => number[]): Match[] {
  const all = reading.columnsOf("text").map((column) => ({ column, codes: new Set(codesOf(column)) }));
  return all.filter(({ codes }) => codes.size > 0);
}

function textsOf({ column, codes }: Match): string[] {
  return [...codes].map((code) => column.labels.texts[code] ?? "");
}

function hasRowsBeyond(match: Match, other: Match): boolean {
  return match.column.cells.some(
    (cell, row) => match.codes.has(cell ?? -1) && !other.codes.has(other.column.cells[row] ?? -1),
  );
}

/** Of the columns that have a value, the one that the question names. In "from Leeds", that is From. */
function namedMatch(reading: Reading, matches: readonly Match[], run: Run): Match | undefined {
  const before = reading.words.findLast(({ end }) => end <= run.start)?.text ?? "";
  const mentions = [...reading.mentionsBeside(run), ...reading.mentions.filter(({ used }) => !used)];
  const [named] = mentions.flatMap(({ column }) => matches.filter((each) => each.column === column));
  return named ?? matches.find(({ column }) => plainName(column).split(" ").includes(before));
}

function chooseMatch(reading: Reading, matches: readonly [Match, ...Match[]], run: Run): Match {
  const named = namedMatch(reading, matches, run);
  const own = matches.filter(({ column }) => column !== reading.dataset.origin);
  const [first = matches[0], ...others] = own;
  if (!named && others.some((other) => hasRowsBeyond(first, other) || hasRowsBeyond(other, first))) {
    const names = either(own.map(({ column }) => column.name));
    reading.ask(`“${reading.textOf(run)}” stands in more than one column. Do you mean ${names}?`);
  }
  return named ?? first;
}

/** "A+" and "A-" have the same words, so the question's own signs decide. */
function bySigns(texts: string[], rest: string): string[] | undefined {
  if (new Set(texts.map((text) => /[+#*-]*$/.exec(text)?.[0])).size < 2) return undefined;
  const written = texts.filter((text) => spellingOf(rest).startsWith(spellingOf(text)));
  return written.length > 0 ? written.sort((a, b) => b.length - a.length).slice(0, 1) : undefined;
}

function addValue(reading: Reading, [first, ...more]: readonly Match[], run: Run): void {
  if (!first) return;
  const match = chooseMatch(reading, [first, ...more], run);
  const { column, codes } = match;
  const signed = bySigns(textsOf(match), reading.text.slice(run.start));
  const values = signed ?? textsOf(match);
  const longer = signed
    ? []
    : textsOf({ column, codes: new Set(column.labels.holding(run.keys).filter((code) => !codes.has(code))) });
  // "Vegan, nut allergy" is vegan too. "Sales Support" is not Sales.
  const isInLists = longer.some((text) =>
    text.split(LIST_SEPARATOR).some((item) => keysOf(item).join(" ") === run.keys.join(" ")),
  );
  if (longer.length > 0 && !isInLists) {
    const shown = longer.slice(0, MOST_NAMED).map((text) => `“${text}”`);
    reading.assume(
      `${column.name} also has ${shown.join(", ")}${longer.length > MOST_NAMED ? " and more" : ""}, not taken for “${values[0]}”.`,
    );
  }
  const { start, end } = run;
  reading.add(
    { column, test: isInLists ? "contains" : "is", values: isInLists ? values.slice(0, 1) : values, start, end },
    EVIDENCE.whole,
  );
}

/** Names and values of several words. They come first, since "Total Fitness" asks for no total. */
export function findPhrases(reading: Reading): void {
  for (const run of reading.runs(2, LONGEST_RUN)) {
    if (run.keys.every((key) => LIGHT.has(key))) continue;
    const column = columnCalled(reading, run);
    if (column) addMention(reading, column, run, true);
    else
      addValue(
        reading,
        matchesIn(reading, ({ labels }) => labels.exactly(run.keys)),
        run,
      );
  }
}

/** Values of one word. "Grade A" has one, and "a grade" has none. */
export function findValues(reading: Reading): void {
  for (const run of reading.runs(1, 1)) {
    const word = run.first;
    // "These invoices" are a grid's rows, whatever one of its cells says.
    if (
      reading.dataset.sources[0]?.grid &&
      reading.nameKeys.has(word.key) &&
      reading.follows(word, /these|those|all|many/)
    )
      continue;
    const matches = matchesIn(reading, ({ labels }) => labels.exactly(run.keys));
    const isCapital = word.start > 0 && word.text !== "i" && /^\p{Lu}/u.test(reading.textOf(word));
    const isNoun = !LIGHT.has(word.key) && /^\p{L}{3}/u.test(word.text) && reading.follows(word, /in|on|for/);
    const before = reading.mentionAt(reading.words.findLast(({ end, text }) => end <= word.start && text !== "is"));
    const meant =
      !isWeak(word) || isCapital || isNoun ? matches : matches.filter(({ column }) => column === before?.column);
    addValue(reading, meant, run);
    if (meant.length === 0 && matches[0] && HARMLESS.has(word.key))
      reading.assume(`“${reading.textOf(word)}” was not taken for a value of ${matches[0].column.name}.`);
  }
}

/** In "how many managers", a Sales Manager is one. In "how many customers", Customer Care is none. */
function isKindOf(reading: Reading, { column, codes }: Match, run: Run): boolean {
  const next = reading.words.find(({ start }) => start >= run.end);
  const isHead = reading.follows(run, /how many|number of/) && !(next && reading.namesRows(next));
  return (
    !isHead ||
    reading.identifies(column) ||
    textsOf({ column, codes }).some((text) => keysOf(text).at(-1) === run.last.key)
  );
}

/** "Tesco" for "TESCO STORES 2231". Only words that nothing else accounts for are sought so. */
export function findPartsOfValues(reading: Reading, isAccountedFor: (word: QuestionWord) => boolean): void {
  const rowsWith = ({ column, codes }: Match): number => sum([...codes], (code) => column.labels.counts[code] ?? 0);
  for (const run of reading.runs(1, LONGEST_RUN)) {
    if (isWeak(run.first) || (isWeak(run.last) && !/\d/.test(run.last.text)) || run.words.every(isAccountedFor))
      continue;
    const [text, { start, end }] = [reading.textOf(run), run];
    const matches = matchesIn(reading, ({ labels }) => labels.holding(run.keys))
      .filter(
        (match) => (!/^\d+$/.test(text) || match.column === reading.dataset.origin) && isKindOf(reading, match, run),
      )
      .sort((a, b) => rowsWith(b) - rowsWith(a));
    const match = namedMatch(reading, matches, run) ?? matches[0];
    if (!match) continue;
    const unused = matches.filter((other) => hasRowsBeyond(other, match)).map(({ column }) => column.name);
    if (unused.length > 0) reading.assume(`“${text}” also stands in ${either(unused)}, which was not used.`);
    const isOne = match.codes.size === 1;
    reading.add(
      { column: match.column, test: isOne ? "is" : "contains", values: isOne ? textsOf(match) : [text], start, end },
      EVIDENCE.part,
    );
  }
}
