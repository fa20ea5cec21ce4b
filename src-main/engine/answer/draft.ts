import { randomUUID } from "node:crypto";
import type { Answer, AskEvent, Illustration, Sentence } from "../../../src-shared/contract/answer.ts";
import { withoutStructure } from "../library/passages/structure.ts";
import type { FoundPassage } from "../search/types.ts";
import { Stopwatch } from "../support/stopwatch.ts";
import type { Opening } from "./write/opening.ts";

export type Content = Omit<Answer, "id" | "timings">;

/** An answer in the making. It tells the caller of each step, and holds what there is to keep if the caller stops it. */
export class Draft {
  readonly stopwatch = new Stopwatch();
  readonly content: Content = {
    found: true,
    text: "",
    sentences: [],
    sources: [],
    steps: [],
    method: "reply",
    usage: { promptTokens: 0, completionTokens: 0 },
  };
  /** What the chat model was given, for the trace. */
  prompt?: string;
  opening?: Opening;
  /** Those that the chat model was given as pictures. */
  sentIllustrations: Illustration[] = [];
  /** Files that it holds values of, beside those of its sources. */
  alsoUsed: string[] = [];
  /** Set when a passing fault shaped the answer, so that it is not given again. */
  uncacheable = false;
  /** Why the chat model gave no whole answer. */
  modelFailure?: string;
  /** Set where the chat model ran out of room, or broke off. */
  isIncomplete = false;
  /** Why some sentences could not be checked. */
  checkFailure?: string;
  readonly #emit: (event: AskEvent) => void;
  #streaming = true;

  constructor(emit: (event: AskEvent) => void) {
    this.#emit = emit;
  }

  beginStep(text: string | undefined): void {
    if (!text) return;
    this.content.steps?.push(text);
    this.#emit({ type: "step", text });
  }

  progress(label: string, done: number, total: number): void {
    this.#emit({ type: "progress", label, done, total });
  }

  showSources(passages: readonly FoundPassage[]): void {
    const sources = passages.map(withoutStructure);
    this.content.sources = sources;
    this.#emit({ type: "sources", sources });
  }

  write(text: string): void {
    if (text === "") return;
    this.stopwatch.mark("firstToken");
    this.content.text += text;
    if (this.#streaming) this.#emit({ type: "token", text });
  }

  addSentence(sentence: Sentence): void {
    this.content.sentences.push(sentence);
    if (this.#streaming) this.#emit({ type: "sentence", ...sentence });
  }

  /**
   * Writes a sentence that needs no check: a quotation with its citations, the engine's own words, or one
   * that is known to be in `doubt`.
   */
  say(text: string, citations: Sentence["citations"] = [], doubt?: string, calculations?: string[]): void {
    const start = this.content.text.length;
    this.write(text);
    this.addSentence({
      text,
      start,
      end: start + text.length,
      support: doubt ? "unsupported" : citations.length > 0 ? "supported" : "none",
      ...(doubt && { reason: doubt }),
      citations,
      ...(calculations && { calculations }),
    });
  }

  notify(notice: string): void {
    this.content.notice = [this.content.notice, notice].filter(Boolean).join(" ");
  }

  /** Drops the text. What was streamed can't be taken back, so the new text arrives with the finished answer alone. */
  startOver(): void {
    this.#streaming &&= this.content.text === "";
    this.content.text = "";
    this.content.sentences = [];
  }

  toAnswer(): Answer {
    return { id: randomUUID(), ...this.content, timings: this.stopwatch.timings() };
  }

  replay(content: Content): void {
    this.showSources(content.sources);
    this.write(content.text);
    for (const sentence of content.sentences) this.addSentence(sentence);
    Object.assign(this.content, content);
  }
}
