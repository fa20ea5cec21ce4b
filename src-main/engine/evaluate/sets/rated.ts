import { setImmediate as nextTurn } from "node:timers/promises";
import type { Exchange } from "../../../../src-shared/contract/answer.ts";
import { type LabelledQuestion, MAX_QUESTIONS } from "../../../../src-shared/contract/evaluate.ts";
import type { Source } from "../../../../src-shared/contract/library.ts";
import type { Turn } from "../../../../src-shared/contract/search.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Answers } from "../../answer/types.ts";
import type { Library } from "../../library/types.ts";
import { nameInSource } from "./file-names.ts";

const EXCHANGES_REMEMBERED = 3;

/** What was said before each rated answer in its chat, by the answer's id. A follow-up needs it. */
async function historiesIn(library: Library, { handlers }: Answers, signal: AbortSignal): Promise<Map<string, Turn[]>> {
  const [inLibrary, context] = [{ library: library.info().name }, { signal, emit: (): void => {} }];
  const histories = new Map<string, Turn[]>();
  for (const { id } of (await handlers["chats.list"](inLibrary, context)).chats) {
    await nextTurn(undefined, { signal });
    const { exchanges } = await handlers["chats.get"]({ ...inLibrary, id }, context);
    exchanges.forEach(({ answer, rating }, at) => {
      if (!rating || at === 0) return;
      const turns = exchanges.slice(Math.max(0, at - EXCHANGES_REMEMBERED), at).flatMap((earlier): Turn[] => [
        { role: "user", text: earlier.question },
        { role: "assistant", text: earlier.answer.text },
      ]);
      histories.set(answer.id, turns);
    });
  }
  return histories;
}

/** A thumbs up makes the answer and its citations the labels. A thumbs down says only that they are not. */
function labelsOf({ answer, rating }: Exchange, sources: readonly Source[]): Omit<LabelledQuestion, "id" | "question"> {
  if (rating === "down") return { evidence: [] };
  if (!answer.found) return { unanswerable: true, evidence: [] };
  const cited = answer.sentences
    .flatMap(({ citations }) => citations)
    .map(({ path, page, quote }) => ({ file: nameInSource(path, sources), page, quote }));
  return { answers: [answer.text], evidence: [...new Map(cited.map((each) => [JSON.stringify(each), each])).values()] };
}

/** One for each rated question that was put to the whole library. Of its ratings, the latest thumbs up counts. */
export async function ratedQuestions(
  { library, sources, answers }: { library: Library; sources: readonly Source[]; answers: Answers },
  signal: AbortSignal,
): Promise<LabelledQuestion[]> {
  const histories = await historiesIn(library, answers, signal);
  const questions = new Map<string, LabelledQuestion>();
  for (const exchange of answers.rated(library)) {
    const { question, answer, filter, rating } = exchange;
    const isFromPassages = !answer.found || answer.method === "model" || answer.method === "quotes";
    if (!isFromPassages || answer.stopped || Object.keys(filter ?? {}).length > 0) continue;
    const history = histories.get(answer.id);
    const key = JSON.stringify([question, history]);
    if (rating === "up" || !questions.has(key))
      questions.set(key, { id: answer.id, question, history, ...labelsOf(exchange, sources) });
  }
  if (questions.size > 0) return [...questions.values()].slice(-MAX_QUESTIONS);
  throw new FootnoteError(
    "empty",
    "No answer from this library has been rated yet. Give some a thumbs up or down first.",
  );
}
