import type { Answer, Sentence } from "../../../src-shared/contract/answer.ts";
import { terms } from "../text/terms.ts";

const FORGOTTEN = "*(Forgotten.)*";

/** More than the marks of a list or a rule. */
const SAYS_SOMETHING = /\p{L}|\d{3}/u;

/**
 * An answer without what it took from some files. A model's words could come from any file that it read, or from
 * the chat before it, so of those only the sentences stay that other files bear out. A sentence can be borne out and
 * still have a word of its own, so none may have one that `mayBeForgotten`, unless those files have it too.
 */
export function redact(
  answer: Answer,
  isForgotten: (file: { path: string }) => boolean,
  mayBeForgotten = (_term: string): boolean => true,
): Answer {
  const { computation, proposal, closest, disagreement, steps: _steps, offers: _offers, ...rest } = answer;
  const isByModel = answer.method === "model";
  const sources = answer.sources.filter((source) => !isForgotten(source));
  const isBorneOut = ({ text, citations, support }: Sentence): boolean => {
    const grounds = new Set(
      terms([...citations.map(({ quote }) => quote), ...sources.map((source) => source.text)].join("\n")),
    );
    return (
      citations.length > 0 &&
      support === "supported" &&
      terms(text).every((term) => grounds.has(term) || !mayBeForgotten(term))
    );
  };
  const isFromFile = (sentence: Sentence): boolean =>
    [...sentence.citations, ...(sentence.contradicts ?? [])].some(isForgotten) || (isByModel && !isBorneOut(sentence));
  const between = (from: number, to?: number): string => {
    const text = answer.text.slice(from, to);
    return isByModel && SAYS_SOMETHING.test(text) ? `\n\n${FORGOTTEN}\n\n` : text;
  };
  const kept = {
    ...rest,
    sources,
    closest: closest?.filter((quote) => !isForgotten(quote)),
    illustrations: answer.illustrations?.filter((each) => !isForgotten(each)),
    disagreement: disagreement?.some(isForgotten) ? undefined : disagreement,
  };
  // A table, the result of a working, and a stopped answer's last words lie outside any cited sentence.
  const isWhollyFromFile =
    answer.method === "worked-out" ||
    answer.method === "compared" ||
    (computation?.query ?? proposal)?.tables.some((table) => table.grid !== undefined || isForgotten(table)) ||
    (answer.stopped && isByModel);
  if (isWhollyFromFile) return { ...kept, text: FORGOTTEN, sentences: [], confidence: undefined, notice: undefined };
  let [text, from, wasCut] = ["", 0, false];
  const sentences: Sentence[] = [];
  for (const sentence of answer.sentences) {
    const isCut = isFromFile(sentence);
    if (!(isCut && wasCut)) text += between(from, sentence.start) + (isCut ? FORGOTTEN : sentence.text);
    if (!isCut) sentences.push({ ...sentence, start: text.length - sentence.text.length, end: text.length });
    [from, wasCut] = [sentence.end, isCut];
  }
  const isCut = sentences.length < answer.sentences.length;
  return {
    ...kept,
    computation,
    proposal,
    text: (text + between(from)).trimEnd(),
    sentences,
    confidence: isCut ? undefined : answer.confidence,
    notice: isCut ? undefined : answer.notice,
  };
}
