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

interface Asked {
  /** The question as it is put to each sentence. */
  asked: string;
  earlier?: string;
}

/** A follow-up that is only a fragment gets its subject back. One that asks something new keeps the last question apart. */
function standingAlone({ text, history }: Question, { focus }: Found): Asked {
  const {
    question,
    leans,
    asked: [earlier],
  } = readConversation(text, history);
  if (question !== text) return { asked: question };
  if (!leans) return { asked: terms(text).length - terms(focus).length >= NAMING_TERMS ? focus : text };
  const isFragment = terms(text).length < 2 || /^\W*(?:and|what about|how about)\b(?! (?:wh|how))/i.test(text);
  return isFragment ? { asked: `${earlier} ${text}` } : { asked: text, earlier };
}

async function weigh(
  { asked, earlier }: Asked,
  sources: readonly SearchResult[],
  { signal }: Question,
  draft: Draft,
  models: Models,
): Promise<Evidence[]> {
  const evidence = findEvidence(asked, sources, earlier);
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

  const { asked, earlier } = standingAlone(question, found);
  const evidence = await draft.stopwatch.time("select", () =>
    weigh({ asked, earlier }, sources, question, draft, models),
  );
  const plain = isPlain(asked) && asked === text && earlier === undefined && !evidence[0]?.text.includes("|");
  const chosen = filter?.paths?.length ? library.files(filter) : undefined;
  const fit = fitOf({
    asked,
    plain,
    // A file that only the last question named says nothing of this one.
    named: earlier === undefined && (chosen !== undefined || found.narrowedTo !== undefined),
    searched: chosen?.reduce((sum, file) => sum + file.passages, 0) ?? library.counts().passages,
    evidence,
    sources,
    embedder: models.embedderSpec(embedder),
  });
  if (fit === "none") return refuse(question, draft);
  await compose(question, { sources, fit, ...select(evidence, style, { plain, close: fit === "close" }) }, draft);
}
