import path from "node:path";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { Search } from "../../search/types.ts";
import { terms } from "../../text/terms.ts";
import { Citations, contextOf } from "../citations.ts";
import type { Draft, Question } from "../draft.ts";
import { escapeMarkdown } from "../markdown.ts";
import { quotableSentences } from "../source-sentences.ts";

const MOST_LISTED = 30;
const SEARCH_LIMIT = 100;
/** One file can fill a search's results, so the files not yet seen are searched again. */
const SEARCH_ROUNDS = 5;
const MOST_FILTER_PATHS = 10_000;

function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

function nameOf(file: string): string {
  return escapeMarkdown(path.basename(file));
}

/** The files that a question may draw on, or those of them that have one of some extensions. */
export async function filesInReach({ library, filter }: Question, types?: string[]): Promise<IndexedFile[]> {
  const files = filter ? library.files(filter) : await library.allFiles();
  return types ? files.filter((file) => types.includes(path.extname(file.path).slice(1).toLowerCase())) : files;
}

export async function listFiles(question: Question, types: string[] | undefined, draft: Draft): Promise<void> {
  const files = (await filesInReach(question, types)).toSorted((a, b) => b.modified - a.modified);
  draft.content.method = "catalogue";
  draft.showSources([]);
  const narrowed = Object.values(question.filter ?? {}).some((value) => value?.length);
  draft.say(
    `${narrowed ? "Your selection" : "This library"} has ${count(files.length, "file")}${types ? " of that kind" : ""}.`,
  );
  draft.write(files.length > 0 ? "\n" : "");
  for (const file of files.slice(0, MOST_LISTED)) {
    draft.write("\n- ");
    draft.say(nameOf(file.path));
  }
  if (files.length > MOST_LISTED)
    draft.notify(`Only the ${MOST_LISTED} newest are listed. The library shows them all.`);
}

/** The best passage of each file on a topic, and whether those are all the files. */
async function passagesOn(
  topic: string,
  files: IndexedFile[],
  question: Question,
  search: Search,
): Promise<{ passages: SearchResult[]; complete: boolean }> {
  const { library, signal } = question;
  const wanted = terms(topic);
  const { related } = (await library.embedder()).spec.similarity;
  const isOnTopic = (passage: SearchResult): boolean => {
    const own = new Set(terms(`${contextOf(passage)}\n${passage.text}`));
    return (wanted.length > 0 && wanted.every((term) => own.has(term))) || (passage.scores.semantic ?? 0) >= related;
  };
  const unseen = new Set(files.map((file) => file.path));
  const passages: SearchResult[] = [];
  for (let round = 0; round < SEARCH_ROUNDS; round++) {
    if (unseen.size === 0) return { passages, complete: true };
    const narrows = unseen.size <= MOST_FILTER_PATHS;
    const filter = narrows ? { paths: [...unseen] } : question.filter;
    const { results } = await search.find(
      library,
      { query: topic, filter, limit: SEARCH_LIMIT, mode: "hybrid", rerank: false },
      { signal },
    );
    const fresh = results.filter(
      (passage) => unseen.has(passage.path) && isOnTopic(passage) && unseen.delete(passage.path),
    );
    if (fresh.length === 0) return { passages, complete: narrows || passages.length === 0 };
    passages.push(...fresh);
  }
  return { passages, complete: false };
}

export async function listFilesOn(
  question: Question,
  topic: string,
  types: string[] | undefined,
  draft: Draft,
  search: Search,
): Promise<void> {
  const inReach = await filesInReach(question, types);
  const { passages, complete } = await draft.stopwatch.time("search", () =>
    passagesOn(topic, inReach, question, search),
  );
  const listed = passages.slice(0, MOST_LISTED);
  Object.assign(draft.content, { method: "catalogue", found: listed.length > 0 });
  draft.showSources(listed);
  const files = listed.length === 0 ? "no file" : `${complete ? "" : "at least "}${count(passages.length, "file")}`;
  draft.say(`I found ${files} on “${escapeMarkdown(topic)}”.`);
  draft.write(listed.length > 0 ? "\n" : "");

  const wanted = new Set(terms(topic));
  const hits = (text: string): number => new Set(terms(text).filter((term) => wanted.has(term))).size;
  const citations = new Citations(question.library, listed);
  for (const [source, passage] of listed.entries()) {
    const best = quotableSentences(passage.text)
      .sort((a, b) => hits(b.text) - hits(a.text))
      .slice(0, 1);
    draft.write("\n- ");
    draft.say(nameOf(passage.path), await citations.of(best.map((sentence) => ({ ...sentence, source }))));
  }
  if (passages.length > MOST_LISTED) draft.notify(`Only the first ${MOST_LISTED} are listed.`);
}

/** Resolves to false, with nothing written, for a format that has no pages. */
export async function countPages({ library }: Question, file: IndexedFile, draft: Draft): Promise<boolean> {
  const { pages } = await library.document(file);
  if (pages === undefined) return false;
  draft.content.method = "catalogue";
  draft.showSources([]);
  draft.say(`${nameOf(file.path)} has ${count(pages, "page")}.`);
  return true;
}
