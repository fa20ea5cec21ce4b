import { clip } from "../../../../src-shared/clip.ts";
import type { IndexedFile } from "../../library/types.ts";
import { withApostrophes } from "../../search/respell.ts";
import type { FoundPassage } from "../../search/types.ts";
import type { Context } from "../context.ts";
import type { Look } from "../evidence.ts";
import { allOf, type Excerpt } from "../excerpt.ts";
import { plainText } from "../markdown.ts";
import { JUDGED_PASSAGES, judge } from "../select/judge.ts";
import { bestAnswer, SURE } from "../select/sureness.ts";
import { bestSentences, type Reach, withContext } from "../select/units.ts";

const TOKENS_PER_PASSAGE = 100;
const MOST_PASSAGES = 100;
const PASSAGES_ON_A_TOPIC = 12;
const LONGEST = { shownQuery: 80, borrowedText: 1000 };
/** The sentences that go in ahead of any passage. */
export const CLOSEST: Reach = { margin: 0.5, count: 4 };

const firstLooks = new WeakMap<Context, Promise<Look>>();

/** Searches all that the filter allows. Without `history`, the query stands alone. */
export async function lookFor(
  query: string,
  { question, writer, search, models, draft }: Context,
  history: Context["question"]["history"] = [],
): Promise<Look> {
  const { library, filter, style, signal } = question;
  draft.beginStep(`Searching for “${clip(query, LONGEST.shownQuery)}”`);
  const readable = Math.min(MOST_PASSAGES, Math.ceil((writer?.budget.file ?? 0) / TOKENS_PER_PASSAGE));
  const limit = library.info().tuning.passages ?? Math.max(JUDGED_PASSAGES[style], readable);
  const found = await draft.stopwatch.time("search", () =>
    search.find(library, { query, history, filter, limit, mode: "hybrid" }, { signal }),
  );
  const within = filter?.paths?.length ? library.files(filter) : undefined;
  const judgement = await draft.stopwatch.time("select", () =>
    judge({ query: found.asFound, history, within, found }, question, models),
  );
  const mentions = writer && !found.narrowedTo ? await search.namedFiles(library, query, filter) : [];
  const first = found.results.slice(0, found.narrowedTo ? judgement.passages.length : 2).map(({ path }) => path);
  const named = (found.narrowedTo ?? mentions.map(({ file }) => file.path)).filter((path) => first.includes(path));
  return { ...judgement, query, found, named };
}

/** The search for the question as it was typed. It is made once, when it is first needed. */
export function firstLook(context: Context): Promise<Look> {
  const { text, history } = context.question;
  const look = firstLooks.get(context) ?? lookFor(withApostrophes(text), context, history);
  firstLooks.set(context, look);
  return look;
}

/** The passages most like a text that the user did not type. Its quotes, dashes and names narrow nothing. */
export async function passagesLike(
  text: string,
  limit: number,
  { question, search, draft }: Context,
  paths?: string[],
): Promise<FoundPassage[]> {
  const query = plainText(text.slice(0, LONGEST.borrowedText)).replace(/["“”„«»]|(?<=^|\s)-/g, "");
  const request = { query, filter: paths ? { paths } : question.filter, limit, mode: "hybrid", rerank: false } as const;
  const { results } = await draft.stopwatch.time("search", () =>
    search.find(question.library, { ...request, asTyped: true }, { signal: question.signal, anywhere: true }),
  );
  return results;
}

/** What one file says on a topic: its best sentences, and then its best passages. */
export async function excerptsOn(topic: string, file: IndexedFile, context: Context): Promise<Excerpt[][]> {
  const results = await passagesLike(topic, PASSAGES_ON_A_TOPIC, context, [file.path]);
  const searched = { query: topic, history: [], found: { results, focus: topic }, within: [file] };
  const { ranked } = await judge(searched, { ...context.question, style: "detailed" }, context.models);
  return [...ranked.slice(0, CLOSEST.count).map(withContext), ...results.map((passage) => [allOf(passage)])];
}

/** The files whose sentences answer about equally well, the best first. */
export function rivalFiles({ ranked }: Look): string[] {
  return [...new Set(bestSentences(ranked, CLOSEST).map(({ passage }) => passage.path))];
}

/** Whether the best sentence is speech, which may be taken back later on. */
export function isSpoken({ ranked: [best] }: Look): boolean {
  return best?.passage.time !== undefined;
}

/** One sentence clearly answers, and no other rivals it. */
export function isSettled(look: Look): boolean {
  const isSure = look.plain && look.fit === "close" && (bestAnswer(look)?.sureness ?? 0) >= SURE;
  return isSure && rivalFiles(look).length === 1 && !isSpoken(look);
}
