import { clip } from "../../../../src-shared/clip.ts";
import type { Offer } from "../../../../src-shared/contract/answer.ts";
import { count } from "../../../../src-shared/count.ts";
import { escapeMarkdown } from "../markdown.ts";
import { otherLanguages } from "../plan/other-languages.ts";
import { isFiltered } from "../question.ts";
import { describeFiles } from "../steps/describe.ts";
import type { Writing } from "./types.ts";

const LONGEST_QUERY = 100;

/** "I searched 12 files for “notice period”." Nothing, if there was no search. */
function describeSearch({ question, evidence }: Writing): string | undefined {
  const searches = evidence.all("searches");
  const [first] = searches;
  const { library, filter } = question;
  const all = library.counts().documents;
  if (!first || all === 0) return undefined;
  const reach = isFiltered(question)
    ? `the ${count(library.files(filter).length, "file")} that the filter allows`
    : count(all, "file");
  const where = searches.every(({ within }) => within)
    ? describeFiles(searches.flatMap(({ within = [] }) => within))
    : reach;
  const queries = [...new Set(searches.map(({ query }) => `“${clip(query, LONGEST_QUERY)}”`))];
  return `I searched ${where} for ${queries.join(" and ")}${/[.?!]”$/.test(queries.at(-1) ?? "") ? "" : "."}`;
}

function offersFor({ question, evidence, audience }: Writing): Offer[] {
  const { effort, library } = question;
  if (library.counts().documents === 0) return [];
  const [first] = evidence.all("searches");
  const respelt = evidence.all("searches").find(({ respelt }) => respelt)?.respelt;
  // Only a chat model reads more for it.
  const mayReadMore = effort !== "thorough" && audience !== undefined && !audience.budget.tiny;
  return [
    ...(respelt ? [{ kind: "spelling", question: respelt } as const] : []),
    ...(isFiltered(question) ? [{ kind: "all-files" } as const] : []),
    ...(mayReadMore ? [{ kind: "thorough" } as const] : []),
    ...(first ? [{ kind: "search", query: first.query } as const] : []),
  ];
}

/** Where files in another language were out of the search's reach, or of the check's. */
async function languageOffers({ question, evidence, draft, search, models }: Writing): Promise<Offer[]> {
  const { found, sentences } = draft.content;
  const isUnchecked = !draft.checkFailure && sentences.some(({ unchecked }) => unchecked);
  const isWeak =
    evidence.all("searches").length > 0 &&
    (!found || (evidence.fit !== "close" && draft.content.confidence?.level === "low"));
  const languages = isUnchecked || isWeak ? await otherLanguages(question, search) : [];
  const lacksChecker = isUnchecked && !models.checkers().multilingual;
  return [
    ...(languages.length > 0
      ? [{ kind: "multilingual", embedder: models.multilingualEmbedder, languages } as const]
      : []),
    ...(lacksChecker ? [{ kind: "checker", model: models.multilingualChecker } as const] : []),
  ];
}

/** Says what a refusal searched, and what may find an answer. */
export async function leadOn(writing: Writing): Promise<void> {
  const { draft } = writing;
  const isRefusal = !draft.content.found && !draft.content.proposal;
  const offers = [...(await languageOffers(writing)), ...(isRefusal ? offersFor(writing) : [])];
  if (offers.length > 0) draft.content.offers = offers;
  const searched = isRefusal && describeSearch(writing);
  if (!searched) return;
  if (draft.content.method !== "reply") draft.notify(searched);
  else {
    draft.write(" ");
    draft.say(escapeMarkdown(searched));
  }
}

export function refuse({ question: { library, indexing }, draft }: Writing): void {
  Object.assign(draft.content, { found: false, method: "reply" });
  const empty = !indexing && library.counts().documents === 0;
  draft.say(
    empty ? "This library has no files yet. Add some, then ask again." : "I found no answer to this in your files.",
  );
}
