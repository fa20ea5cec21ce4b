import path from "node:path";
import type { Filter } from "../../../../src-shared/contract/search.ts";
import type { IndexedFile } from "../../library/types.ts";
import { isRequestWord } from "../../search/query.ts";
import { distinctBy, groupBy } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import { words } from "../../text/words.ts";
import type { Context } from "../context.ts";
import { isIndexed, type RowFile, rowFiles } from "../extract/cells.ts";
import { extensionsFor, meansAnyFile, meansFiles, topicTerms } from "../file-words.ts";
import { filesInPlay } from "../gather/last-answer.ts";
import { filesAt, filesInReach, isFiltered } from "../question.ts";

export interface ChosenFiles {
  files: RowFile[];
  filter?: Filter;
  /** Why these, if others are left out. */
  because?: string;
}

const MOST_OPENINGS_READ = 500;
const OPENING_CHARACTERS = 200;
/** A word that is in the names of fewer files than this share is their subject, and not their kind. */
const LEAST_SHARE_NAMED = 0.2;
/** "The TraceMonkey paper" is the file that has this share of the word's passages, and at least so many. */
const KNOWN_BY = { looked: 20, least: 5, share: 0.8 };
const SAME_KIND = terms("contract agreement");
const BETWEEN_SIDES = /,? (?:and|with|to|from|against|versus|vs\.?) |[,;] /i;

export function byPaths(files: RowFile[], because: string): ChosenFiles {
  return { files, filter: { paths: files.map((file) => file.path) }, because };
}

/** The files that "invoices" means: by their type, folder, name or opening. Nothing, if it is a topic, as "planets" is. */
export async function filesOfKind(noun: string, { question, texts }: Context): Promise<ChosenFiles | undefined> {
  const { library, filter: given } = question;
  const term = terms(noun).at(-1) ?? "";
  const types = extensionsFor(term)?.filter((type) => given?.types?.includes(type) ?? true);
  const filter = { ...given, types };
  if (types) return { files: types.length > 0 ? rowFiles(library, filter) : [], filter, because: "of that type" };
  const all = rowFiles(library, given);
  if (meansAnyFile(term)) return { files: all };
  const names = SAME_KIND.includes(term) ? SAME_KIND : [term];
  // Most names lack it, and that is quicker to see than their terms are to find.
  const says = (text: string): boolean =>
    names.some((name) => text.toLowerCase().includes(name.slice(0, 2)) && terms(text).includes(name));
  const folders = [...new Set(all.map((file) => path.dirname(file.path)))].filter((folder) =>
    folder.split(path.sep).slice(-2).some(says),
  );
  const named = new Set(
    all.filter((file) => folders.includes(path.dirname(file.path)) || says(path.basename(file.path))),
  );
  const unnamed = all.filter(isIndexed).filter((file) => !named.has(file));
  const openings = all.length <= MOST_OPENINGS_READ ? await texts.passages(unnamed, 1) : [];
  for (const [at, file] of unnamed.entries()) {
    // A file calls itself one invoice. One that speaks of "invoices" is about them.
    const opening = words(`${file.title} ${openings[at]?.[0]?.text.slice(0, OPENING_CHARACTERS) ?? ""}`);
    if (opening.some(({ text }) => !text.endsWith("s") && says(text))) named.add(file);
  }
  const isKind = meansFiles(term);
  if (named.size < 2) return isKind && isFiltered(question) ? { files: all } : undefined;
  if (!isKind && folders.length === 0 && named.size < all.length * LEAST_SHARE_NAMED) return undefined;
  // Where most say that they are of the kind, the rest are likely to be too.
  if (folders.length === 0 && named.size * 2 >= all.length) return { files: all };
  return byPaths(
    all.filter((file) => named.has(file)),
    `that have “${noun.replace(/s$/, "")}” in their name, folder or opening`,
  );
}

