import type { Answer, AskRequest, answerCalls, Exchange } from "../../../src-shared/contract/answer.ts";
import type { CallContext, Handlers } from "../handlers.ts";
import type { Library } from "../library/types.ts";

export interface Rehearsal extends Answer {
  /** Why the chat model gave no whole answer. */
  failure?: string;
}

export interface Answers {
  answer(library: Library, request: Omit<AskRequest, "library">, context: CallContext<"ask">): Promise<Answer>;
  /**
   * As `answer`, for measuring: it is kept nowhere, the cache is neither read nor written, and a chat model's words
   * stand however poor they are.
   */
  rehearse(...request: Parameters<Answers["answer"]>): Promise<Rehearsal>;
  /** Drops the answers that are only in memory: the cached ones, and those that a full disk left there. */
  forgetUnsaved(): void;
  /** The exchanges that were given a thumbs up or down. */
  rated(library: Library): Exchange[];
  handlers: Handlers<keyof typeof answerCalls>;
}
