import path from "node:path";
import { FootnoteError } from "../../../../../src-shared/errors.ts";
import { groupBy, sum } from "../../../support/lists.ts";
import { keysOf } from "../../../tables/dataset/labels.ts";
import { columnsKey, isGrid, isLedger } from "../../../tables/tables.ts";
import type { AnyTable } from "../../../tables/types.ts";
import { AMOUNT_NOUN } from "../../../tables/understand/intent.ts";
import { isFiller } from "../../../tables/understand/parse.ts";
import { fold } from "../../../text/words.ts";
import { describeTables } from "../../describe.ts";
import type { Question } from "../../question.ts";
import { conversationOf } from "./conversation.ts";
import type { Means } from "./types.ts";

/** Each must be loaded before a question can be held against it. */
const MOST_TRIED = 8;
const HITS_CONSULTED = 30;
const SHEET = /\.(?:csv|tsv|xlsx|xlsm|xls|ods|fods)$/i;
const WEIGHTS = { hit: 3, inPlay: 3, word: 1, sheet: 0.5 };

/** Whether a table is all that its file, or its grid, is for. */
export function isSheet(table: AnyTable): boolean {
  return isGrid(table) || isLedger(table) || SHEET.test(table.file.path);
}

/** The files that the last answer rested on. */
export function pathsInPlay({ earlier }: Question): Set<string> {
  return new Set(earlier.at(-1)?.sentences.flatMap(({ citations }) => citations.map((citation) => citation.path)));
}

/** Tables with the same columns come as one. */
export function askedAsOne(tables: readonly AnyTable[]): AnyTable[][] {
  return [...groupBy(tables, (table) => (isGrid(table) ? table.grid.id : columnsKey(table))).values()];
}

/** Where a text spells out a file's name, the tables of that file alone. */
function spelledOut(tables: AnyTable[], text: string): AnyTable[] {
  const plain = (name: string): string =>
    ` ${fold(name.replace(/[\s_,?!"“”]+|\.$/g, "|"))
      .replaceAll("|", " ")
      .trim()} `;
  const asked = plain(text);
  const named = tables.filter(({ file }) => asked.includes(plain(path.basename(file.path))));
  const isPartOfAnother = ({ file }: AnyTable): boolean =>
    named.some(
      (other) => other.file.path.length > file.path.length && other.file.path.endsWith(` ${path.basename(file.path)}`),
    );
  return named.length > 0 ? named.filter((table) => !isPartOfAnother(table)) : tables;
}

/**
 * The tables that a question may be about, the likeliest first. Those with the same columns come as one. Unless
 * `anySheet`, something must speak for each: a name, a value that search finds, or the last answer.
 */
export async function likelyTables(
  question: Question,
  text: string,
  { search, tables }: Means,
  anySheet: boolean,
): Promise<AnyTable[][]> {
  const { library, filter, signal } = question;
  const groups = askedAsOne(spelledOut(await tables.within(library, filter, signal), text));
  if (groups.length <= Number(anySheet)) return groups;
  const request = { query: text, filter, limit: HITS_CONSULTED, mode: "keyword" as const, rerank: false };
  const { results } = await search.find(library, request, { signal });
  const hits = new Set(
    results.flatMap((hit) => (hit.columns ? `${columnsKey({ columns: hit.columns })} ${hit.path}` : [])),
  );
  const asked = new Set(keysOf(text).filter((key) => !isFiller({ key })));
  const inPlay = pathsInPlay(question);
  const weigh = (group: AnyTable[]): number => {
    const [first] = group as [AnyTable];
    const names = keysOf([...first.columns, first.name, path.parse(first.file.path).name].join(" "));
    return (
      Number(group.some(({ file, columns }) => hits.has(`${columnsKey({ columns })} ${file.path}`))) * WEIGHTS.hit +
      Number(group.some(({ file }) => inPlay.has(file.path))) * WEIGHTS.inPlay +
      sum([...asked], (word) => Number(names.includes(word))) * WEIGHTS.word +
      Number(isLedger(first) && AMOUNT_NOUN.test(text.toLowerCase())) * WEIGHTS.word +
      Number(anySheet && (isSheet(first) || groups.length <= MOST_TRIED)) * WEIGHTS.sheet
    );
  };
  return groups
    .map((group) => ({ group, weight: weigh(group) }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_TRIED)
    .map(({ group }) => group);
}

export function isSameTable(one: readonly AnyTable[], other: readonly AnyTable[]): boolean {
  return one.some(({ file, table }) => other.some((each) => each.file.path === file.path && each.table === table));
}

/** Those that have figures, and a value that the question names. */
export async function tablesNamed(groups: AnyTable[][], question: Question, means: Means): Promise<AnyTable[][]> {
  const named: AnyTable[][] = [];
  for (const tables of groups) {
    try {
      if (await means.tables.request("isNamed", tables, conversationOf(question), question.signal)) named.push(tables);
    } catch (error) {
      if (question.signal.aborted || !(error instanceof FootnoteError)) throw error;
    }
  }
  return named;
}

export function unusedNote(tables: readonly AnyTable[]): string {
  return `${describeTables(tables)} fits the question too, and was not used.`;
}
