import path from "node:path";
import type { TableQuery } from "../../../../src-shared/contract/tables.ts";
import { cutWhere, sum } from "../../support/lists.ts";
import type { Day } from "../../text/facts/days.ts";
import { keysOf } from "../dataset/labels.ts";
import type { Column, Dataset } from "../dataset/types.ts";
import type { OpenDataset } from "../query/results.ts";
import { addComparison, type Comparison, columnBeside, findComparisons, findEqualities } from "./amounts.ts";
import type { Asked, Shape } from "./asked.ts";
import { carriedShape, carriedSides, leadsOn, pointsBack, yearOf } from "./carry-on.ts";
import { findColumns, findPartsOfColumns, isMeasure } from "./columns.ts";
import { applyDenials, findLoneColumns, findStock, hasStates, noteVoidRows } from "./conditions.ts";
import { Figures } from "./figure.ts";
import {
  asksAPrice,
  askWhichVersion,
  countsDocuments,
  holdsRecords,
  isLookup,
  isNotOnStatements,
  RECORDS_IN_A_DOCUMENT,
} from "./fit.ts";
import { findGroups } from "./groups.ts";
import { AMOUNT_NOUN, findIntent } from "./intent.ts";
import { isFiller, Parse, type QuestionWord } from "./parse.ts";
import { doubtIdleWords, objectionTo, otherReadings, settleKinds, settleSigns } from "./readings.ts";
import { shapeOf } from "./shape.ts";
import { findTimes } from "./times.ts";
import { findPartsOfValues, findPhrases, findValues } from "./values.ts";
import { sidesOf } from "./versus.ts";
import { DENIAL, TURNS_OF_PHRASE } from "./vocabulary.ts";

/** What the rules make of a question, for one table. It is understood if it has neither unknown words nor a problem. */
export interface Understanding {
  /** As far as the words were understood. */
  query: TableQuery;
  unknown: string[];
  /** A question for the user. */
  problem?: string;
  assumptions: string[];
  /** How much speaks for this table. */
  score: number;
  carriesOn: boolean;
  /** Other queries that it may mean, and that give another result. */
  readings: TableQuery[];
  /** Set where every word is understood, and the problem lies in the rows or in a choice of readings. */
  isAmbiguous?: boolean;
}

export interface Inquiry {
  text: string;
  today: Day;
  /** The query of the last answer, if it was on this table. */
  last?: TableQuery;
}

interface Parts extends Asked {
  comparisons: Comparison[];
}

const CANNOT = "I can't turn this into one calculation. Which figure do you want, and of which rows?";
const EVIDENCE = { fileName: 4, wordOfName: 2, topic: 1 };

function columnNamed({ columns }: Dataset, name: string | undefined): Column | undefined {
  return columns.find((column) => column.name === name);
}

function measuredBy(dataset: Dataset, shape: Shape | undefined): Column | undefined {
  return [columnNamed(dataset, shape?.measure?.column ?? shape?.sort?.column)].find(isMeasure);
}

/** "Sales 2025" may be what the file is called, and what is asked for. So without its extension it must follow "in". */
function findFileName(parse: Parse): void {
  const [file = "", another] = new Set(parse.dataset.sources.map((source) => source.path));
  const { base, name } = path.parse(file);
  for (const keys of another ? [] : [keysOf(base), keysOf(name)]) {
    for (const run of parse.runs(Math.max(2, keys.length), keys.length)) {
      if (run.keys.join(" ") !== keys.join(" ")) continue;
      if (keys.length < keysOf(base).length && !parse.follows(run, /(?:in|of|from|does)(?: the| my| our)?/)) continue;
      parse.claim(run);
      parse.score += EVIDENCE.fileName;
    }
  }
}

