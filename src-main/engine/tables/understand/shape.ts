import type { Measure } from "../../../../src-shared/contract/tables.ts";
import type { Column } from "../dataset/types.ts";
import { type Asked, aggregateOf, COUNT_OF_ROWS, type Shape, toMeasure } from "./asked.ts";
import { isMeasure, yesValuesOf } from "./columns.ts";
import { counted } from "./counting.ts";
import { isAdditive, quantityOf } from "./figure.ts";
import { toGrouping } from "./groups.ts";
import { AMOUNT_NOUN } from "./intent.ts";
import { isPlural, type Parse, plainName } from "./parse.ts";
import { ranking } from "./ranking.ts";

const NAME_OF_NUMBERS = / (?:id|no|nr|number|ref)$|#$/;

/** Whether the noun after an offset is the rows themselves: "guests", but not "sales" or "hours". */
function isOfRows(parse: Parse, offset: number): boolean {
  const word = parse.wordAfter(offset, true);
  if (!word || !isPlural(word) || isMeasure(parse.mentionAt(word)?.column)) return false;
  return parse.namesRows(word) && !AMOUNT_NOUN.test(word.text);
}

function sorted({ parse }: Asked, after: number): Shape | undefined {
  const by = parse.mentions.find(({ start }) => start > after);
  if (!by) return undefined;
  by.used = true;
  const said = parse.take(/\b(?:a|de)sc(?:ending)?\b/)?.[0];
  return { groupBy: [], sort: { column: by.column.name, descending: said ? /^d/i.test(said) : isMeasure(by.column) } };
}

/** "Which guests" lists rows. "Which departments" lists each once. */
function listing({ parse }: Asked, after: number): Shape {
  const head = parse.mentionAt(parse.wordAfter(after, true));
  const column = head?.whole ? head.column : undefined;
  const repeats = column?.format.type === "text" && column.distinct * 2 <= parse.dataset.rows.length;
  if (!head || !repeats || yesValuesOf(column) || parse.hasClauseOn(column)) return { groupBy: [] };
  head.used = true;
  return { measure: COUNT_OF_ROWS, groupBy: [{ column: column.name }] };
}

/** For a breakdown or a comparison that names no operation. */
function impliedMeasure({ parse, intent, figures }: Asked): Measure | undefined {
  const comparison = intent.share ?? intent.difference;
  if (isOfRows(parse, comparison?.end ?? 0)) return COUNT_OF_ROWS;
  if (!figures.isStated && !figures.last) {
    // "What share went on travel?" names neither rows nor an amount.
    const column = comparison && figures.usual();
    if (!column || !isAdditive(column) || quantityOf(parse) === column) return COUNT_OF_ROWS;
    parse.rivals.push({ change: (query) => ({ ...query, measure: COUNT_OF_ROWS, unsigned: undefined }) });
  }
  const figure = figures.choose("sum");
  const isMean = figure && !figure.times && !isAdditive(figure.column) && !intent.share;
  if (isMean) parse.assume(`The mean of ${figure.column.name} was taken, and not its sum.`);
  return toMeasure(isMean ? "mean" : "sum", figure);
}

function measureOf(asked: Asked): Measure | undefined {
  const { parse, intent, figures } = asked;
  const aggregate = aggregateOf(intent);
  if (intent.count) {
    const measure = counted(asked, intent.count.end);
    // "The average number of seats" is a mean, and a mean of one count is nothing.
    return !aggregate || aggregate === "sum"
      ? measure
      : measure?.of === "sum"
        ? { ...measure, of: aggregate }
        : undefined;
  }
  const end = (intent.median ?? intent.mean ?? intent.sum ?? intent.howMuch)?.end ?? 0;
  // "Total guests" and "total orders" are counted. "Total payments" speaks of money, and so does "the total of these orders".
  const hasMeasure = parse.columnsOf("number").some(isMeasure);
  const isOfThese = hasMeasure && /^(?: ?(?:of|for))? (?:these|those|the|my|our|all)\b/i.test(parse.text.slice(end));
  if (
    aggregate === "sum" &&
    !intent.howMuch &&
    !figures.isStated &&
    !figures.last &&
    !isOfThese &&
    isOfRows(parse, end)
  ) {
    if (hasMeasure) parse.assume("Rows were counted, and no column was added up.");
    return counted(asked, end);
  }
  if (aggregate || intent.howMuch) return toMeasure(aggregate ?? "sum", figures.choose(aggregate ?? "sum", end));
  return impliedMeasure(asked);
}

/** "Order ID": rows that share one are parts of one thing. */
function isNumbering(column: Column): boolean {
  return NAME_OF_NUMBERS.test(plainName(column));
}

/** "On average per month" is the mean of the months' totals, and not each month's mean. */
function meanOfTotals(asked: Asked): Shape | undefined {
  const { intent, groups, figures } = asked;
  const [group, another] = groups;
  if (!intent.mean || !group || another || !(intent.count || (group.isRate && (group.by || isNumbering(group.column)))))
    return undefined;
  const groupBy = [toGrouping(group)];
  if (intent.count) {
    const measure = counted(asked, intent.count.end);
    return measure?.of === "sum" && !group.by
      ? { measure: { ...measure, of: "mean" }, groupBy }
      : { measure, groupBy, meanOfGroups: true };
  }
  const figure = figures.choose("sum", intent.mean.end);
  const adds = figure && (figure.times || isAdditive(figure.column));
  return figure && { measure: toMeasure(adds ? "sum" : "mean", figure), groupBy, ...(adds && { meanOfGroups: true }) };
}

/** Nothing, where the question asks for something that no query gives. */
export function shapeOf(asked: Asked): Shape | undefined {
  const { parse, intent, groups, figures } = asked;
  const { extreme, list, sort, distinct, ...operations } = intent;
  if (extreme) return ranking(asked, extreme);
  // "What has it cost?" opens like "what orders are open?", but its word for money is a verb.
  const hasVerb =
    parse.words[1]?.text === "has" &&
    parse.words.some((word) => word.role === "size" && !parse.follows(word, /an?|the|no/));
  const isTotal =
    figures.isStated && (hasVerb || AMOUNT_NOUN.test(parse.text.toLowerCase())) && (!list || /^what/i.test(parse.text));
  if (Object.keys(operations).length === 0 && groups.length === 0 && !isTotal)
    return sort ? sorted(asked, sort.end) : list && listing(asked, list.end);
  const ofTotals = meanOfTotals(asked);
  const measure = ofTotals?.measure ?? measureOf(asked);
  // "Mean revenue per customer" is each customer's mean, or the mean of their totals.
  const adds = parse.dataset.columns.some((column) => column.name === measure?.column && isAdditive(column));
  if (!ofTotals && measure?.of === "mean" && adds && groups.length === 1 && groups[0]?.isRate)
    parse.rivals.push({ change: (query) => ({ ...query, measure: { ...measure, of: "sum" }, meanOfGroups: true }) });
  return measure && (ofTotals ?? { measure, groupBy: groups.map(toGrouping) });
}
