import type { AnswerStyle } from "../../../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Models } from "../../models/types.ts";
import { readConversation } from "../../search/follow-up.ts";
import type { Found, Search } from "../../search/types.ts";
import { terms } from "../../text/terms.ts";
import type { Draft, Question } from "../draft.ts";
import { languageOf } from "../language.ts";
import { compose, refuse } from "../write/compose.ts";
import { type Evidence, findEvidence, rerankEvidence } from "./evidence.ts";
import { fitOf } from "./fit.ts";
import { isPlain } from "./question-shape.ts";
import { select } from "./selection.ts";

export const PASSAGES: Record<AnswerStyle, number> = { concise: 6, standard: 6, detailed: 10, technical: 10 };
/** A question reads better whole, unless this much of it only names a file. */
const NAMING_TERMS = 4;

/** The question as it is put to each sentence: a follow-up has its subject back. */
function standingAlone({ text, history }: Question, { focus }: Found): string {
  const { question, leans, asked } = readConversation(text, history);
  if (question !== text) return question;
  if (leans) return `${asked[0]} ${text}`;
  return terms(text).length - terms(focus).length >= NAMING_TERMS ? focus : text;
}

async function weigh(
  asked: string,
  sources: readonly SearchResult[],
  { signal }: Question,
  draft: Draft,
  models: Models,
): Promise<Evidence[]> {
  const evidence = findEvidence(asked, sources);
  const [best] = evidence;
  if (!best) return evidence;
  try {
    const reranker = await models.reranker();
    const inEnglish = [asked, sources[best.source]?.text ?? ""].every((text) => languageOf(text) === "English");
    return inEnglish || reranker.spec.multilingual
      ? await rerankEvidence(asked, evidence, sources, reranker, signal)
      : evidence;
  } catch (error) {
    if (signal.aborted || !(error instanceof FootnoteError)) throw error;
    draft.makeshift = true;
    draft.notify(`The sentences were chosen by their words alone. ${error.message}`);
    return evidence;
  }
}

/** Answers from the passages that a search finds, or says that they hold no answer. */
export async function lookUp(question: Question, draft: Draft, search: Search, models: Models): Promise<void> {
  const { text, library, history, filter, style, signal } = question;
  const { tuning, embedder } = library.info();
  const limit = tuning.passages ?? PASSAGES[style];
  const found = await draft.stopwatch.time("search", () =>
    search.find(library, { query: text, history, filter, limit, mode: "hybrid" }, { signal }),
  );
  const sources = found.results;
  draft.showSources(sources);

  const asked = standingAlone(question, found);
  const evidence = await draft.stopwatch.time("select", () => weigh(asked, sources, question, draft, models));
  const plain = isPlain(asked) && asked === text && !evidence[0]?.text.includes("|");
  const chosen = filter?.paths?.length ? library.files(filter) : undefined;
  const fit = fitOf({
    asked,
    plain,
    named: chosen !== undefined || found.narrowedTo !== undefined,
    searched: chosen?.reduce((sum, file) => sum + file.passages, 0) ?? library.counts().passages,
    evidence,
    sources,
    embedder: models.embedderSpec(embedder),
  });
  if (fit === "none") return refuse(question, draft);
  await compose(question, { sources, fit, ...select(evidence, style, { plain, close: fit === "close" }) }, draft);
}
