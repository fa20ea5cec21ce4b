import type { Condition } from "../../../../src-shared/contract/tables.ts";
import type { Test } from "../../../../src-shared/query-terms.ts";
import { keysOf } from "../dataset/labels.ts";
import type { Column } from "../dataset/types.ts";
import { isMeasure, yesValuesOf } from "./columns.ts";
import { quantityOf } from "./figure.ts";
import {
  type Clause,
  isFiller,
  type Mention,
  type Parse,
  plainName,
  type QuestionWord,
  type Span,
  spanOf,
} from "./parse.ts";
import { DENIAL, HARMLESS, STATUS, VOID } from "./vocabulary.ts";

const OPPOSITES: Partial<Record<Test, Test>> = {
  is: "is-not",
  contains: "lacks",
  above: "at-most",
  "at-least": "below",
  below: "at-least",
  "at-most": "above",
  filled: "empty",
};

function isDenied(parse: Parse, { start }: Span): boolean {
  return parse.find(DENIAL).some((match) => nothingBetween(parse, spanOf(match).end, start));
}

function nothingBetween(parse: Parse, start: number, end: number): boolean {
  const isSilent = (word: QuestionWord): boolean =>
    (word.role !== undefined && word.role !== "value") ||
    (!word.role && (isFiller(word) || parse.namesRows(word) || word.text === "yet"));
  return start <= end && parse.wordsIn({ start, end }).every(isSilent);
}

/** What it says of a row that it "is vegan", "has an email" or "was shipped". Unless the words say "has", that is a guess. */
function clauseFor(parse: Parse, mention: Mention, isShown: boolean): (Clause & { isGuess?: boolean }) | undefined {
  const { column, start, end } = mention;
  const yes = yesValuesOf(column);
  if (yes) return { column, test: "is", values: yes, start, end };
  const isHad =
    /\b(?:with|has|have|had|having)(?: an?| any)? $/i.test(parse.text.slice(0, start)) || isDenied(parse, mention);
  const isFlag =
    column.format.type === "number" && column.distinct <= 2 && column.cells.every((cell) => !cell || cell === 1);
  const isAmount = isMeasure(column) && column.blanks === 0 && !column.format.clock && (isHad || !isShown);
  const isGuess = !isHad && !isFlag;
  if (isFlag || isAmount) return { column, test: "above", values: ["0"], start, end, isGuess };
  return isHad || (isMeasure(column) && !isShown) || (column.format.type === "date" && column.blanks > 0)
    ? { column, test: "filled", values: [], start, end, isGuess }
    : undefined;
}

/** In "the total due", the word may as well describe what is added up. */
function doubtClause(parse: Parse, clause: Clause, measured: Column | undefined): void {
  const { name } = clause.column;
  parse.assume(`“${parse.textOf(clause)}” was taken to mean the rows that have a value in ${name}.`);
  const without = (where: Condition[]): Condition[] => where.filter(({ column }) => column !== name);
  if (measured) parse.rivals.push({ change: (query) => ({ ...query, where: without(query.where) }), asks: true });
}

/** Columns that are named for no other purpose set a condition, or are not understood. `isShown` ones are asked for. */
export function findLoneColumns(parse: Parse, isShown: (mention: Mention) => boolean, measured?: Column): void {
  for (const word of parse.words.filter(({ role, text }) => !role && text.startsWith("un"))) {
    const [key] = keysOf(word.text.slice(2));
    const column = parse.dataset.columns.find(
      (each) => keysOf(plainName(each))[0] === key && (yesValuesOf(each) || each.blanks > 0),
    );
    const yes = column && yesValuesOf(column);
    if (column)
      parse.add({ column, test: yes ? "is-not" : "empty", values: yes ?? [], start: word.start, end: word.end }, 2);
  }
  for (const mention of parse.mentions) {
    const { column } = mention;
    if (
      mention.used ||
      [...parse.clauses, ...parse.mentions.filter(({ used }) => used)].some((each) => each.column === column)
    )
      continue;
    const clause = clauseFor(parse, mention, isShown(mention));
    const words = parse.wordsIn(mention);
    const isIdle =
      isShown(mention) ||
      column.format.type === "date" ||
      words.every((word) => parse.namesRows(word) || HARMLESS.has(word.key)) ||
      (column.format.type === "text" && parse.identifies(column));
    if (clause?.isGuess) doubtClause(parse, clause, measured);
    if (clause) parse.add(clause, 1);
    else if (!isIdle) for (const word of words) word.role = undefined;
  }
}

