import type { IndexedFile } from "../../library/types.ts";
import type { Family } from "../../relations/types.ts";
import { distinctBy } from "../../support/lists.ts";
import type { Context } from "../context.ts";
import type { Look, Note } from "../evidence.ts";
import { allOf, type Excerpt } from "../excerpt.ts";
import { filesAt } from "../question.ts";
import { rankSentences } from "../select/rank-sentences.ts";
import { bestSentences, withContext } from "../select/units.ts";
import { summariseRows } from "../tools/compute/summarise-rows.ts";
import { CLOSEST, passagesLike } from "./look.ts";
import { seriesNotes } from "./series.ts";

/** What belongs with the best hits. */
export interface Widening {
  families: Family[];
  /** The same places in other versions, and in a thread's last mail. Those that are in force come first. */
  counterparts: Excerpt[][];
  notes: Note[];
}

const FILES_WIDENED = 3;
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
  const hit = ranked.find(({ passage }) => family.files.some(({ path }) => path === passage.path));
  if (!hit) return [];
  const places = statesOf(family).map(async (file): Promise<Excerpt[]> => {
    const { path } = file;
    if (path === hit.passage.path) return withContext(hit);
    const passages = await passagesLike(`${asked}\n${hit.text}`, PASSAGES_COMPARED, context, [path]);
    // A reply or an amendment has its own words for what it changes.
    if (family.kind === "thread" || family.amendments?.includes(file)) return passages.slice(0, 1).map(allOf);
    const [same] = rankSentences(hit.text, passages, asked);
    return same ? withContext(same) : [];
  });
  return Promise.all(places);
}

export async function widen(look: Look, context: Context): Promise<Widening> {
  const { question, draft } = context;
  const families = await familiesOf(look, context);
  const rows = await draft.stopwatch.time("compute", () => summariseRows(question, look.passages, context));
  const summed = new Set(rows.flatMap(({ citations }) => citations.map(({ path }) => path)));
  const [series] = families.filter(
    ({ kind, files }) => kind === "series" && !files.some(({ path }) => summed.has(path)),
  );
  const changing = families.filter(({ kind }) => kind !== "series");
  return {
    families,
    counterparts: (await Promise.all(changing.map((family) => counterpartsIn(family, look, context)))).flat(),
    notes: [
      ...rows.map((each) => ({ ...each, isCalculation: true })),
      ...(series ? await seriesNotes(series.files, look.asked, context) : []),
    ],
  };
}
