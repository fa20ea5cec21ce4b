import type { Grouping } from "../../../../src-shared/contract/tables.ts";
import { distinctBy } from "../../support/lists.ts";
import { keysOf } from "../dataset/labels.ts";
import type { Column } from "../dataset/types.ts";
import { isMeasure } from "./columns.ts";
import { type Intent, UNIT_WORDS, unitOf } from "./intent.ts";
import { either, type Parse, plainName, type QuestionWord, spanOf } from "./parse.ts";
import { dateColumnOf } from "./times.ts";
import { ASKED_BY } from "./vocabulary.ts";

/** Ratings can be grouped by, and amounts can't. */
const FEW_VALUES = 12;
const MOST_GROUPS = 2;

export interface Group {
  column: Column;
  by?: Grouping["by"];
  /** Said as a rate: "per month", "monthly". */
  isRate?: boolean;
  /** Where its words end. */
  end: number;
}

export function toGrouping({ column, by }: Group): Grouping {
  return { column: column.name, ...(by && { by }) };
}

/** The column that "who", "where" or "clients" asks for, where the table has another name for it. */
export function askedBy(parse: Parse, word: QuestionWord): Group | undefined {
  const names = ASKED_BY.find(([words]) => words.has(word.key))?.[1];
  const fitting = parse
    .columnsOf("text")
    .filter((column) => names?.test(plainName(column)) && !parse.hasClauseOn(column));
  const column = fitting.find((each) => parse.identifies(each)) ?? fitting[0];
  if (!column) return undefined;
  if (fitting.length > 1 && !parse.identifies(column))
    parse.ask(`Do you mean ${either(fitting.map(({ name }) => name))}?`);
  parse.claim(word, "column");
  return { column, end: word.end };
}

/** The column, or the part of a date, that a word names. One that measures something must have few values. */
export function groupAt(parse: Parse, word: QuestionWord | undefined, { orRating = false } = {}): Group | undefined {
  if (!word) return undefined;
  const mention = parse.mentionAt(word);
  const unit = UNIT_WORDS.exec(parse.text.slice(word.start))?.[0];
  const dates = unit && (!word.role || mention?.column.format.type === "date") ? dateColumnOf(parse) : undefined;
  if (unit && dates) {
    const end = word.start + unit.length;
    parse.claim({ start: word.start, end }, "column");
    return { column: dates, by: unitOf(unit), end };
  }
  if (!mention) return (word.role && word.role !== "size") || /^wh/.test(word.text) ? undefined : askedBy(parse, word);
  const { column, end } = mention;
  const isRating = orRating && column.distinct <= Math.min(FEW_VALUES, parse.dataset.rows.length / 2);
  if (isMeasure(column) && !isRating) return undefined;
  mention.used = true;
  return { column, end };
}

/** "Month and category". */
function listedGroups(parse: Parse, offset: number, orRating: boolean): Group[] {
  const group = groupAt(parse, parse.wordAfter(offset), { orRating });
  const joint = group && /^(?:,? and|,) /i.exec(parse.text.slice(group.end))?.[0];
  return group ? [group, ...(joint ? listedGroups(parse, group.end + joint.length, orRating) : [])] : [];
}

/** "Order date" and "Order status" tell of an order, so each row is one, and "per order" asks for no breakdown. */
function claimRowWord(parse: Parse, offset: number): boolean {
  const word = parse.wordAfter(offset);
  const mention = parse.mentionAt(word);
  if (!word || !mention || mention.whole || keysOf(plainName(mention.column)).at(-1) === word.key) return false;
  if (mention.column.format.type !== "date" && !parse.namesRows(word)) return false;
  parse.mentions.splice(parse.mentions.indexOf(mention), 1);
  return true;
}

/** "By month", "per person", "monthly". */
export function findGroups(parse: Parse, { sort, extreme }: Intent): Group[] {
  const groups = parse.find(/\b(?:by|per|each|every|across|a(?= (?:day|week|month|year)\b))\b/).flatMap((match) => {
    const [word, { end }] = [match[0].toLowerCase(), spanOf(match)];
    if (word === "by" && sort && sort.end < end) return [];
    const isRate = word === "per" || word === "a";
    if ((isRate || word === "each") && claimRowWord(parse, end)) return [];
    return listedGroups(parse, end, !isRate && !extreme).map((group) => ({ ...group, isRate }));
  });
  for (const match of parse.find(
    /\b(?:daily|(?:week|month|quarter|year)ly|annual(?:ly)?)\b(?! (?:salary|wage|pay|rent|fee)\b)/,
  )) {
    const column = dateColumnOf(parse);
    if (!column) continue;
    parse.claim(spanOf(match));
    groups.push({ column, by: unitOf(match[0]), isRate: true, end: spanOf(match).end });
  }
  // "Per order" means per row, where each row is one.
  const telling = groups.filter(
    ({ column, by, isRate }) => by || !isRate || column.distinct < parse.dataset.rows.length,
  );
  const distinct = distinctBy(telling, ({ column, by }) => `${column.at} ${by}`);
  if (distinct.length > MOST_GROUPS) parse.ask("I can group by two things at most. Which two?");
  return distinct.slice(0, MOST_GROUPS);
}
