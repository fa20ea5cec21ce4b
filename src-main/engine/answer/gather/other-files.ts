import { dateOf } from "../../library/document-date.ts";
import { passageId } from "../../library/passage-id.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { FoundPassage } from "../../search/types.ts";
import { dot } from "../../search/vectors.ts";
import { distinctBy } from "../../support/lists.ts";
import type { Context } from "../context.ts";
import type { Look } from "../evidence.ts";
import { fewFilesInReach } from "../question.ts";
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

/** Searches again, with the question and its best sentence. So a file that is named never shuts out the others. */
export async function otherFiles({ query, ranked: [best], named }: Look, context: Context): Promise<OtherFiles> {
  const { question, texts, models } = context;
  const own = best && texts.fileOf(best.passage);
  const few = fewFilesInReach(question, MOST_LISTED).map(({ path }) => path);
  if (!own || few.length === 1) return { later: [], beside: [], rest: [] };
  const paths = few.length > 0 ? few.filter((path) => path !== own.path) : undefined;
  const hits = await passagesLike(`${query}\n${best.text}`, PASSAGES, context, paths);
  const rest = distinctBy(hits, ({ path }) => path).filter(({ path }) => path !== own.path);
  const files = rest.flatMap((passage) => texts.fileOf(passage) ?? []);
  const alike = named.length > 0 ? await lookAlikes(own, files, context) : [];
  const { unrelated, related } = models.embedderSpec(question.library.info().embedder).similarity;
  const near = rest.filter(
    ({ path, scores }) => !alike.includes(path) && (scores.semantic ?? related) >= (unrelated + related) / 2,
  );
  const date = dateOf(own);
  const isLater = (passage: FoundPassage): boolean => {
    const file = texts.fileOf(passage);
    const its = file && dateOf(file);
    return its !== undefined && its.from !== "disk" && (date.from === "disk" || its.day > date.day);
  };
  return { later: near.filter(isLater).slice(0, MOST_OF_EACH), beside: near.slice(0, MOST_OF_EACH), rest };
}
