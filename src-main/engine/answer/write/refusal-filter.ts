import { capitalise } from "../../../../src-shared/capitalise.ts";

/** The model opens with this where its sources lack the answer, in whatever language it writes. */
export const REFUSAL_MARK = "NOT FOUND";

/** Holds back a reply that opens with the mark, so that a wider look can take its place unseen. */
export class RefusalFilter {
  #held = "";
  #isAnswer = false;

  /** What followed the mark. Nothing, for a reply without it. */
  get explanation(): string | undefined {
    const isMarked = !this.#isAnswer && this.#bare().startsWith(REFUSAL_MARK);
    return isMarked
      ? capitalise(
          this.#bare()
            .slice(REFUSAL_MARK.length)
            .replace(/^[\s*"”:.–—-]+/, "")
            .trim(),
        )
      : undefined;
  }

  /** The part of the text so far that can be shown now. */
  pass(text: string): string {
    if (this.#isAnswer) return text;
    this.#held += text;
    return REFUSAL_MARK.startsWith(this.#bare()) ? "" : this.rest();
  }

  /** What is still held back when the model ends, unless it is a refusal. */
  rest(): string {
    if (this.#isAnswer || this.explanation !== undefined) return "";
    this.#isAnswer = true;
    return this.#held;
  }

  #bare(): string {
    return this.#held.replace(/^[\s*"“]+/, "");
  }
}
