import { setImmediate as nextTurn } from "node:timers/promises";
import type { Block } from "../../../src-shared/document.ts";
import { documentText } from "../../../src-shared/document-text.ts";
import { MOST_MATCHES } from "../../../src-shared/find-limits.ts";

const CHARACTERS_PER_TURN = 500_000;

export interface Sought {
  text: string;
  near?: number;
  /** How many matches to pass over. */
  skip?: number;
}

export interface TextMatch {
  start: number;
  end: number;
  block: number;
  page?: number;
}

/** Lower case, of the same length, with one kind of quote, dash and space. */
function fold(text: string): string {
  return text
    .replaceAll("İ", "i")
    .toLowerCase()
    .replaceAll("ς", "σ")
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[‐‑–—]/g, "-")
    .replace(/[^\S ]/g, " ");
}

/** Where the words end, if they follow from `start` with any spaces between them. */
function endOfWords(text: string, words: readonly string[], start: number): number | undefined {
  let at = start;
  for (const [index, word] of words.entries()) {
    if (index > 0 && text[at] !== " ") return undefined;
    while (text[at] === " ") at++;
    if (!text.startsWith(word, at)) return undefined;
    at += word.length;
  }
  return at;
}

/** A document's text, ready to be searched whatever the case and the spacing. No step of it holds the process up. */
export class TextFinder {
  readonly #blocks: readonly Block[];
  readonly #offsets: readonly number[];
  #text?: Promise<string>;

  constructor(blocks: readonly Block[], offsets: readonly number[]) {
    this.#blocks = blocks;
    this.#offsets = offsets;
  }

  /** In the order of the document; with `near`, the match nearest to it is moved to the front. */
  async find(
    { text: wanted, near, skip = 0 }: Sought,
    signal: AbortSignal,
  ): Promise<{ matches: TextMatch[]; total: number }> {
    const words = fold(wanted).split(" ").filter(Boolean);
    const [first] = words;
    if (first === undefined) return { matches: [], total: 0 };
    this.#text ??= this.#foldAll();
    const text = await this.#text;
    const spans: [number, number][] = [];
    let nearest: [number, number] | undefined;
    let [total, pauseAt] = [0, CHARACTERS_PER_TURN];
    for (
      let start = text.indexOf(first), end: number | undefined;
      start >= 0;
      start = text.indexOf(first, end ?? start + 1)
    ) {
      if (start > pauseAt) {
        pauseAt = start + CHARACTERS_PER_TURN;
        await nextTurn(undefined, { signal });
      }
      end = endOfWords(text, words, start);
      if (end === undefined) continue;
      if (++total > skip && spans.length < MOST_MATCHES) spans.push([start, end]);
      if (near !== undefined && (!nearest || Math.abs(start - near) < Math.abs(nearest[0] - near)))
        nearest = [start, end];
    }
    const ordered = nearest ? [nearest, ...spans.filter(([start]) => start !== nearest[0])] : spans;
    return { matches: ordered.map(([start, end]) => this.#place(start, end)), total };
  }

  async #foldAll(): Promise<string> {
    const parts: string[] = [];
    for (let from = 0; from < this.#blocks.length; await nextTurn()) {
      const to = this.#blockAt((this.#offsets[from] ?? 0) + CHARACTERS_PER_TURN) + 1;
      parts.push(fold(documentText(this.#blocks.slice(from, to))));
      from = to;
    }
    return parts.join(" ");
  }

  #blockAt(offset: number): number {
    let [low, high] = [0, this.#offsets.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.#offsets[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #place(start: number, end: number): TextMatch {
    const block = this.#blockAt(start);
    return { start, end, block, page: this.#blocks[block]?.page };
  }
}
