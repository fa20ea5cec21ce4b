import { randomUUID } from "node:crypto";
import type { Answer, AnswerStyle, AskEvent, Sentence } from "../../../src-shared/contract/answer.ts";
import type { Filter, SearchResult, Turn } from "../../../src-shared/contract/search.ts";
import type { Library } from "../library/types.ts";
import type { ChatModel } from "../models/types.ts";
import { Stopwatch } from "../support/stopwatch.ts";

/** A question with all that its answer depends on. */
export interface Question {
  text: string;
  library: Library;
  history: Turn[];
  /** The files that the last answer of its chat cited. */
  lastCited: string[];
  filter?: Filter;
  style: AnswerStyle;
  instructions: string;
  thinking: boolean;
  model?: ChatModel;
  /** Whether some of the library's files are still being indexed. */
  indexing: boolean;
  signal: AbortSignal;
}

export type Content = Omit<Answer, "id" | "timings">;

/** An answer in the making. It tells the caller of each step, and holds what there is to keep if the caller stops it. */
export class Draft {
  readonly stopwatch = new Stopwatch();
  readonly content: Content = {
    found: true,
    text: "",
    sentences: [],
    sources: [],
    method: "reply",
    usage: { promptTokens: 0, completionTokens: 0 },
  };
  /** What the chat model was given, for the trace. */
  prompt?: string;
  /** Set when a passing fault shaped the answer, so that it is not given again from the cache. */
  makeshift = false;
  /** Whether the chat model ran out of room. */
  truncated = false;
  readonly #emit: (event: AskEvent) => void;
  #streaming = true;

  constructor(emit: (event: AskEvent) => void) {
    this.#emit = emit;
  }

  progress(label: string, done: number, total: number): void {
    this.#emit({ type: "progress", label, done, total });
  }

  showSources(sources: SearchResult[]): void {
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

  /** Writes a sentence that needs no check: a quotation with its citations, or the engine's own words. */
  say(text: string, citations: Sentence["citations"] = []): void {
    const start = this.content.text.length;
    this.write(text);
    this.addSentence({
      text,
      start,
      end: start + text.length,
      support: citations.length > 0 ? "supported" : "none",
      citations,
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
