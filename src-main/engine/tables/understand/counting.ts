import type { Measure } from "../../../../src-shared/contract/tables.ts";
import { type Asked, COUNT_OF_ROWS, toMeasure } from "./asked.ts";
import { isMeasure, yesValuesOf } from "./columns.ts";
import { quantityOf } from "./figure.ts";
import { groupAt } from "./groups.ts";
import { type Parse, plainName, type QuestionWord, type Rival } from "./parse.ts";
import { HEADCOUNT, PEOPLE, PRODUCT } from "./vocabulary.ts";

const ENDS_SUBJECT = /^(?:are|is|were|was|have|has|had|do|does|did|in|on|at|for|from|with|to|by|per)(?:n't)?$/;
const IN_UNITS = /\b(?:sell|sold|stock|left|hand|buy|bought|ordered|shipped)\b/i;
const BY_ROWS: Rival = { change: (query) => ({ ...query, measure: COUNT_OF_ROWS }) };

/** The noun that is counted: "hours" in "how many non-billable hours". Nothing, where values alone are. */
function headOf(parse: Parse, offset: number): QuestionWord | undefined {
  const after = parse.words.filter(({ start }) => start >= offset);
  const end = after.findIndex(({ text, role }) => role === undefined && ENDS_SUBJECT.test(text));
  return after.slice(0, end < 0 ? undefined : end).find((word) => {
    const column = parse.mentionAt(word)?.column;
    if (column) return !yesValuesOf(column) && (isMeasure(column) || !parse.hasClauseOn(column));
    return word.role === "size"
      ? parse.namesRows(word)
      : !word.role && !/^(?:of|the|my|our|these|those|non|not)$/.test(word.text);
  });
}

/** "How many widgets did we sell?" adds up their quantities. */
function unitsOf({ parse, intent }: Asked, offset: number, head: QuestionWord | undefined): Measure | undefined {
  const quantity = quantityOf(parse);
  const first = parse.wordAfter(offset);
  const isProduct = parse.clauses.some(
    ({ column, start }) => start === first?.start && (PRODUCT.test(plainName(column)) || parse.identifies(column)),
  );
  const isUnits = /^(?:units|pieces|copies)$/.test(head?.text ?? "");
  const isItems = head?.text === "items" && IN_UNITS.test(parse.text) && !/out of stock/i.test(parse.text);
  const isOfProduct = isProduct && !(head && parse.namesRows(head));
  if (!quantity || intent.distinct || !(isUnits || isItems || isOfProduct)) return undefined;
  for (const mention of parse.mentions) mention.used ||= mention.column === quantity;
  return { of: "sum", column: quantity.name };
}

/** "How many" counts rows, different values, or what a column has counted already. */
export function counted(asked: Asked, offset: number): Measure | undefined {
  const { parse, intent, figures } = asked;
  const head = headOf(parse, offset);
  const mention = parse.mentionAt(head);
  if (mention && isMeasure(mention.column) && !mention.used && !intent.distinct) {
    // Numbers that only rise may well number the rows: game 3, game 4, game 7.
    const { cells } = mention.column;
    if (cells.every((cell, row) => Number.isInteger(cell) && (row === 0 || Number(cell) > Number(cells[row - 1]))))
      parse.rivals.push(BY_ROWS);
    return toMeasure("sum", figures.choose("sum", mention.start));
  }
  const units = unitsOf(asked, offset, head);
  if (units) return units;
  const group = !mention || mention.whole || intent.distinct ? groupAt(parse, head, { orRating: true }) : undefined;
  if (group?.by && group.by !== "day")
    parse.ask(`I can count rows or days, but not ${group.by}s. Would a breakdown by ${group.by} do?`);
  // Two guests may share a name, and are two all the same.
  const namesRows =
    group &&
    !group.by &&
    !intent.distinct &&
    !mention?.column.name.match(/\b(?:id|no|number)\b|ID$/i) &&
    parse.identifies(group.column);
  if (group && !namesRows && group.column.distinct < parse.dataset.rows.length) {
    // Where few values repeat, the word may stand for the rows.
    if (!intent.distinct && group.column.distinct * 2 > parse.dataset.rows.length) parse.rivals.push(BY_ROWS);
    return { of: "distinct", column: group.column.name };
  }
  if (intent.distinct && !group) parse.ask("Which column's different values should be counted?");
  const heads = parse.columnsOf("number").find((column) => HEADCOUNT.test(plainName(column)));
  if (heads && head && (PEOPLE.words.has(head.key) || head.key === "guest"))
    parse.assume(`Each row counts once, whatever its ${heads.name}.`);
  return COUNT_OF_ROWS;
}
