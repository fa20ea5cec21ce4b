import type { TableQuery } from "../../../../../src-shared/contract/tables.ts";
import { FootnoteError } from "../../../../../src-shared/errors.ts";
import { respell } from "../../../search/respell.ts";
import { distinctBy, sum } from "../../../support/lists.ts";
import { isGrid } from "../../../tables/tables.ts";
import type { AnyTable } from "../../../tables/types.ts";
import { cueIn } from "../../../tables/understand/intent.ts";
import { either } from "../../../tables/understand/parse.ts";
import type { Understanding } from "../../../tables/understand/understand.ts";
import { readWrittenDay } from "../../../text/facts/days.ts";
import { describeTables } from "../../describe.ts";
import { fewFilesInReach, lastAnswerOf, type Question } from "../../question.ts";
import { conversationOf } from "./conversation.ts";
import { isSameTable, isSheet, likelyTables, pathsInPlay, tablesNamed, unusedNote } from "./table-choice.ts";
import type { Means, TableDoubt, TableReading } from "./types.ts";

interface Fit extends Understanding {
  tables: AnyTable[];
}

const LONGEST_QUESTION = 400;
const LONGEST_REPLY_WORDS = 8;
const TURNS_REPLAYED = 4;
/** What one value that is found in a table counts for. */
const A_VALUE = 3;
const ROWS_AT_A_GLANCE = 20;
const NAMES_ROWS = /\b(?:rows?|records?|entries|lines)\b/i;

function isUnderstood({ unknown, problem }: Understanding): boolean {
  return unknown.length === 0 && problem === undefined;
}

async function fitTo(
  tables: AnyTable[],
  text: string,
  question: Question,
  means: Means,
  last?: TableQuery,
): Promise<Fit | undefined> {
  const today = readWrittenDay(question.today)?.dayFirst ?? 0;
  const understanding = await means.tables.request("understand", tables, { text, today, last }, question.signal);
  return understanding && { ...understanding, tables };
}

/** The query of the last answer. Where the caller keeps the history, its questions are read again. */
async function lastQuery(question: Question, means: Means, depth: number): Promise<TableQuery | undefined> {
  const { earlier, history } = question;
  if (earlier.length > 0) return earlier.at(-1)?.computation?.query;
  const at = history.findLastIndex(({ role }) => role === "user");
  if (at < 0 || depth === 0 || !/\d of [\d,]+ rows?\b/.test(lastAnswerOf(question))) return undefined;
  const reading = await readTableQuestion(
    { ...question, text: history[at]?.text ?? "", history: history.slice(0, at) },
    means,
    depth - 1,
  );
  return reading?.plan?.query;
}

async function carriedOn(text: string, question: Question, means: Means, depth: number): Promise<Fit | undefined> {
  const last = await lastQuery(question, means, depth);
  if (!last) return undefined;
  try {
    const fit = await fitTo(
      means.tables.at(question.library, last.tables, question.filter),
      text,
      question,
      means,
      last,
    );
    return fit?.carriesOn ? fit : undefined;
  } catch (error) {
    // The file has changed or gone, so the question starts afresh.
    if (error instanceof FootnoteError && !question.signal.aborted) return undefined;
    throw error;
  }
}

function toReading(fit: Fit, unused: AnyTable[][]): TableReading {
  const { tables, query, assumptions, readings, isAmbiguous } = fit;
  if (isAmbiguous) return { doubts: [fit], isAmbiguous };
  return {
    plan: { tables, query, readings, unused, assumptions: [...assumptions, ...unused.map(unusedNote)] },
    doubts: [],
  };
}

/** What a follow-up leaves out: the tables that the question it goes back to left out, and those with a value that it names. */
async function unusedBy({ tables }: Fit, text: string, question: Question, means: Means): Promise<AnyTable[][]> {
  const isOther = (group: AnyTable[]): boolean => !isSameTable(group, tables);
  const unused = await tablesNamed((await likelyTables(question, text, means, false)).filter(isOther), question, means);
  for (const earlier of conversationOf(question).earlier) {
    const { plan } = (await planAfresh(respell(earlier), question, means)) ?? {};
    if (!plan) continue;
    if (!isOther(plan.tables)) unused.push(...(plan.unused ?? []));
    break;
  }
  return distinctBy(unused, describeTables);
}

