import type { Candidate, Match } from "./match.ts";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, tokenize } from "./tokens.ts";

/** Whether a word stands in a sentence, in the one before or after it, or in its headings. */
export function hasNear(sentence: Candidate, key: string, index: SourceIndex): boolean {
  const isNear = (id: number): boolean =>
    Math.abs(id - sentence.id) <= 1 && index.sentences[id]?.source === sentence.source;
  return index.contextHas(sentence, key) || index.holders(key).some(isNear);
}

/** Whether a claim is only a figure ("It is 9"), which the sources give for nothing that the question asks about. */
export function isStrayFigure({ content, candidates }: Match, question: string, index: SourceIndex): boolean {
  if (question === "" || !content.every(({ kind }) => kind === "number" || kind === "date")) return false;
  const asked = tokenize(question)
    .filter(hasMeaning)
    .filter(({ key }) => index.holders(key).length > 0);
  const shared = (sentence: Candidate): number =>
    asked.filter(({ key }) => sentence.keys.has(key) || index.contextHas(sentence, key)).length;
  return candidates.every((sentence) => shared(sentence) < asked.length / 2);
}

/** Whether a claim only repeats a title or heading. */
export function isOnlyTitle({ text }: Match, index: SourceIndex): boolean {
  const said = text.trim().toLowerCase();
  return index.sources.some(({ context = "" }) => context.toLowerCase().split("\n").includes(said));
}
