import { relevances } from "../../models/relevance.ts";
import type { Reranker } from "../../models/types.ts";
import { distinctBy } from "../../support/lists.ts";
import { rangeOf } from "../excerpt.ts";
import { languageOf } from "../language.ts";
import { type FileSentence, valuesOf } from "./file-sentences.ts";
import { nameFinder } from "./names.ts";
import { type OpenFile, RERANKED } from "./open-file.ts";
import { QuestionWords } from "./question-words.ts";
import { isFigure, type WrittenValue } from "./values.ts";
import type { Wanted } from "./wanted.ts";

/** A sentence that may hold a cell's value. */
export interface ScoredSentence extends FileSentence {
  score: number;
  /** Whether it leaves little doubt that it says what is asked. */
  isClear: boolean;
  /** Where a name is wanted: those that it holds. */
  names?: WrittenValue[];
}

/** Beside the reranker's relevance, which weighs 1. docs/fitting.md says how they were set. */
const WEIGHTS = { words: 1.7, label: 0.6, noValue: -1.7, opening: 1.2, unknownName: -1.7 };
/** From these scores on, a sentence is shown to a model, is worth a look, is taken to say what is asked, and does so clearly. */
export const SCORES = { unrelated: -0.5, near: 0.6, stated: 1, clear: 1.5 };
/** The reranker rejects whole kinds of text, such as forms, so its "no" counts only so far. */
const LEAST_RELEVANCE = -0.4;
/** Among fewer sentences than these, one seldom fits by chance. */
const SHORT_FILE = { sentences: 64, gainPerHalving: 0.15, mostGain: 0.45 };
const OPENING_CHARACTERS = 800;
const LOOKED_AT = 120;
const FIRST_WITH_VALUE = 3;

/** Nothing, in a language that the reranker does not know. */
async function relevanceOf(
  question: string,
  sentences: readonly FileSentence[],
  reranker: Reranker,
  signal: AbortSignal,
): Promise<number[] | undefined> {
  const texts = sentences.map(({ shown }) => shown);
  if (!reranker.spec.multilingual && [question, texts.join(" ")].some((text) => languageOf(text) !== "English"))
    return undefined;
  const scores = await relevances(reranker, question, texts, signal);
  return scores.map((score) => Math.max(LEAST_RELEVANCE, score));
}

/** A file's likeliest sentences for a question, best first. */
export async function findCandidates(
  { question, shape }: Wanted,
  open: OpenFile,
  reranker: Reranker,
  signal: AbortSignal,
): Promise<ScoredSentence[]> {
  const { sentences, cosineOf } = await open.outlook(question);
  const words = new QuestionWords(question, open.file.title, sentences);
  // A file says its own date and total without those words, and mostly says its date first.
  const goesByShape = words.isAboutItself && isFigure(shape);
  const shares = new Map(sentences.map((sentence) => [sentence, words.shareIn(sentence)]));
  const most = [...shares.values()].reduce((a, b) => Math.max(a, b), Number.EPSILON);
  const promise = (sentence: FileSentence): number => (shares.get(sentence) ?? 0) / most + cosineOf(sentence.passage);
  const hasValue = (sentence: FileSentence): boolean => !isFigure(shape) || valuesOf(sentence, shape).length > 0;

  const looked = sentences.toSorted((a, b) => promise(b) - promise(a)).slice(0, LOOKED_AT);
  const valued = looked.filter(hasValue);
  const first = goesByShape ? sentences.slice(0, LOOKED_AT).filter(hasValue).slice(0, FIRST_WITH_VALUE) : [];
  const likeliest = distinctBy([...valued, ...looked], ({ shown }) => shown).slice(0, RERANKED);
  const chosen = distinctBy([...likeliest, ...first], ({ shown }) => shown);

  const relevance = await relevanceOf(question, chosen, reranker, signal);
  const namesIn = shape === "name" ? nameFinder(sentences.map(({ text }) => text)) : undefined;
  const halvings = Math.max(0, Math.log2(SHORT_FILE.sentences / sentences.length));
  const gain = Math.min(SHORT_FILE.mostGain, halvings * SHORT_FILE.gainPerHalving);
  const scored = chosen.map((sentence, at): ScoredSentence => {
    const isValued = isFigure(shape) ? hasValue(sentence) : shape === "yes-no" || !words.areAllThereIs(sentence);
    const share = goesByShape ? Number(isValued) : (shares.get(sentence) ?? 0);
    const early = goesByShape && shape === "date" ? Math.exp(-rangeOf(sentence).start / OPENING_CHARACTERS) : 0;
    const score =
      // Without a reranker the words count for it too.
      (relevance?.[at] ?? share / 2) +
      WEIGHTS.words * share +
      WEIGHTS.label * Number(words.labels(sentence)) +
      WEIGHTS.opening * early +
      WEIGHTS.noValue * Number(!isValued) +
      WEIGHTS.unknownName * Number(shape === "yes-no" && words.lacksAName(sentence)) +
      (share > 0 ? gain : 0);
    const isClear = score >= SCORES.clear || (score >= SCORES.stated && words.areAllIn(sentence));
    return { ...sentence, score, isClear, names: namesIn?.(sentence.text) };
  });
  return scored.sort((a, b) => b.score - a.score);
}
