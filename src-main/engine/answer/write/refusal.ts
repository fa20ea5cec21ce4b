import { clip } from "../../../../src-shared/clip.ts";
import type { Offer } from "../../../../src-shared/contract/answer.ts";
import { count } from "../../../../src-shared/count.ts";
import type { Context } from "../context.ts";
import { escapeMarkdown } from "../markdown.ts";
import { isFiltered } from "../question.ts";
import { otherLanguages } from "../tools/search/reword.ts";

const LONGEST_QUERY = 100;

/** "I searched 12 files for “notice period”." Nothing, if there was no search. */
function describeSearch({ question, evidence }: Context): string | undefined {
  const searches = evidence.all("searches");
  const [first] = searches;
  const { library, filter } = question;
  const all = library.counts().documents;
  if (!first || all === 0) return undefined;
  const reach = isFiltered(question)
    ? `the ${count(library.files(filter).length, "file")} that the filter allows`
    : count(all, "file");
  const queries = [
    ...new Set(searches.map(({ query, found }) => `“${clip(found.corrected ?? query, LONGEST_QUERY)}”`)),
  ];
  return `I searched ${reach} for ${queries.join(" and ")}${/[.?!]”$/.test(queries.at(-1) ?? "") ? "" : "."}`;
}

function offersFor({ question, evidence, writer }: Context): Offer[] {
  const { effort, library } = question;
  if (library.counts().documents === 0) return [];
  const [first] = evidence.all("searches");
  const respelt = evidence.all("searches").find(({ found }) => found.suggested)?.found.suggested;
  // Only a chat model reads more for it.
  const mayReadMore = effort !== "thorough" && writer !== undefined && !writer.budget.isSmall;
  return [
    ...(respelt ? [{ kind: "spelling", question: respelt } as const] : []),
    ...(isFiltered(question) ? [{ kind: "all-files" } as const] : []),
    ...(mayReadMore ? [{ kind: "thorough" } as const] : []),
    ...(first ? [{ kind: "search", query: first.found.corrected ?? first.query } as const] : []),
  ];
}

/** Where files in another language were out of the search's reach, or of the check's. */
async function languageOffers({ question, evidence, draft, search, models }: Context): Promise<Offer[]> {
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
export async function leadOn(context: Context): Promise<void> {
  const { draft } = context;
  const isRefusal = !draft.content.found && !draft.content.proposal;
  const offers = [...(await languageOffers(context)), ...(isRefusal ? offersFor(context) : [])];
  if (offers.length > 0) draft.content.offers = offers;
  const searched = isRefusal && describeSearch(context);
  if (!searched) return;
  if (draft.content.method !== "reply") draft.notify(searched);
  else {
    draft.write(" ");
    draft.say(escapeMarkdown(searched));
  }
}

export function refuse({ question: { library, indexing }, draft }: Context): void {
  Object.assign(draft.content, { found: false, method: "reply" });
  const empty = !indexing && library.counts().documents === 0;
  draft.say(
    empty ? "This library has no files yet. Add some, then ask again." : "I found no answer to this in your files.",
  );
}
