import path from "node:path";
import type { IndexedFile } from "../../library/types.ts";
import type { Search } from "../../search/types.ts";
import { terms } from "../../text/terms.ts";
import type { Question } from "../draft.ts";
import { filesInReach } from "./catalogue.ts";
import { typesCalled } from "./intent.ts";

/** Words that say that something is a file, but not which. */
const ANY_FILE = new Set(
  terms(`file document doc pdf report paper article text contract agreement policy book note memo letter email
    presentation deck spreadsheet manual guide filing annual whole entire content attached called named one two three`),
);
const EVERYTHING = new Set(terms("all everything library folder collection"));

function namesOf({ path: file, title }: IndexedFile): Set<string> {
  return new Set(terms(`${title} ${path.basename(file)} ${path.basename(path.dirname(file))}`));
}

/** "This" is what the question is held to, or else what the last answer cited, or else the library. */
function pointedAt({ filter, lastCited }: Question, subject: string, all: IndexedFile[]): IndexedFile[] {
  const wide = filter?.paths?.length || /\b(?:my|all|every\w*|library|folder|collection)\b/i.test(subject);
  const cited = wide ? [] : all.filter((file) => lastCited.includes(file.path));
  return cited.length > 0 ? cited : all;
}

/** The files that a subject stands for as a whole. None for a topic, even one inside a file: "the fees in the Acme lease". */
export async function subjectFiles(question: Question, subject: string, search: Search): Promise<IndexedFile[]> {
  const { library, filter } = question;
  const said = terms(subject).filter((term) => !ANY_FILE.has(term) && !EVERYTHING.has(term));
  const all = await filesInReach(question);
  const wanted = subject.replace(/^the |["“”]/gi, "").toLowerCase();
  const exact = all.filter(({ path: file, title }) =>
    [title, path.basename(file), path.parse(file).name].some((name) => name.toLowerCase() === wanted),
  );
  if (exact.length > 0) return exact;
  const types = typesCalled(subject.replace(/^(?:the|my) /i, "").replace(/s?$/i, "s"));
  if (types) return filesInReach(question, types);
  const kinds = terms(subject).filter((term) => ANY_FILE.has(term));
  if (
    said.length === 0 &&
    (kinds.length === 0 ||
      /\b(?:this|these|that|those|my|all|both|files?|documents?)\b/i.test(subject) ||
      all.length === 1)
  ) {
    return pointedAt(question, subject, all);
  }
  const named = await search.namedFiles(library, subject, filter);
  const unexplained = (file: IndexedFile): number => {
    const names = namesOf(file);
    return said.filter((term) => !names.has(term)).length;
  };
  // Search also knows a file by what its first page says, which its name may not.
  const isPartOfFile = /^(?:what|how|why|who|when|where) |\S (?:in|of|from|under|at|on|about|for) \S|'s \D/i.test(
    subject,
  );
  return named.filter((file) => !isPartOfFile || unexplained(file) === 0);
}
