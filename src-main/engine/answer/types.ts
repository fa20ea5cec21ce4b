import type { Answer, AskRequest, answerCalls, Exchange } from "../../../src-shared/contract/answer.ts";
import type { CallContext, Handlers } from "../handlers.ts";
import type { Library } from "../library/types.ts";

export interface Answers {
  answer(library: Library, request: Omit<AskRequest, "library">, context: CallContext<"ask">): Promise<Answer>;
  /** As `answer`, for measuring: it is kept nowhere, and the cache is neither read nor written. */
  rehearse: Answers["answer"];
  /** The exchanges that were given a thumbs up or down. */
  rated(library: Library): Exchange[];
  handlers: Handlers<keyof typeof answerCalls>;
}