/** "Orders" stands for the rows. In "how many were shipped?", "shipped" may single some out. */
function isAccountedFor(parse: Parse, word: QuestionWord): boolean {
  const isState =
    word === parse.words.at(-1) && /(?:ed|sold|sent)$/.test(word.text) && !isFiller(word) && hasStates(parse);
  return isFiller(word) || (parse.namesRows(word) && !isState);
}

/** The order matters: each rule sees only the words that those before it left. */
function takeApart(parse: Parse, today: Day, lastYear: string | undefined): Parts {
  findFileName(parse);
  findPhrases(parse);
  const addTimes = findTimes(parse, today, lastYear);
  const stated = findComparisons(parse);
  const intent = findIntent(parse);
  parse.take(TURNS_OF_PHRASE);
  findColumns(parse);
  findValues(parse);
  findPartsOfColumns(parse);
  addTimes();
  const groups = findGroups(parse, intent);
  const comparisons = [...stated, ...findEqualities(parse)].map((each) => ({
    ...each,
    column: columnBeside(parse, each),
  }));
  const figures = new Figures(parse);
  figures.claimWords();
  findPartsOfValues(parse, (word) => isAccountedFor(parse, word) || DENIAL.test(word.text));
  return { parse, intent, groups, figures, comparisons };
}

/** The conditions that depend on what is measured. */
function finishConditions(parts: Parts, shape: Shape | undefined): void {
  const { parse, intent, figures, comparisons } = parts;
  const measured = measuredBy(parse.dataset, shape);
  const compared = comparisons.map((each) => addComparison(parts, each, () => measured ?? figures.usual()));
  figures.keepToFlow(measured ?? compared.find(isMeasure), intent.extreme !== undefined || comparisons.length > 0);
  findStock(parse, measured !== undefined);
  const firstCondition = Math.min(...parse.clauses.flatMap(({ start }) => (start < 0 ? [] : start)));
  findLoneColumns(
    parse,
    ({ start }) => !shape?.measure && (start < firstCondition || intent.extreme !== undefined),
    measured,
  );
  applyDenials(parse);
  if (intent.difference) parse.take(/\bbetween\b/);
  const [group] = intent.list && shape?.measure?.of === "count" ? shape.groupBy : [];
  if (group && comparisons.length > 0)
    parse.assume(`Single rows are compared, and not the total of each ${group.column}.`);
}

/** Whether a question stands by itself, changes a part of the last one, or asks something new of the same rows. */
function relation(
  { parse, intent, groups, figures, comparisons }: Parts,
  hasLast: boolean,
): "fresh" | "fragment" | "leaning" | undefined {
  const { text, clauses, words } = parse;
  const hasOperation = Object.keys(intent).length > 0;
  const isWhole = figures.isStated && (groups.length > 0 || AMOUNT_NOUN.test(text.toLowerCase()));
  const namesRows = words.some((word) => word.role !== "other" && !isFiller(word) && parse.namesRows(word));
  const hasSubject = figures.isStated || clauses.length > 0 || comparisons.length > 0 || namesRows;
  const leans = hasLast && (leadsOn(text) || pointsBack(text));
  if (hasOperation) return leans || (hasLast && !hasSubject) ? "leaning" : "fresh";
  if (leans || (hasLast && !isWhole && (hasSubject || groups.length > 0)))
    return hasSubject || groups.length > 0 || leadsOn(text) ? "fragment" : undefined;
  return isWhole || groups.length > 0 ? "fresh" : undefined;
}

function unknownIn(parse: Parse): string[] {
  const left = parse.words.filter(
    (word) => (!word.role && !isAccountedFor(parse, word)) || isNotOnStatements(parse, word),
  );
  const runs = cutWhere(left, (word, previous) => word.start - previous.end > 1);
  return runs.map((run) => parse.textOf({ start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 }));
}

function scoreOf({ score, words, nameKeys, topicKeys }: Parse): number {
  const telling = words.filter((word) => word.role !== "value" && !isFiller(word));
  return (
    score +
    sum(telling, ({ key }) => (nameKeys.has(key) ? EVIDENCE.wordOfName : topicKeys.has(key) ? EVIDENCE.topic : 0))
  );
}