/** "Out of stock" and "in stock" speak of a quantity. */
export function findStock(parse: Parse, isAddedUp: boolean): void {
  const column = quantityOf(parse);
  const [match] = parse.find(/\b(?:(out of stock|sold out)|in stock)\b/, "column", "size", "other");
  if (!column || !match || (isAddedUp && !match[1])) return;
  parse.add({ column, test: match[1] ? "at-most" : "above", values: ["0"], ...spanOf(match) }, 2);
}

/** Says so, where rows that were cancelled count like any other. */
export function noteVoidRows(parse: Parse, used: readonly string[]): void {
  for (const column of parse.columnsOf("text")) {
    const states =
      STATUS.test(plainName(column)) && !used.includes(column.name)
        ? column.labels.texts.filter((text) => VOID.test(text))
        : [];
    if (states.length > 0) parse.assume(`Rows count whatever their ${column.name}, ${states.join(" and ")} included.`);
  }
}

/** Whether rows differ in a state that a word like "shipped" could mean. */
export function hasStates({ dataset: { columns } }: Parse): boolean {
  return columns.some(
    (column) =>
      STATUS.test(plainName(column)) || yesValuesOf(column) || (column.format.type === "date" && column.blanks > 0),
  );
}

/** "Not in Leeds or Graz" denies both. */
export function applyDenials(parse: Parse): void {
  const clauses = parse.clauses.filter(({ start }) => start >= 0).sort((a, b) => a.start - b.start);
  for (const match of parse.find(DENIAL)) {
    const at = clauses.findIndex(({ start }) => nothingBetween(parse, spanOf(match).end, start));
    const first = clauses[at];
    // The opposite of a range is two ranges, which no list of conditions can say.
    if (!first || !OPPOSITES[first.test] || (first.test === "at-least" && clauses[at + 1]?.column === first.column))
      continue;
    parse.claim(spanOf(match));
    parse.take(/\byet\b/);
    const { test } = first;
    for (const [index, clause] of clauses.slice(at).entries()) {
      const gap = parse.text.slice(clauses[at + index - 1]?.end, clause.start);
      if (
        index > 0 &&
        (clause.column !== first.column || clause.test !== test || !/^,? ?(?:and|n?or)? ?(?:\w\w )?$/i.test(gap))
      )
        break;
      clause.test = OPPOSITES[test] as Test;
    }
  }
  for (const [at, clause] of clauses.entries()) {
    const before = clauses[at - 1];
    const isAlternative =
      before &&
      /\bor\b(?! (?:more|less|above|below|over|under|fewer|higher|lower))/i.test(
        parse.text.slice(before.end, clause.start),
      );
    const isRange =
      clause.test !== "is" && clause.test !== "contains" && clause.test !== "is-not" && clause.test !== "lacks";
    if (isAlternative && (before.column !== clause.column || isRange))
      parse.ask("I can't join these conditions with “or”. Which of them should come first?");
  }
}

/** Values of one column are alternatives: "in Leeds and Graz". */
export function toConditions(clauses: readonly Clause[]): Condition[] {
  const conditions: Condition[] = [];
  const familyOf = ({ test, values }: Pick<Condition, "test" | "values">): string | undefined =>
    test === "is" || test === "contains"
      ? `any ${/day|end/i.test(values[0] ?? "")}`
      : test === "is-not"
        ? test
        : undefined;
  const inOrder = clauses.toSorted((a, b) => Number(a.start < 0) - Number(b.start < 0) || a.start - b.start);
  for (const [at, clause] of inOrder.entries()) {
    const { column, test, values } = clause;
    const own = (each: Pick<Condition, "test" | "values">): string | undefined =>
      familyOf(column.format.type === "date" ? each : { test: each.test, values: [] });
    const family = own(clause);
    // "Red" and "shirt", side by side, are two things that one cell must hold.
    const previous = inOrder[at - 1];
    const isNarrower =
      previous?.column === column && clause.start - previous.end === 1 && column.format.type === "text";
    const same =
      family && !isNarrower
        ? conditions.find((each) => each.column === column.name && own(each) === family)
        : undefined;
    if (!same) conditions.push({ column: column.name, test, values: [...values] });
    else
      Object.assign(same, { values: [...new Set([...same.values, ...values])], ...(test === "contains" && { test }) });
  }
  return conditions;
}
