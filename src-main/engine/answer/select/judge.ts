import type { AnswerStyle } from "../../../../src-shared/contract/answer.ts";
import type { SearchResult, Turn } from "../../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { IndexedFile } from "../../library/types.ts";
import type { Models } from "../../models/types.ts";
import { readConversation } from "../../search/follow-up.ts";
import type { Found } from "../../search/types.ts";
import { sum } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import { languageOf } from "../language.ts";
import type { Question } from "../question.ts";
import { type Fit, fitOf } from "./fit.ts";
import { isPlain } from "./question-shape.ts";
import { type RankedSentence, rankSentences, rerankSentences } from "./rank-sentences.ts";
import { newestAhead } from "./versions.ts";

/** How many of a search's passages are weighed sentence by sentence. Quotes come from these. */
export const JUDGED_PASSAGES: Record<AnswerStyle, number> = { concise: 6, standard: 6, detailed: 10, technical: 10 };
/** A question reads better whole, unless this much of it only names a file. */
const NAMING_TERMS = 4;

export interface Searched {
  query: string;
  history: readonly Turn[];
  /** The files that the search was held to. */
  within?: readonly IndexedFile[];
  found: Pick<Found, "results" | "focus" | "narrowedTo">;
}

export interface Judgement {
  /** The question as it was put to each sentence. */
  asked: string;
  passages: SearchResult[];
  ranked: RankedSentence[];
  /** Whether one sentence could answer it. */
  plain: boolean;
  fit: Fit;
  /** Why the reranker had no say, if it failed. */
  fault?: string;
}

/** A follow-up that is only a fragment gets its subject back. One that asks something new keeps the last question apart. */
function standingAlone({ query, history, found }: Searched): { asked: string; earlier?: string; news?: string[] } {
  const {
    question,
    leans,
    asked: [earlier],
  } = readConversation(query, history);
  if (question !== query) return { asked: question };
  if (!leans) return { asked: terms(query).length - terms(found.focus).length >= NAMING_TERMS ? found.focus : query };
  const isFragment = terms(query).length < 2 || /^\W*(?:and|what about|how about)\b(?! (?:wh|how))/i.test(query);
  if (!isFragment) return { asked: query, earlier };
  const before = new Set(terms(earlier ?? ""));
  return { asked: `${earlier} ${query}`, news: terms(query).filter((term) => !before.has(term)) };
}

/** Weighs the first passages of a search sentence by sentence. */
export async function judge(
  searched: Searched,
  question: Pick<Question, "library" | "style" | "signal">,
  models: Models,
): Promise<Judgement> {
  const { library, style, signal } = question;
  const { query, within, found } = searched;
  const { tuning, embedder } = library.info();
  const passages = found.results.slice(0, tuning.passages ?? JUDGED_PASSAGES[style]);
  const { asked, earlier, news = [] } = standingAlone(searched);
  let ranked = rankSentences(asked, passages, earlier);
  // What lacks all that a fragment brings in answers the question before it.
  const onNews = ranked.filter(({ matched }) => news.some((term) => matched.has(term)));
  if (onNews.length > 0) ranked = onNews;

  let fault: string | undefined;
  try {
    const reranker = await models.reranker();
    const inEnglish = [asked, ranked[0]?.passage.text ?? ""].every((text) => languageOf(text) === "English");
    if (ranked.length > 0 && (inEnglish || reranker.spec.multilingual))
      ranked = await rerankSentences(asked, ranked, reranker, signal);
  } catch (error) {
    if (signal.aborted || !(error instanceof FootnoteError)) throw error;
    fault = `The sentences were chosen by their words alone. ${error.message}`;
  }

  ranked = newestAhead(ranked, `${earlier ?? ""} ${asked}`);

  const plain = isPlain(asked) && asked === query && earlier === undefined && !ranked[0]?.cells;
  const fit = fitOf({
    asked,
    plain,
    // A file that only the last question named says nothing of this one.
    named: earlier === undefined && (within !== undefined || found.narrowedTo !== undefined),
    searched: within ? sum(within, (file) => file.passages) : library.counts().passages,
    ranked,
    sources: passages,
    embedder: models.embedderSpec(embedder),
  });
  return { asked, passages, ranked, plain, fit, fault };
}
