import { sep } from "node:path";
import type { IndexedFile } from "../../library/types.ts";
import type { Family } from "../../relations/types.ts";
import type { FoundPassage } from "../../search/types.ts";
import { byTurns, distinctBy } from "../../support/lists.ts";
import { isLedger } from "../../tables/tables.ts";
import { terms } from "../../text/terms.ts";
import { isNumber } from "../../text/words.ts";
import type { Context } from "../context.ts";
import type { Look, Note } from "../evidence.ts";
import { allOf, type Excerpt } from "../excerpt.ts";
import { topicTerms } from "../file-words.ts";
import { filesAt } from "../question.ts";
import { rankSentences } from "../select/rank-sentences.ts";
import { bestSentences, withContext } from "../select/units.ts";
import { summariseRows } from "../tools/compute/summarise-rows.ts";
import { isSheet } from "../tools/compute/table-choice.ts";
import { toolCaller } from "../writer.ts";
import { CLOSEST, firstLook, passagesLike } from "./look.ts";
import { seriesNotes } from "./series.ts";

/** What belongs with the best hits. */
export interface Widening {
  families: Family[];
  /** The same places in other versions, and in a thread's last mail. Those that are in force come first. */
  counterparts: Excerpt[][];
  notes: Note[];
}

const FILES_WIDENED = 3;
const MEMBERS_COMPARED = 3;
const PASSAGES_COMPARED = 4;

/** What the best hits belong to, the best first. */
export async function familiesOf({ ranked, passages }: Look, { question, search }: Context): Promise<Family[]> {
  const paths = [
    ...new Set([...bestSentences(ranked, CLOSEST).map(({ passage }) => passage), ...passages].map(({ path }) => path)),
  ];
  const families = await Promise.all(
    filesAt(question, paths.slice(0, FILES_WIDENED)).map((file) =>
      search.familyOf(question.library, file, question.filter),
    ),
  );
  return distinctBy(
    families.flatMap((family) => family ?? []),
    ({ files }) => files[0]?.path,
  );
}

/** What is in force, and the version that it replaced or amends. */
function statesOf({ kind, files, current, drafts, amendments = [] }: Family): IndexedFile[] {
  const whole = files.filter((file) => ![current, ...drafts, ...amendments].includes(file));
  const earlier = kind === "thread" ? [] : whole.slice(current ? -1 : -2);
  return [...new Set([...(current ? [current] : []), ...amendments.slice(-2), ...earlier])];
}

async function counterpartsIn(family: Family, { asked, ranked }: Look, context: Context): Promise<Excerpt[][]> {
  const hit = bestSentences(ranked, CLOSEST).find(({ passage }) =>
    family.files.some(({ path }) => path === passage.path),
  );
  if (!hit) return [];
  const places = statesOf(family).map(async (file): Promise<Excerpt[]> => {
    const { path } = file;
    if (path === hit.passage.path) return withContext(hit);
    const passages = await passagesLike(`${asked}\n${hit.text}`, PASSAGES_COMPARED, context, [path]);
    // A reply or an amendment has its own words for what it changes.
    if (family.kind === "thread" || family.amendments?.includes(file)) return passages.slice(0, 1).map(allOf);
    const [same] = rankSentences(hit.text, passages, asked);
    // What an older version says in the same words adds nothing.
    return same && (same.text !== hit.text || file === family.current) ? withContext(same) : [];
  });
  return Promise.all(places);
}

/** The series of documents among some families. Statements and sheets are added up by their rows. */
async function seriesAmong(families: readonly Family[], { question, tables }: Context): Promise<Family[]> {
  const series = families.filter(({ kind }) => kind === "series");
  const paths = series.flatMap(({ files }) => files.slice(0, 1).map(({ path }) => path));
  const own = paths.length > 0 ? await tables.within(question.library, { paths }) : [];
  const ofRows = own.filter((table) => isSheet(table) || isLedger(table)).map(({ file }) => file.path);
  return series.filter(({ files }) => !files.some(({ path }) => ofRows.includes(path)));
}

/** The series that a word of the question stands for: its members all open with that word, and other hits don't. */
export async function seriesNamed(look: Look, context: Context): Promise<Family | undefined> {
  const { texts, question } = context;
  const termsOf = async (files: IndexedFile[]): Promise<string[][]> =>
    (await texts.passages(files, 1)).map(([first]) =>
      terms(`${first?.path.split(sep).slice(-2).join(" ")} ${first?.title} ${first?.text}`),
    );
  for (const series of await seriesAmong(await familiesOf(look, context), context)) {
    const isOther = ({ path, columns }: FoundPassage): boolean =>
      !columns && !series.files.some((file) => file.path === path);
    const others = await termsOf(
      filesAt(
        question,
        look.found.results.filter(isOther).map(({ path }) => path),
      ),
    );
    const own = await termsOf(series.files.slice(-MEMBERS_COMPARED));
    const isOwn = (term: string): boolean =>
      own.every((each) => each.includes(term)) && others.filter((each) => each.includes(term)).length < own.length;
    if (topicTerms(look.asked).some((term) => !isNumber(term) && isOwn(term))) return series;
  }
  return undefined;
}

export async function widen(look: Look, context: Context): Promise<Widening> {
  const { question, evidence, draft } = context;
  const families = await familiesOf(look, context);
  const documents = (await seriesAmong(families, context)).flatMap(({ files }) => files.map(({ path }) => path));
  const best = look.ranked[0]?.passage;
  const found = byTurns([...new Set([await firstLook(context), look])].map((each) => each.found.results));
  // Sums only distract from prose that answers, once the chat model has seen no need for one.
  const needsNoSum =
    toolCaller(context) &&
    (evidence.first("tool") ?? "search") === "search" &&
    look.fit === "close" &&
    best &&
    !best.columns;
  const hits = needsNoSum ? [] : found.filter(({ path }) => !documents.includes(path));
  const rows = await draft.stopwatch.time("compute", () => summariseRows(question, hits, context));
  const series = await seriesNamed(look, context);
  const changing = families.filter(({ kind }) => kind !== "series");
  return {
    families,
    counterparts: (await Promise.all(changing.map((family) => counterpartsIn(family, look, context)))).flat(),
    notes: [
      ...(series ? await seriesNotes(series.files, look.asked, context) : []),
      ...rows.map((each) => ({ ...each, isCalculation: true })),
    ],
  };
}