/** Whether a question that stands by itself is one for this table. */
function isForTable(parse: Parse, { query, unknown, problem, score }: Understanding): boolean {
  const { isSheet, rows } = parse.dataset;
  const isAllRows = !query.measure && query.where.length === 0 && !query.sort && problem === undefined;
  if (isAllRows && (score === 0 || !/^(?:\w+ ){0,2}(?:list|show|give)\b/i.test(parse.text))) return false;
  if (isLookup(parse, query, unknown.length > 0) || countsDocuments(parse, query)) return false;
  if (isSheet || rows.length >= RECORDS_IN_A_DOCUMENT) return isSheet || score > 0;
  return parse.score > 1 && unknown.length === 0 && problem === undefined;
}

function heldAgainstRows(understanding: Understanding, parse: Parse, open: OpenDataset): Understanding {
  const query = settleSigns(open, parse, settleKinds(open, parse, understanding.query));
  const objection = objectionTo(open, query);
  if (objection) return { ...understanding, problem: objection, isAmbiguous: true };
  doubtIdleWords(parse);
  const readings = otherReadings(open, parse, query);
  const { problem } = parse;
  return { ...understanding, query, readings, problem, isAmbiguous: problem !== undefined };
}

/** Matches a question to a table's columns, values and dates. Nothing, if it is no question for this table. */
export function understand({ text, today, last }: Inquiry, open: OpenDataset): Understanding | undefined {
  const { dataset } = open;
  if (!holdsRecords(dataset)) return undefined;
  const parse = new Parse(text, dataset);
  const isDate = (name: string): boolean => columnNamed(dataset, name)?.format.type === "date";
  const keepsYear = last && (leadsOn(text) || pointsBack(text) || parse.words.length <= 3);
  const parts = takeApart(parse, today, keepsYear ? yearOf(last, isDate) : undefined);
  const { figures, intent, groups } = parts;
  const kind = relation(parts, last !== undefined);
  if (!kind || (kind === "fresh" && asksAPrice(parts))) return undefined;
  const earlier = kind === "fresh" ? undefined : last;
  parts.earlier = earlier;
  figures.last = measuredBy(dataset, earlier);
  const shape = earlier && kind === "fragment" ? carriedShape(parts, earlier) : shapeOf(parts);
  if (figures.isForeign && !shape) return undefined;
  finishConditions(parts, shape);

  const own = sidesOf(parse, intent);
  const sides = earlier && own ? carriedSides(earlier, own, kind === "fragment" && groups.length === 0, isDate) : own;
  if (!shape || !sides || (sides.versus && (shape.groupBy.length > 0 || !shape.measure))) parse.ask(CANNOT);
  const tables = dataset.sources.map(({ path: file, table, grid, ledger }) => ({ path: file, table, grid, ledger }));
  const unsigned = figures.unsigned?.name ?? (figures.concepts.length === 0 ? earlier?.unsigned : undefined);
  // Through JSON, so that a stored query and a fresh one are equal.
  const query: TableQuery = JSON.parse(
    JSON.stringify({ tables, where: [], groupBy: [], ...shape, ...sides, unsigned }),
  );
  if (!earlier) askWhichVersion(parse, query);
  if (query.measure)
    noteVoidRows(
      parse,
      [...query.where, ...query.groupBy].map(({ column }) => column),
    );
  const { problem, assumptions } = parse;
  const understanding = {
    query,
    unknown: unknownIn(parse),
    problem,
    assumptions,
    score: scoreOf(parse),
    carriesOn: earlier !== undefined,
    readings: [],
  };
  if (!earlier && !isForTable(parse, understanding)) return undefined;
  return problem || understanding.unknown.length > 0 ? understanding : heldAgainstRows(understanding, parse, open);
}
