// Whether a question that could be computed should be.
import type { TableQuery } from "../../../../src-shared/contract/tables.ts";
import { sum } from "../../support/lists.ts";
import { keysOf } from "../dataset/labels.ts";
import type { Column, Dataset } from "../dataset/types.ts";
import type { Asked } from "./asked.ts";
import { isMeasure } from "./columns.ts";
import { type Clause, either, isPlural, type Parse, type QuestionWord } from "./parse.ts";
import { PAPERWORK } from "./vocabulary.ts";

const ASKS_A_PRICE =
  /\bhow (?:much|long|far) (?:is|are|will|should|would|can|must|do|does)\b(?!.*\b(?:spend|earn|owe|worth)\b)/i;
const DOCUMENTS = new Set(keysOf(PAPERWORK));
const WORDS_IN_PROSE = 3;
const MOST_NAMED = 6;
/** A smaller table in a document is as likely to be an illustration as a record. */
export const RECORDS_IN_A_DOCUMENT = 20;

/** In a report, a table with years for columns is laid out to be read, and its rows are not records. */
export function holdsRecords({ isSheet, columns, rows }: Dataset): boolean {
  return rows.length > 0 && (isSheet || !columns.some(({ name }) => /\b(?:19|20)\d\d\b|^Column \d+$/.test(name)));
}

/** Whether its sums are worth giving unasked. The few lines of each of twelve bills are no records, and hold their own totals. */
export function holdsFigures(dataset: Dataset): boolean {
  const { isSheet, rows, columns, sources } = dataset;
  const files = new Set(sources.map(({ path }) => path)).size;
  return holdsRecords(dataset) && (isSheet || rows.length >= RECORDS_IN_A_DOCUMENT * files) && columns.some(isMeasure);
}

/** "How much is the rent?" asks for a price, and not for all the rent that was ever paid. */
export function asksAPrice({ parse, intent, groups }: Asked): boolean {
  const isBare = Object.keys(intent).length === 1 && intent.howMuch !== undefined && groups.length === 0;
  return isBare && ASKS_A_PRICE.test(parse.text) && !parse.mentions.some(({ column }) => isMeasure(column));
}

/** Questions and answers in a sheet, say. A word of the question in such a cell is no condition. */
function holdsProse({ labels }: Column): boolean {
  const sample = labels.texts.slice(0, 50);
  return sum(sample, (text) => text.match(/\b\p{Ll}{2,}/gu)?.length ?? 0) > sample.length * WORDS_IN_PROSE;
}

function namesOneRow(parse: Parse, { column, test, values }: Clause): boolean {
  const { labels } = column;
  const rows = sum(values, (value) => labels.counts[labels.codeOf(value) ?? -1] ?? 1);
  const isAlone = parse.clauses.filter((other) => other.column === column).length === 1;
  return test === "is" && parse.identifies(column) && rows === 1 && isAlone;
}

/** A question about one named row is for search, which quotes it. So is one that a total in the table answers. */
export function isLookup(parse: Parse, { measure, limit, versus }: TableQuery, hasUnknownWords: boolean): boolean {
  const { clauses, dataset, words } = parse;
  const isPart = (clause: Clause): boolean =>
    clause.test === "contains" || keysOf(clause.values[0] ?? "").length > parse.wordsIn(clause).length;
  const naming = clauses.filter(
    ({ column, test }) => (test === "is" || test === "contains") && !isMeasure(column) && column.format.type !== "date",
  );
  const asked = ` ${words.map(({ key }) => key).join(" ")} `;
  const isLoose = hasUnknownWords || naming.some(isPart) || !dataset.isSheet;
  if (isLoose && dataset.totalLabels.some((label) => asked.includes(` ${keysOf(label).join(" ")} `))) return true;
  if (versus || limit) return false;
  const seeksWords = /\b(?:mention\w*|contain\w*|about|with)\b/i.test(parse.text) || measure?.column !== undefined;
  return naming.some(
    (clause) => namesOneRow(parse, clause) || (!seeksWords && isPart(clause) && holdsProse(clause.column)),
  );
}

/** The rows of a table in an invoice are its items, and counting them counts no invoices. */
export function countsDocuments({ dataset, words }: Parse, { measure }: TableQuery): boolean {
  const isDocuments = (word: QuestionWord): boolean => !word.role && isPlural(word) && DOCUMENTS.has(word.key);
  return !dataset.isSheet && measure?.of === "count" && words.some(isDocuments);
}

/** A bank's statements show what was paid, and not what was invoiced or is owed, nor a bill's own month. */
export function isNotOnStatements({ dataset }: Parse, { role, key, text }: QuestionWord): boolean {
  return dataset.ledger !== undefined && role === "size" && (DOCUMENTS.has(key) || /^owed?$/.test(text));
}

/** Tables that are versions of one another are never added together, unless the question says so. */
export function askWhichVersion(parse: Parse, { where, groupBy }: TableQuery): void {
  const { origin, versions } = parse.dataset;
  if (!origin || !versions || [...where, ...groupBy].some(({ column }) => column === origin.name)) return;
  if (/\b(?:all|across)\b.*\b(?:files|sheets|tables)\b/i.test(parse.text)) return;
  const names = either(origin.labels.texts.slice(0, MOST_NAMED));
  parse.ask(`These look like versions of one table, so I won't add them together. Do you mean ${names}?`);
}