/** The files whose names hold all of some terms, and few others. */
function withName(said: readonly string[], files: readonly IndexedFile[]): IndexedFile[] {
  const start = said[0]?.slice(0, 2) ?? "";
  const nameOf = (file: IndexedFile): string => `${file.title} ${path.basename(file.path)}`;
  const bearers = files.filter(
    (file) => nameOf(file).toLowerCase().includes(start) && said.every((term) => terms(nameOf(file)).includes(term)),
  );
  const extra = (name: string): number => new Set(topicTerms(name).filter((term) => !said.includes(term))).size;
  const leastExtra = (file: IndexedFile): number => Math.min(extra(file.title), extra(path.parse(file.path).name));
  const exact = bearers.filter((file) => leastExtra(file) === 0);
  // One word of a long title is more likely a topic.
  return exact.length > 0 ? exact : bearers.filter((file) => leastExtra(file) <= said.length * 2);
}

async function knownBy(said: readonly string[], { question, search }: Context): Promise<IndexedFile[]> {
  const { library, filter, signal } = question;
  const request = { query: said.join(" "), filter, limit: KNOWN_BY.looked, mode: "keyword", rerank: false } as const;
  const { results } = await search.find(library, request, { signal });
  const [file = "", hits = []] = [...groupBy(results, (each) => each.path)][0] ?? [];
  return hits.length >= Math.max(KNOWN_BY.least, results.length * KNOWN_BY.share) ? filesAt(question, [file]) : [];
}

/** "This" is what the question is held to, or else what the chat was about, or else the library. */
export async function filesPointedAt(context: Context, least = 1): Promise<IndexedFile[]> {
  const all = await filesInReach(context.question);
  const inPlay = context.question.filter?.paths?.length || all.length <= least ? [] : await filesInPlay(context, least);
  return inPlay.length > 0 ? inPlay : all;
}

/** The files that all of a text stands for: "the Orvex NDA", "this paper", "my notes". None, where it is a topic. */
export async function filesCalled(text: string, context: Context): Promise<IndexedFile[]> {
  const { question, search } = context;
  const all = await filesInReach(question);
  const [said, topic] = [terms(text).filter((term) => !isRequestWord(term)), topicTerms(text)];
  const isWide = /\b(?:my|all|every\w*|library|folder)\b/i.test(text);
  const isPointing = topic.length === 0 && (said.every(meansAnyFile) || /\b(?:this|that|these|those)\b/i.test(text));
  if (isPointing) return isWide ? all : filesPointedAt(context);
  const byName = withName(said, all);
  if (byName.length > 0) return byName;
  if (topic.length === 0) {
    const ofKind = await filesOfKind(text.split(" ").at(-1) ?? "", context);
    if (isWide) return ofKind?.files.filter(isIndexed) ?? all;
    const pointed = await filesPointedAt(context);
    // "The contract" is not all of a library.
    return pointed.length < all.length || all.length === 1 || isFiltered(question) ? pointed : [];
  }
  const mentions = await search.namedFiles(question.library, text, question.filter);
  const named = mentions.filter(({ words }) => topic.every((term) => terms(words.join(" ")).includes(term)));
  if (named.length > 0) return named.map(({ file }) => file);
  if (topic.length === said.length) return [];
  const bare = withName(topic, all);
  return bare.length > 0 || topic.length > 2 ? bare : knownBy(topic, context);
}

/** The files that a text names among other words, one for each thing that it names. */
export async function filesNamedIn(text: string, context: Context): Promise<IndexedFile[]> {
  const { question, search } = context;
  const files: IndexedFile[] = [];
  for (const side of text.split(BETWEEN_SIDES).slice(0, 6)) {
    const called = topicTerms(side).length > 0 ? await filesCalled(side, context) : [];
    const mentions = called.length > 0 ? [] : await search.namedFiles(question.library, side, question.filter);
    files.push(...called, ...distinctBy(mentions, ({ subject }) => subject).map(({ file }) => file));
  }
  return distinctBy(files, (file) => file.path);
}

/** The files that a chat model means by its `files`, where those are several of a kind. */
export async function filesAcross(files: string, context: Context): Promise<ChosenFiles> {
  const { library, filter } = context.question;
  const named = files.match(BETWEEN_SIDES) ? await filesNamedIn(files, context) : [];
  if (named.length > 1) return byPaths(named, "that were named");
  return (
    (files !== "all" && files !== "" && (await filesOfKind(files, context))) || { files: rowFiles(library, filter) }
  );
}
