import type { GenerateRequest } from "../types.ts";

type Listener = Pick<GenerateRequest, "onText" | "enough">;

const THOUGHT_TAGS = [
  ["<think>", "</think>"],
  ["<thinking>", "</thinking>"],
  ["[THINK]", "[/THINK]"],
  ["<|channel>", "<channel|>"],
] as const;

/** Takes a reply as it streams, and passes it on without the thoughts that it may start with. */
export class ThoughtFilter {
  readonly #listener: Listener;
  #held = "";
  /** The tag that will end the thought that is open. */
  #closing?: string;
  #text = "";
  #enough = false;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  /** What has been passed on. */
  get text(): string {
    return this.#text;
  }

  /** Whether the listener wants no more. */
  get enough(): boolean {
    return this.#enough;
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
    if (piece === "" || this.#enough) return;
    this.#text += piece;
    this.#listener.onText?.(piece);
    this.#enough = this.#listener.enough?.() ?? false;
  }
}
