import type { Measure } from "../../../../src-shared/contract/tables.ts";
import { type Asked, aggregateOf, COUNT_OF_ROWS, type Shape, toMeasure } from "./asked.ts";
import { isMeasure } from "./columns.ts";
import { counted } from "./counting.ts";
import { isAdditive } from "./figure.ts";
import { askedBy, type Group, groupAt, toGrouping } from "./groups.ts";
import { AMOUNT_NOUN, type Extreme } from "./intent.ts";
import { isPlural, type Parse } from "./parse.ts";
import { dateColumnOf } from "./times.ts";

/** For "the biggest payments". */
const USUAL_TOP = 5;
const OF_PRICE = /\b(?:expensive|valuable|cheap|pric|dear)/i;
const OF_AGE = /^(?:old|young)est$/;

/** "The most" and "the fewest" speak of how much there is; "the most expensive" does not. */
function isOfAmount(parse: Parse, { word, by }: Extreme): boolean {
  return /^(?:most|fewest|least)$/.test(word) && !by && !OF_PRICE.test(parse.text);
}

/** What is ranked: the "office" of "which office", the "customers" of "top 5 customers", or whoever "who" means. */
function rankedThing({ parse }: Asked, extreme: Extreme): Group | undefined {
  const opener = parse.words.find(({ text }) => /^(?:which|what|who|where)$/.test(text));
  const asked = opener && /^wh(?:ich|at)$/.test(opener.text) ? parse.wordAfter(opener.end, true) : undefined;
  const named = asked && asked.start < extreme.start ? groupAt(parse, asked) : undefined;
  if (isOfAmount(parse, extreme)) return named ?? (opener && askedBy(parse, opener));
  return named ?? groupAt(parse, parse.wordAfter(extreme.end, true));
}

function byDate({ parse, groups }: Asked, { descending, limit = 1, word }: Extreme): Shape | undefined {
  const column = groups.length === 0 ? dateColumnOf(parse) : undefined;
  const days = column?.cells.filter((day) => day !== null) ?? [];
  if (/^(?:first|last)$/.test(word) && !parse.dataset.origin && days.some((day, at) => day < (days[at - 1] ?? 0)))
    parse.assume(`“${word}” was taken to go by ${column?.name}, and not by the order of the rows.`);
  // The oldest has the earliest date.
  return column && { groupBy: [], sort: { column: column.name, descending: descending !== OF_AGE.test(word) }, limit };
}

/** What groups are ranked by. Amounts are added up; of prices and salaries, the extreme is taken. */
function measureOfGroups(asked: Asked, extreme: Extreme): Measure | undefined {
  const { parse, intent, figures } = asked;
  const [next, aggregate] = [parse.wordAfter(extreme.end, true), aggregateOf(intent)];
  const counts =
    intent.count ??
    (isOfAmount(parse, extreme) && isPlural(next) && !AMOUNT_NOUN.test(next?.text ?? "") ? extreme : undefined);
  if (extreme.by === "count") return COUNT_OF_ROWS;
  if (counts && (!aggregate || aggregate === "sum")) return counted(asked, counts.end);
  if (asked.earlier?.groupBy.length && !aggregate && !figures.isStated) return asked.earlier.measure;
  const figure = figures.choose(aggregate ?? (OF_PRICE.test(parse.text) ? "max" : "sum"), extreme.end);
  const adds = figure && (figure.times || isAdditive(figure.column)) && !OF_PRICE.test(parse.text);
  return toMeasure(aggregate ?? (adds ? "sum" : extreme.descending ? "max" : "min"), figure);
}

/** "The largest payment", "the top 5 earners", "which office has the most staff". */
export function ranking(asked: Asked, extreme: Extreme): Shape | undefined {
  const { parse, intent, groups, figures } = asked;
  const { descending, word, end } = extreme;
  if (extreme.by === "date" || (OF_AGE.test(word) && figures.concepts.length === 0)) return byDate(asked, extreme);
  // The best time, or the best position, is the lowest.
  if (/^(?:best|worst)$/.test(word) && parse.text[end] !== "-")
    parse.assume(`“${word}” was taken to mean the ${descending ? "highest" : "lowest"} figure.`);
  const next = parse.wordAfter(end, true);
  const nextColumn = parse.mentionAt(next)?.column;
  const thing = rankedThing(asked, extreme);
  const isNamedFirst = thing !== undefined && thing.end < end;
  const isSeveral =
    isPlural(next) &&
    !isMeasure(nextColumn) &&
    !AMOUNT_NOUN.test(next?.text ?? "") &&
    !isOfAmount(parse, extreme) &&
    !isNamedFirst;
  const limit = extreme.limit ?? (isSeveral ? USUAL_TOP : 1);
  // "Which shop had the largest payment?" is about one row.
  const isOfOneRow =
    next && (next.text === "single" || (isNamedFirst && !isPlural(next) && !nextColumn && parse.namesRows(next)));
  const ranked = { sort: { descending }, limit };
  const { earlier } = asked;
  if (earlier?.groupBy.length && !thing && !figures.isStated && !(next && parse.namesRows(next)))
    return { measure: earlier.measure, groupBy: earlier.groupBy, ...ranked };
  if (thing && !isOfOneRow && (thing.by || !parse.identifies(thing.column))) {
    const measure = groups.length === 0 ? measureOfGroups(asked, extreme) : undefined;
    return measure && { measure, groupBy: [toGrouping(thing)], ...ranked };
  }
  const needsGroups =
    extreme.by === "count" ||
    intent.mean ||
    intent.median ||
    (isOfAmount(parse, extreme) && isPlural(next) && !figures.isStated);
  const ofTotals = groups.some(({ isRate, by }) => isRate && by);
  const of = descending ? "max" : "min";
  const measure = needsGroups || ofTotals ? undefined : toMeasure(of, figures.choose(of, end));
  if (!measure || limit === 1) return measure && { measure, groupBy: groups.map(toGrouping) };
  return measure.times || groups.length > 0
    ? undefined
    : { groupBy: [], sort: { column: measure.column, descending }, limit };
}
