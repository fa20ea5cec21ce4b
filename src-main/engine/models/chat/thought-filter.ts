const THOUGHT_TAGS = [
  ["<think>", "</think>"],
  ["<thinking>", "</thinking>"],
  ["[THINK]", "[/THINK]"],
  ["<|channel>", "<channel|>"],
] as const;

/** Takes a reply as it streams, and passes it on without the thoughts that it may start with. */
export class ThoughtFilter {
  readonly #onText?: (text: string) => void;
  #held = "";
  /** The tag that will end the thought that is open. */
  #closing?: string;
  #text = "";

  constructor(onText?: (text: string) => void) {
    this.#onText = onText;
  }

  /** What has been passed on. */
  get text(): string {
    return this.#text;
  }

  push(piece: string): void {
    this.#held += piece;
    if (this.#text !== "" || this.#skipThoughts()) this.#release();
  }

  end(): string {
    if (!this.#closing) this.#release();
    return this.#text;
  }

  /** Whether what is held now is the start of the answer. */
  #skipThoughts(): boolean {
    for (;;) {
      if (this.#closing) {
        const end = this.#held.indexOf(this.#closing);
        this.#held = this.#held.slice(end < 0 ? -this.#closing.length : end + this.#closing.length);
        if (end < 0) return false;
      }
      this.#held = this.#held.trimStart();
      this.#closing = THOUGHT_TAGS.find(([opening]) => this.#held.startsWith(opening))?.[1];
      if (!this.#closing) return !THOUGHT_TAGS.some(([opening]) => opening.startsWith(this.#held));
    }
  }

  #release(): void {
    const piece = this.#held;
    this.#held = "";
    this.#text += piece;
    if (piece !== "") this.#onText?.(piece);
  }
}
