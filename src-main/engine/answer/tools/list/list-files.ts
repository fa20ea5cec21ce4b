import path from "node:path";
import type { SearchResult } from "../../../../../src-shared/contract/search.ts";
import { count } from "../../../../../src-shared/count.ts";
import type { IndexedFile } from "../../../library/types.ts";
import type { Search } from "../../../search/types.ts";
import { terms } from "../../../text/terms.ts";
import type { Context } from "../../context.ts";
import type { Finding } from "../../evidence.ts";
import { contextOf } from "../../excerpt.ts";
import { escapeMarkdown } from "../../markdown.ts";
import { filesInReach, isFiltered, ofTypes, type Question } from "../../question.ts";
import { sentencesOf } from "../../select/sentences.ts";

export interface Listing {
  /** File extensions. */
  types?: string[];
  topic?: string;
}

const MOST_LISTED = 30;
const SEARCH_LIMIT = 100;
/** One file can fill a search's results, so the files not yet seen are searched again. */
const SEARCH_ROUNDS = 5;
const MOST_FILTER_PATHS = 10_000;

function nameOf(file: string): string {
  return escapeMarkdown(path.basename(file));
}

function listAll(files: readonly IndexedFile[], types: string[] | undefined, question: Question): Finding {
  const newest = files.toSorted((a, b) => b.modified - a.modified).slice(0, MOST_LISTED);
  const holder = isFiltered(question) ? "Your selection" : "This library";
  const text = `${holder} has ${count(files.length, "file")}${types ? " of that kind" : ""}.`;
  const items = newest.map((file) => ({ text: nameOf(file.path) }));
  const remark =
    files.length > MOST_LISTED ? `Only the ${MOST_LISTED} newest are listed. The library shows them all.` : "";
  return { statement: { method: "catalogue", found: true, text, items, remark } };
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

async function listOn(topic: string, files: IndexedFile[], context: Context): Promise<Finding> {
  const { question, search, draft } = context;
  const { passages, complete } = await draft.stopwatch.time("search", () => passagesOn(topic, files, question, search));
  const wanted = new Set(terms(topic));
  const hits = (text: string): number => new Set(terms(text).filter((term) => wanted.has(term))).size;
  const items = passages.slice(0, MOST_LISTED).map((passage) => ({
    text: nameOf(passage.path),
    excerpt: sentencesOf(passage).sort((a, b) => hits(b.text) - hits(a.text))[0],
  }));
  const amount = items.length === 0 ? "no file" : `${complete ? "" : "at least "}${count(passages.length, "file")}`;
  const text = `I found ${amount} on “${escapeMarkdown(topic)}”.`;
  const remark = passages.length > MOST_LISTED ? `Only the first ${MOST_LISTED} are listed.` : "";
  return { statement: { method: "catalogue", found: items.length > 0, text, items, remark } };
}

export async function listFiles({ types, topic }: Listing, context: Context): Promise<Finding> {
  context.draft.beginStep(topic ? `Looking for files on “${topic}”` : "Listing the files");
  const files = ofTypes(await filesInReach(context.question), types);
  return topic ? listOn(topic, files, context) : listAll(files, types, context.question);
}
