import type { Filter } from "../../../src-shared/contract/search.ts";
import { NAMEABLE_PASSAGES } from "../library/passages/split.ts";
import type { IndexedFile } from "../library/types.ts";
import { isStopWord } from "../text/stop-words.ts";
import { words } from "../text/words.ts";
import { contentsPassing } from "./contents-passing.ts";
import type { Conversation } from "./follow-up.ts";
import type { Lookup } from "./lookup.ts";
import { type ChosenFile, withoutNames } from "./naming/choose-files.ts";
import { confirmNaming } from "./naming/confirm.ts";
import type { FileMatch } from "./naming/match-files.ts";
import { nameFiles } from "./naming/name-files.ts";
import { parseQuery, type Query, withTerms } from "./query.ts";
import type { Retrieval } from "./retrieve.ts";
import type { DatedFiles } from "./time/dated-files.ts";
import { WEIGHTS } from "./weights.ts";

/** A part of the library, and what to look for in it. */
export type Scope = Pick<Retrieval, "query" | "contents" | "named" | "bonus">;

export interface Plan {
  /** One for each thing that the query names, and one for the whole library unless those are sure. */
  scopes: Scope[];
  /** The query, less the words that only name a file. */
  focus: Query;
  /** The files that the search is confined to. */
  narrowedTo: IndexedFile[];
  /** Where copies share a content, these are the ones to show. */
  preferred: IndexedFile[];
}

export interface Planning {
  conversation: Conversation;
  query: Query;
  filter?: Filter;
  dated?: DatedFiles;
  anywhere?: boolean;
  /** Adds what the library also writes for a query's words and dates. */
  enrich(query: Query): Query;
  /** Told of a text that will probably be searched for, while that is still being confirmed. */
  expect(text: string): void;
}

const MOST_BONUSES = 10;

/** A file gains by how surely it is named, and most where its name is all that the query says. */
function nameBonus(query: Query, matches: readonly FileMatch[]): Map<number, number> {
  const asked = new Set(words(query.text).flatMap(({ text }) => (isStopWord(text) ? [] : [text]))).size;
  const bonuses = matches.slice(0, MOST_BONUSES).map(({ file, score, naming, inPath, mentions }): [number, number] => {
    const said = new Set(mentions.flatMap((mention) => mention.words.map((word) => word.text))).size;
    const whole = Math.min(1, said / Math.max(1, asked)) ** 3 * Math.min(1, naming * 2);
    return [file.content, (WEIGHTS.name * Math.min(1, score) * inPath) / (naming || 1) + WEIGHTS.wholeName * whole];
  });
  return new Map(bonuses.reverse());
}

/** The newest come last, and so count most. */
function withDates(bonus: Map<number, number>, dated: DatedFiles | undefined): Map<number, number> {
  for (const { content } of dated?.files.toReversed() ?? []) {
    const gain = (bonus.get(content) ?? 0) + (dated?.isAll ? WEIGHTS.onlyDated : WEIGHTS.dated);
    bonus.delete(content);
    bonus.set(content, gain);
  }
  return bonus;
}

function inside(query: Query, files: readonly ChosenFile[], dated: DatedFiles | undefined): Scope {
  const gainOf = ({ file, fit }: ChosenFile): number =>
    WEIGHTS.lookAlike * (fit - 1) +
    (files.length > 1 && dated?.files.some(({ path }) => path === file.path) ? WEIGHTS.dated : 0);
  return {
    query,
    contents: files.map(({ file }) => file.content),
    named: files.reduce((sum, { file }) => sum + file.passages, 0),
    bonus: new Map(files.map((each) => [each.file.content, gainOf(each)] as const).reverse()),
  };
}

export async function planSearch(
  lookup: Lookup,
  { conversation, query, filter, dated, enrich, expect, anywhere }: Planning,
): Promise<Plan> {
  const contents = contentsPassing(lookup.library, filter);
  const naming = await nameFiles(lookup, conversation, filter);
  const { matches, chosen } = naming;
  const everywhere: Scope = {
    query,
    contents,
    bonus: withDates(nameBonus(query, naming.inherited ? [] : matches), dated),
  };
  const wide: Plan = { scopes: [everywhere], focus: query, narrowedTo: [], preferred: matches.map(({ file }) => file) };
  if (anywhere || dated?.isAll || !chosen.some(({ file, fit }) => fit === 1 && file.passages >= NAMEABLE_PASSAGES))
    return wide;
  const rest = parseQuery(withoutNames(query.text, chosen));
  if (rest.terms.size === 0) return wide;

  expect(rest.text);
  const verdict = await confirmNaming(lookup, query, naming, contents);
  if (verdict === "refuted") return wide;
  const focus = {
    ...withTerms(enrich(rest), query.terms, WEIGHTS.namingWord),
    excluded: query.excluded,
  };
  const subjects = [...new Set(chosen.map(({ subject }) => subject))];
  const scopes = subjects.map((subject) =>
    inside(
      focus,
      chosen.filter((file) => file.subject === subject),
      dated,
    ),
  );
  if (verdict === "doubtful") return { ...wide, scopes: [...scopes, everywhere] };
  return { ...wide, scopes, focus, narrowedTo: chosen.map(({ file }) => file) };
}
