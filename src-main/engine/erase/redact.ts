import type { Answer, Sentence } from "../../../src-shared/contract/answer.ts";

const FORGOTTEN = "*(Forgotten.)*";

/** An answer without what it took from some files. A model's uncited words could come from any file that it read. */
export function redact(answer: Answer, isForgotten: (file: { path: string }) => boolean): Answer {
  const { computation, proposal, closest, disagreement, ...rest } = answer;
  const isFromFile = ({ citations }: Sentence): boolean =>
    citations.some(isForgotten) || (citations.length === 0 && answer.method === "model");
  const kept = {
    ...rest,
    sources: answer.sources.filter((source) => !isForgotten(source)),
    closest: closest?.filter((quote) => !isForgotten(quote)),
    disagreement: disagreement?.some(isForgotten) ? undefined : disagreement,
  };
  // A table, and a stopped answer's last words, lie outside any sentence.
  const isWhollyFromFile =
    (computation?.query ?? proposal)?.tables.some((table) => table.grid !== undefined || isForgotten(table)) ||
    (answer.stopped && answer.method === "model");
  if (isWhollyFromFile) return { ...kept, text: FORGOTTEN, sentences: [], confidence: undefined };
  let [text, from, wasCut] = ["", 0, false];
  const sentences: Sentence[] = [];
  for (const sentence of answer.sentences) {
    const isCut = isFromFile(sentence);
    if (!(isCut && wasCut)) text += answer.text.slice(from, sentence.start) + (isCut ? FORGOTTEN : sentence.text);
    if (!isCut) sentences.push({ ...sentence, start: text.length - sentence.text.length, end: text.length });
    [from, wasCut] = [sentence.end, isCut];
  }
  const isCut = sentences.length < answer.sentences.length;
  return {
    ...kept,
    computation,
    proposal,
    text: text + answer.text.slice(from),
    sentences,
    confidence: isCut ? undefined : answer.confidence,
  };
}
