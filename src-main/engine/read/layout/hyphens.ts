import type { PageText } from "./geometry.ts";

const WORD = /\p{L}+(?:-\p{L}+)*/gu;

/** Knows a document's words, to tell "exam-ine" broken by the line's end from "long-term". */
export class Hyphens {
  readonly #pages: readonly PageText[];
  #words?: Set<string>;

  constructor(pages: readonly PageText[]) {
    this.#pages = pages;
  }

  /** Whether the hyphen that ends `before` is there only because the line ended. */
  onlyBreaksWord(before: string, after: string): boolean {
    const head = /(\p{L}+)-$/u.exec(before.slice(-40))?.[1]?.toLowerCase();
    const tail = /^\p{L}+/u.exec(after)?.[0];
    if (!head || !tail) return false;
    this.#words ??= this.#collectWords();
    const lowerTail = tail.toLowerCase();
    if (this.#words.has(`${head}-${lowerTail}`)) return false;
    if (this.#words.has(head + lowerTail)) return true;
    const bothWords = head.length > 2 && tail.length > 2 && this.#words.has(head) && this.#words.has(lowerTail);
    return tail === lowerTail && head.length > 1 && !bothWords;
  }

  #collectWords(): Set<string> {
    const words = new Set<string>();
    for (const { text } of this.#pages.flatMap((page) => page.layers[0]?.fragments ?? [])) {
      // A line's first and last words may be halves.
      for (const word of text
        .toLowerCase()
        .match(WORD)
        ?.slice(1, text.endsWith("-") ? -1 : undefined) ?? [])
        words.add(word);
    }
    return words;
  }
}