/** A question with nothing of the table in it may well be about another file. */
function isAnchored({ score, tables }: Fit, text: string, question: Question): boolean {
  const isOwn = (file: string): boolean => tables.some((table) => table.file.path === file);
  const inPlay = [...pathsInPlay(question)];
  const reach = fewFilesInReach(question, tables.length);
  if (score >= A_VALUE || NAMES_ROWS.test(text) || inPlay.some(isOwn)) return true;
  return (reach.length > 0 && reach.every(({ path }) => isOwn(path))) || (score > 0 && inPlay.length === 0);
}

/** In a table this small a chat model finds a row or the larger of two by itself, and says so in a sentence. */
function isAtAGlance({ tables, query: { measure, limit, versus } }: Fit, text: string): boolean {
  const asksForAName = !measure || limit !== undefined || (versus !== undefined && / or /i.test(text));
  return asksForAName && sum(tables, ({ rows }) => rows) <= ROWS_AT_A_GLANCE;
}

async function planAfresh(text: string, question: Question, means: Means): Promise<TableReading | undefined> {
  const cue = cueIn(text);
  if (!cue) return undefined;
  const [fits, failures]: [Fit[], TableDoubt[]] = [[], []];
  const inPlay = pathsInPlay(question);
  for (const tables of await likelyTables(question, text, means, cue === "firm")) {
    try {
      const fit = await fitTo(tables, text, question, means);
      // A grid was made for questions across its files, which a table in one of them can't answer.
      const headStart = tables.some(isGrid) ? 2 : Number(tables.some(({ file }) => inPlay.has(file.path)));
      if (fit) fits.push({ ...fit, score: fit.score + headStart });
    } catch (error) {
      if (question.signal.aborted || !(error instanceof FootnoteError)) throw error;
      if (cue === "firm") failures.push({ tables, unknown: [], problem: error.message, score: 0 });
    }
  }
  fits.sort((a, b) => b.score - a.score);
  const anchored = fits.filter((fit) => isAnchored(fit, text, question));
  const [best = anchored.find((fit) => fit.isAmbiguous), ...others] = anchored.filter(isUnderstood);
  if (!best || (fits[0]?.score ?? 0) >= best.score + A_VALUE)
    return { doubts: [...fits.filter((fit) => !isUnderstood(fit)), ...failures] };
  if (question.model && !best.tables.some(isGrid) && isAtAGlance(best, text)) return undefined;
  const tied = [best, ...others.filter(({ score }) => score === best.score)];
  // One that only lacks a choice of column, say, has rows that the question is about.
  const isRival = (fit: Fit): boolean =>
    fit !== best &&
    fit.unknown.length === 0 &&
    !(fit.isAmbiguous && fit.readings.length === 0) &&
    fit.score >= A_VALUE &&
    best.score - fit.score < A_VALUE;
  if (tied.length === 1)
    return toReading(
      best,
      anchored.filter(isRival).map(({ tables }) => tables),
    );
  if (!tied.some(({ tables }) => tables.some(isSheet))) return undefined;
  const names = distinctBy(
    tied.map(({ tables }) => describeTables(tables)),
    (name) => name,
  );
  const problem = `More than one table fits. Do you mean ${either(names)}?`;
  return { doubts: tied.map((fit) => ({ ...fit, problem })), isAmbiguous: true };
}

/** Matches a question to the library's tables. Nothing, if it is about none. */
export async function readTableQuestion(
  question: Question,
  means: Means,
  depth: number = TURNS_REPLAYED,
): Promise<TableReading | undefined> {
  const text = respell(question.text);
  if (text.length > LONGEST_QUESTION) return undefined;
  const carried = await carriedOn(text, question, means, depth);
  if (carried && (isUnderstood(carried) || carried.isAmbiguous))
    return toReading(carried, await unusedBy(carried, text, question, means));
  const own = await planAfresh(text, question, means);
  if (own?.plan || own?.isAmbiguous) return own;
  // "The one for 2025" answers the question that was asked back.
  const before = question.history.findLast(({ role }) => role === "user")?.text;
  if (before && lastAnswerOf(question).trim().endsWith("?") && text.split(" ").length <= LONGEST_REPLY_WORDS) {
    const joined = await planAfresh(`${respell(before).replace(/\?$/, "")}, ${text}`, question, means);
    if (joined?.plan || joined?.isAmbiguous) return joined;
  }
  return carried ? { doubts: [carried, ...(own?.doubts ?? [])] } : own;
}
