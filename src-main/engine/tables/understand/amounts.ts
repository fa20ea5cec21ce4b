import type { Test } from "../../../../src-shared/query-terms.ts";
import { englishNumberPattern } from "../../text/facts/number-words.ts";
import { readNumber } from "../../text/facts/numbers.ts";
import { keysOf } from "../dataset/labels.ts";
import type { Column } from "../dataset/types.ts";
import type { Asked } from "./asked.ts";
import { quantityOf } from "./figure.ts";
import { type Parse, plainName, type Span, spanOf } from "./parse.ts";
import { PER_UNIT } from "./vocabulary.ts";

/** Where a number may stand. `readNumber` says what it is. */
const NUMBER = String.raw`([-−]?\p{Sc}?\d(?:(?:[\d.,:'’]|(?<=\b\d{1,3})\s(?=\d{3}\b))*\d)?(?:k|m|bn| thousand| [mb]illion)?\b(?: ?(?:%|\p{Sc}(?!\d)))?|${englishNumberPattern()}\b)`;
const COMPARISONS: [before: string, after: string, Test][] = [
  ["(?:at least|no (?:less|fewer) than|>=|≥) ?", "", "at-least"],
  ["(?:at most|no more than|up to|<=|≤) ?", "", "at-most"],
  [
    "(?:over|above|exceed(?:s|ed|ing)?|(?:more|greater|higher|larger|bigger|longer|older|heavier) than|>) ?",
    "",
    "above",
  ],
  ["(?:under|below|(?:less|fewer|lower|smaller|shorter|cheaper|younger|lighter) than|<) ?", "", "below"],
  ["", "(?:\\+|(?= ?\\p{L}* (?:or|and) (?:more|above|over|higher|older)\\b))", "at-least"],
  ["", "(?= ?\\p{L}* (?:or|and) (?:less|fewer|below|under|lower|younger)\\b)", "at-most"],
  ["(?:exactly|equals?(?: to)?|=) ?", "", "is"],
];

/** "Over 90,000", before it is known of what. */
export interface Comparison extends Span {
  test: Test;
  written: string;
  /** Where it is named beside the number. */
  column?: Column;
}

export function findComparisons(parse: Parse): Comparison[] {
  const found: Comparison[] = [];
  const add = (match: RegExpExecArray, test: Test, written = ""): void => {
    parse.claim(spanOf(match), "value");
    found.push({ ...spanOf(match), test, written });
  };
  for (const match of parse.find(new RegExp(`\\b(?:between|from) ${NUMBER} (?:and|to) ${NUMBER}`, "u"))) {
    add(match, "at-least", match[1]);
    add(match, "at-most", match[2]);
  }
  for (const [before, after, test] of COMPARISONS)
    for (const match of parse.find(new RegExp(`(?<![\\p{L}\\d])${before}${NUMBER}${after}`, "u")))
      add(match, test, match[1]);
  if (found.length > 0)
    parse.take(
      /\b(?:or|and) (?:more|above|over|higher|older|less|fewer|below|under|lower|younger)\b(?! than| ?\p{Sc}?\d)/u,
    );
  return found;
}

/** A number beside a column's name: "table 5", "a rating of 4". */
export function findEqualities(parse: Parse): Comparison[] {
  return parse.find(new RegExp(`(?<![\\p{L}\\d])${NUMBER}`, "u")).flatMap((match) => {
    const span = spanOf(match);
    // In "the salary in 2025", the year is no salary.
    const isApart = parse.follows(span, /in|for|from|during/) && /^\d{4}$/.test(match[0]);
    const isPronoun = match[0].toLowerCase() === "one" && !parse.mentions.some(({ start }) => start === span.end + 1);
    if (isPronoun || isApart || !columnBeside(parse, span)) return [];
    parse.claim(span, "value");
    return { ...span, test: "is" as const, written: match[0] };
  });
}

/** The column of numbers that is named, or whose unit is, beside a comparison. */
export function columnBeside(parse: Parse, span: Span): Column | undefined {
  const next = parse.words.find(({ start }) => start >= span.end);
  const mention = [parse.mentionAt(next), ...parse.mentionsBeside(span)].find(
    (each) => each?.column.format.type === "number",
  );
  if (mention) mention.used = true;
  const inUnit = parse
    .columnsOf("number")
    .filter(({ format }) => next && keysOf(format.suffix ?? "").includes(next.key));
  if (next && inUnit.length > 0) parse.claim(next);
  return mention?.column ?? (inUnit.length === 1 ? inUnit[0] : undefined);
}

function numberIn({ written }: Comparison, column?: Column): number | undefined {
  // The question is in English, so a comma before three digits marks thousands whatever the table does.
  return readNumber(written, written.includes(",") ? "." : column?.mark);
}

/** `usual` is the column that it is about, unless its own words say otherwise. Returns the one that was taken. */
export function addComparison(
  { parse, figures }: Asked,
  comparison: Comparison,
  usual: () => Column | undefined,
): Column | undefined {
  const { start, end, test, written } = comparison;
  const before = parse.wordBefore(start);
  const words = parse.textOf({ start: before?.key === "age" ? before.start : start, end });
  const column = comparison.column ?? figures.compared(words, Math.abs(numberIn(comparison) ?? 0), usual());
  const number = numberIn(comparison, column);
  if (!column || number === undefined) {
    parse.ask(`Which column is “${words}” about, and what is the number?`);
    return undefined;
  }
  const quantity = !comparison.column && PER_UNIT.test(plainName(column)) && quantityOf(parse);
  if (quantity) parse.assume(`“${words}” is held against ${column.name} alone, and not times ${quantity.name}.`);
  const plain = number.toLocaleString("en", { maximumFractionDigits: 10, useGrouping: Math.abs(number) >= 10_000 });
  parse.add({ column, test, values: [written.includes(":") ? written : plain], start, end }, 1);
  return column;
}
