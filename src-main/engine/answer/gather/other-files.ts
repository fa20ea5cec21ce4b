import { dateOf } from "../../library/document-date.ts";
import { passageId } from "../../library/passage-id.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { FoundPassage } from "../../search/types.ts";
import { dot } from "../../search/vectors.ts";
import { byTurns, cutWhere, distinctBy } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import { tokenize } from "../check/tokens.ts";
import type { Context } from "../context.ts";
import type { Look } from "../evidence.ts";
import { topicTerms } from "../file-words.ts";
import { fewFilesInReach } from "../question.ts";
import { isInTableFile } from "../rows.ts";
import { passagesLike } from "./look.ts";

/** The best passage of each other file on the subject of the best sentence, the likeliest first. */
export interface OtherFiles {
  /** From later files, which may have changed what it says. */
  later: FoundPassage[];
  /** From files of another kind, which it may be held against: a policy, for what a lease requires. */
  beside: FoundPassage[];
  rest: FoundPassage[];
}

const PASSAGES = 30;
/** Among more files than these, no one file fills a search's results. */
const MOST_LISTED = 200;
const MOST_OF_EACH = 2;
const MOST_OF_SECOND = 6;
const OPENING = { start: 0, end: 1000 };
const REFERENCE = /\b\p{Lu}{1,4}[-/]?\d[\d/-]{2,}\b/gu;
const MOST_IDENTIFIERS = 16;
/** A name in more files than these is the user's own, or says little. */
const MOST_BEARERS = 3;

/** Which of some files open as another does. The same clause in another party's contract says nothing of this one. */
async function lookAlikes(own: IndexedFile, others: readonly IndexedFile[], { question }: Context): Promise<string[]> {
  const openingOf = ({ content }: IndexedFile): number => passageId(content, 0);
  const vectors = await question.library.index().vectors([own, ...others].map(openingOf));
  const { related } = (await question.library.embedder()).spec.similarity;
  const opening = vectors.get(openingOf(own));
  return others.flatMap((file) => {
    const other = vectors.get(openingOf(file));
    return opening && other && dot(opening, other) >= related ? file.path : [];
  });
}

/** The full names and the reference numbers in a text. */
function identifiersIn(text: string): string[] {
  const names = tokenize(text).filter(({ kind }) => kind === "name" || kind === "opener");
  const runs = cutWhere(names, (each, previous) => text.slice(previous.end, each.start) !== " ");
  const pairs = runs.flatMap((run) => run.slice(1).map(({ shown }, at) => `${run[at]?.shown} ${shown}`));
  return [...new Set([...(text.match(REFERENCE) ?? []), ...pairs])].slice(0, MOST_IDENTIFIERS);
}

/** Prose that names a party or a reference of this file which few others do: a tenant's mail, for her lease. */
async function linkedTo(
  own: IndexedFile,
  { found, ranked: [best] }: Look,
  context: Context,
  paths?: string[],
): Promise<FoundPassage[]> {
  const opening = await context.texts.passagesIn(own, OPENING, MOST_OF_EACH);
  const identifiers = identifiersIn([...opening, best?.passage].map((passage) => passage?.text).join("\n"));
  if (identifiers.length === 0) return [];
  const hits = await passagesLike(`${found.asFound}\n${identifiers.join(", ")}`, PASSAGES, context, paths);
  const prose = hits.filter((passage) => passage.path !== own.path && !isInTableFile(passage));
  const bearers = identifiers.map((name) =>
    prose.filter(({ text, mail }) => `${text} ${mail?.from} ${mail?.to}`.includes(name)),
  );
  const rare = bearers.filter((some) => new Set(some.map(({ path }) => path)).size <= MOST_BEARERS).flat();
  return distinctBy(
    prose.filter((passage) => rare.includes(passage)),
    ({ path }) => path,
  );
}

/** Searches again, with the question and its best sentence. So a file that is named never shuts out the others. */
export async function otherFiles(look: Look, context: Context): Promise<OtherFiles> {
  const { question, texts, models } = context;
  const [best] = look.ranked;
  const own = best && texts.fileOf(best.passage);
  const few = fewFilesInReach(question, MOST_LISTED).map(({ path }) => path);
  if (!own || few.length === 1) return { later: [], beside: [], rest: [] };
  const paths = few.length > 0 ? few.filter((path) => path !== own.path) : undefined;
  const [direct, hits, linked] = await Promise.all([
    passagesLike(look.found.asFound, PASSAGES, context, paths),
    passagesLike(`${look.found.asFound}\n${best.text}`, PASSAGES, context, paths),
    isInTableFile(best.passage) ? [] : linkedTo(own, look, context, paths),
  ]);
  const rest = distinctBy(byTurns([direct, hits, linked]), ({ path }) => path).filter(({ path }) => path !== own.path);
  const files = rest.flatMap((passage) => texts.fileOf(passage) ?? []);
  const alike = look.named.length > 0 ? await lookAlikes(own, files, context) : [];
  const { unrelated, related } = models.embedderSpec(question.library.info().embedder).similarity;
  // A word of the question that this file lacks may name a second one.
  const said = new Set(
    terms(look.found.results.flatMap(({ path, text }) => (path === own.path ? [path, text] : [])).join("\n")),
  );
  const lacking = topicTerms(look.found.asFound).filter((term) => !said.has(term));
  const holders = lacking.map((term) => direct.filter(({ text }) => terms(text).includes(term)));
  const second =
    look.named.length > 0
      ? holders.filter((some) => some.length > 1 && some.every(({ path }) => path === some[0]?.path))
      : [];
  const isLinked = (file: string): boolean => linked.some(({ path }) => path === file);
  const near = rest.filter(
    ({ path, scores }) =>
      !alike.includes(path) && (isLinked(path) || (scores.semantic ?? related) >= (unrelated + related) / 2),
  );
  const date = dateOf(own);
  const isLater = (passage: FoundPassage): boolean => {
    const file = texts.fileOf(passage);
    const its = file && !passage.columns && dateOf(file);
    return !!its && its.from !== "disk" && (date.from === "disk" || its.day > date.day);
  };
  const later = near.filter(isLater).sort((a, b) => Number(isLinked(b.path)) - Number(isLinked(a.path)));
  return {
    later: later.slice(0, MOST_OF_EACH),
    beside: [...second.flatMap((some) => some.slice(0, MOST_OF_SECOND)), ...near.slice(0, MOST_OF_EACH)],
    rest,
  };
}
