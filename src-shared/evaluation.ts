import { capitalise } from "./capitalise.ts";
import type { AnswerScores, RetrievalScores, SearchSetup, TrialRun } from "./contract/evaluate.ts";

export interface Measure {
  label: string;
  meaning: string;
}

export const RETRIEVAL_MEASURES: Record<keyof RetrievalScores, Measure> = {
  hitRate: { label: "Hit rate", meaning: "Questions for which a right passage is found" },
  recall: { label: "Recall", meaning: "How much of the evidence is found" },
  precision: { label: "Precision", meaning: "The share of the results that hold evidence. It is low even at its best" },
  mrr: { label: "MRR", meaning: "How early the first right passage comes: 1 for first, 0.5 for second" },
  ndcg: { label: "nDCG", meaning: "How early all of the evidence comes" },
};

export const ANSWER_MEASURES: Record<keyof AnswerScores, Measure> = {
  correctness: { label: "Correctness", meaning: "How much of the expected answer is said" },
  faithfulness: { label: "Faithfulness", meaning: "Sentences that their sources bear out" },
  contextRelevance: {
    label: "Context relevance",
    meaning: "Sources that hold evidence. It is low when one of many is enough",
  },
  utilisation: { label: "Utilisation", meaning: "Sources that the answer cites. It need not cite them all" },
  completeness: { label: "Completeness", meaning: "Evidence that the answer cites" },
};

/** The measures that have a value, in the order in which they are shown. */
export function measured<Key extends string>(
  measures: Record<Key, Measure>,
  scores: Partial<Record<NoInfer<Key>, number>>,
): (Measure & { value: number })[] {
  return (Object.keys(measures) as Key[]).flatMap((key) => {
    const value = scores[key];
    return value === undefined ? [] : [{ ...measures[key], value }];
  });
}

/** How one setup differs from another, in words. None, if they are the same. */
export function differences({ chunking, tuning }: SearchSetup, from: SearchSetup): string[] {
  const { semanticWeight, passages, rerank } = tuning;
  const meaning = Math.round((semanticWeight ?? 0) * 100);
  const weight =
    semanticWeight === undefined ? "automatic weights" : `${meaning}% meaning and ${100 - meaning}% keywords`;
  return [
    chunking.tokens !== from.chunking.tokens && `${chunking.tokens}-token passages`,
    semanticWeight !== from.tuning.semanticWeight && weight,
    passages !== from.tuning.passages && `${passages ?? "the usual"} sources`,
    rerank !== from.tuning.rerank && `reranker ${rerank ? "on" : "off"}`,
  ].filter((difference) => difference !== false);
}

export function describeSetup(setup: SearchSetup, own: SearchSetup): string {
  const text = differences(setup, own).join(", ") || "settings before the trial";
  return capitalise(text);
}

export function describeVerdict({ heldOut, better, questions }: TrialRun): string {
  if (!heldOut) return "Nothing that was tried did better than the library's own settings.";
  const { wins, losses, pValue } = heldOut;
  const chance = pValue < 0.001 ? "p < 0.001" : `p = ${pValue.toFixed(3)}`;
  const record = `On ${questions.heldOut} held-out questions the winner did better on ${wins} and worse on ${losses} (${chance}).`;
  return `${record} ${better ? "It is really better." : "That is no clear gain, so the settings should stay as they are."}`;
}
