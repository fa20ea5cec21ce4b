import { sum } from "../../support/lists.ts";
import { identityOf, keysOf, spellingOf } from "../dataset/labels.ts";
import type { Column } from "../dataset/types.ts";
import { addMention, columnCalled } from "./columns.ts";
import { either, isFiller, type Parse, plainName, type QuestionWord, type Run } from "./parse.ts";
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

function matchesIn(parse: Parse, codesOf: (column: Column) => number[]): Match[] {
  const all = parse.columnsOf("text").map((column) => ({ column, codes: new Set(codesOf(column)) }));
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
function namedMatch(parse: Parse, matches: readonly Match[], run: Run): Match | undefined {
  const before = parse.words.findLast(({ end }) => end <= run.start)?.text ?? "";
  const mentions = [...parse.mentionsBeside(run), ...parse.mentions.filter(({ used }) => !used)];
  const [named] = mentions.flatMap(({ column }) => matches.filter((each) => each.column === column));
  return named ?? matches.find(({ column }) => plainName(column).split(" ").includes(before));
}

function chooseMatch(parse: Parse, matches: readonly [Match, ...Match[]], run: Run): Match {
  const named = namedMatch(parse, matches, run);
  const own = matches.filter(({ column }) => column !== parse.dataset.origin);
  const [first = matches[0], ...others] = own;
  if (!named && others.some((other) => hasRowsBeyond(first, other) || hasRowsBeyond(other, first))) {
    const names = either(own.map(({ column }) => column.name));
    parse.ask(`“${parse.textOf(run)}” stands in more than one column. Do you mean ${names}?`);
  }
  return named ?? first;
}

/** "A+" and "A-" have the same words, so the question's own signs decide. */
function bySigns(texts: string[], rest: string): string[] | undefined {
  if (new Set(texts.map((text) => /[+#*-]*$/.exec(text)?.[0])).size < 2) return undefined;
  const written = texts.filter((text) => spellingOf(rest).startsWith(spellingOf(text)));
  return written.length > 0 ? written.sort((a, b) => b.length - a.length).slice(0, 1) : undefined;
}

/** "Söder" and "Soder" have the same words too. */
function byAccents(texts: string[], written: string): string[] | undefined {
  const own = texts.filter((text) => identityOf(text) === identityOf(written));
  const hasTwin = texts.some((text) => !own.includes(text) && spellingOf(text) === spellingOf(written));
  return own.length > 0 && hasTwin ? own : undefined;
}

function addValue(parse: Parse, [first, ...more]: readonly Match[], run: Run): void {
  if (!first) return;
  const match = chooseMatch(parse, [first, ...more], run);
  const { column } = match;
  const signed = bySigns(textsOf(match), parse.text.slice(run.start));
  const values = signed ?? byAccents(textsOf(match), parse.textOf(run)) ?? textsOf(match);
  const longer = signed
    ? []
    : textsOf({
        column,
        codes: new Set(
          column.labels.holding(run.keys).filter((code) => !values.includes(column.labels.texts[code] ?? "")),
        ),
      });
  // "Vegan, nut allergy" is vegan too. "Sales Support" is not Sales.
  const isInLists = longer.some(
    (text) =>
      LIST_SEPARATOR.test(text) &&
      text.split(LIST_SEPARATOR).some((item) => keysOf(item).join(" ") === run.keys.join(" ")),
  );
  if (longer.length > 0 && !isInLists) {
    const shown = longer.slice(0, MOST_NAMED).map((text) => `“${text}”`);
    parse.assume(
      `${column.name} also has ${shown.join(", ")}${longer.length > MOST_NAMED ? " and more" : ""}, not taken for “${values[0]}”.`,
    );
  }
  const { start, end } = run;
  parse.add(
    { column, test: isInLists ? "contains" : "is", values: isInLists ? values.slice(0, 1) : values, start, end },
    EVIDENCE.whole,
  );
}

/** Names and values of several words. They come first, since "Total Fitness" asks for no total. */
export function findPhrases(parse: Parse): void {
  for (const run of parse.runs(2, LONGEST_RUN)) {
    if (run.keys.every((key) => LIGHT.has(key))) continue;
    const column = columnCalled(parse, run);
    if (column) addMention(parse, column, run, true);
    else
      addValue(
        parse,
        matchesIn(parse, ({ labels }) => labels.exactly(run.keys)),
        run,
      );
  }
}

/** Values of one word. "Grade A" has one, and "a grade" has none. */
export function findValues(parse: Parse): void {
  for (const run of parse.runs(1, 1)) {
    const word = run.first;
    // "These invoices" are a grid's rows, whatever one of its cells says.
    if (parse.dataset.sources[0]?.grid && parse.nameKeys.has(word.key) && parse.follows(word, /these|those|all|many/))
      continue;
    // In a ledger, these say what is to be measured.
    if (parse.dataset.ledger && /^(?:payments?|income)$/.test(word.text)) continue;
    const matches = matchesIn(parse, ({ labels }) => labels.exactly(run.keys));
    const isCapital = word.start > 0 && word.text !== "i" && /^\p{Lu}/u.test(parse.textOf(word));
    const isNoun = !LIGHT.has(word.key) && /^\p{L}{3}/u.test(word.text) && parse.follows(word, /in|on|for/);
    const before = parse.mentionAt(parse.words.findLast(({ end, text }) => end <= word.start && text !== "is"));
    const meant =
      !isWeak(word) || isCapital || isNoun ? matches : matches.filter(({ column }) => column === before?.column);
    addValue(parse, meant, run);
    if (meant.length === 0 && matches[0] && HARMLESS.has(word.key))
      parse.assume(`“${parse.textOf(word)}” was not taken for a value of ${matches[0].column.name}.`);
  }
}

/** In "how many managers", a Sales Manager is one. In "how many customers", Customer Care is none. */
function isKindOf(parse: Parse, { column, codes }: Match, run: Run): boolean {
  const next = parse.words.find(({ start }) => start >= run.end);
  const isHead = parse.follows(run, /how many|number of/) && !(next && parse.namesRows(next));
  return (
    !isHead ||
    parse.identifies(column) ||
    textsOf({ column, codes }).some((text) => keysOf(text).at(-1) === run.last.key)
  );
}

/** "Tesco" for "TESCO STORES 2231". Only words that nothing else accounts for are sought so. */
export function findPartsOfValues(parse: Parse, isAccountedFor: (word: QuestionWord) => boolean): void {
  const rowsWith = ({ column, codes }: Match): number => sum([...codes], (code) => column.labels.counts[code] ?? 0);
  for (const run of parse.runs(1, LONGEST_RUN)) {
    if (isWeak(run.first) || (isWeak(run.last) && !/\d/.test(run.last.text)) || run.words.every(isAccountedFor))
      continue;
    const [text, { start, end }] = [parse.textOf(run), run];
    const matches = matchesIn(parse, ({ labels }) => labels.holding(run.keys))
      .filter((match) => (!/^\d+$/.test(text) || match.column === parse.dataset.origin) && isKindOf(parse, match, run))
      .sort((a, b) => rowsWith(b) - rowsWith(a));
    const match = namedMatch(parse, matches, run) ?? matches[0];
    if (!match) continue;
    const unused = matches.filter((other) => hasRowsBeyond(other, match)).map(({ column }) => column.name);
    if (unused.length > 0) parse.assume(`“${text}” also stands in ${either(unused)}, which was not used.`);
    const isOne = match.codes.size === 1;
    parse.add(
      { column: match.column, test: isOne ? "is" : "contains", values: isOne ? textsOf(match) : [text], start, end },
      EVIDENCE.part,
    );
  }
}
