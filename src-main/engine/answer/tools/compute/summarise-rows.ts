import { FootnoteError } from "../../../../../src-shared/errors.ts";
import type { FoundPassage } from "../../../search/types.ts";
import { distinctBy } from "../../../support/lists.ts";
import { columnsKey, isLedger } from "../../../tables/tables.ts";
import type { AnyTable } from "../../../tables/types.ts";
import type { Summaries } from "../../../tables/understand/summarise.ts";
import { describeTables } from "../../describe.ts";
import type { Question } from "../../question.ts";
import { citeRows } from "./cite-rows.ts";
import { conversationOf } from "./conversation.ts";
import { askedAsOne } from "./table-choice.ts";
import type { Means, RowSummary } from "./types.ts";

const FIRST_HITS = 8;
/** Rows share few words with a question. So a later hit counts too, if the question names a value or a period of its table. */
const LATER_HITS = 40;
const MOST_TABLES = 6;
/** Some 150 tokens, since figures take many. */
const MOST_CHARACTERS = 520;

/** What the rows that a question speaks of come to, in the sheets and ledgers among the first hits. */
export async function summariseRows(
  question: Question,
  hits: readonly FoundPassage[],
  means: Means,
): Promise<RowSummary[]> {
  const { library, filter, signal } = question;
  const rowHits = hits.slice(0, LATER_HITS).filter(({ columns }) => columns);
  if (rowHits.length === 0) return [];
  const groups = askedAsOne(await means.tables.within(library, filter, signal));
  const reached = rowHits.flatMap((hit) => {
    const { path, columns = [] } = hit;
    const isHit = (table: AnyTable): boolean =>
      table.file.path === path && columnsKey({ columns: table.columns }) === columnsKey({ columns });
    const group = groups.find((each) => each.some(isHit));
    return group ? { group, own: group.filter(isHit), isFirst: hits.indexOf(hit) < FIRST_HITS } : [];
  });
  const hasOneAccount = groups.filter((group) => group.some(isLedger)).length === 1;
  const summarise = async (tables: AnyTable[]): Promise<Summaries & { tables: AnyTable[] }> => {
    const name = tables.some(isLedger) ? (hasOneAccount ? "the account" : undefined) : describeTables(tables);
    const request = { ...conversationOf(question), name };
    return { ...(await means.tables.request("summarise", tables, request, signal)), tables };
  };
  const found = [];
  for (const { group, own, isFirst } of distinctBy(reached, (each) => each.group).slice(0, MOST_TABLES)) {
    try {
      const all = await summarise(group);
      const result = all.areVersions ? await summarise(own) : all;
      if (isFirst || result.isNamed || result.isDated) found.push(result);
    } catch (error) {
      // A table that is too large, or is being read again, leaves the answer to the hits themselves.
      if (signal.aborted || !(error instanceof FootnoteError)) throw error;
    }
  }
  const named = found.filter(({ isNamed }) => isNamed);
  const dated = found.filter(({ isNamed, isDated }) => isDated && !isNamed);
  let length = 0;
  return (named.length + dated.length > 0 ? [...named, ...dated] : found)
    .flatMap(({ summaries, tables }) =>
      summaries.map(({ text, rows }) => ({ text, citations: citeRows(rows, tables) })),
    )
    .filter(({ text }, at) => {
      const fits = at === 0 || length + text.length <= MOST_CHARACTERS;
      if (fits) length += text.length;
      return fits;
    });
}
