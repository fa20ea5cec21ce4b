import type { Span } from "../../../../src-shared/document.ts";
import { type Fragment, type Run, widthOf } from "./geometry.ts";
import type { Hyphens } from "./hyphens.ts";
import { type Cell, gapText } from "./lines.ts";
import { meetUnspaced, RIGHT_TO_LEFT, withBracketsRighted } from "./scripts.ts";

/** A word, or two characters of a script without spaces. */
const PIECE = /[\u2e80-\u9fff]{1,2}|[^\s\u2e80-\u9fff]+/g;

const fraction = (value: number): number => Math.round(Math.min(1, Math.max(0, value)) * 1000) / 1000;

/** Builds a block's text, keeping the place on the page of each part. */
export class BlockText {
  text = "";
  readonly spans: Span[] = [];
  readonly #hyphens: Hyphens;

  constructor(hyphens: Hyphens) {
    this.#hyphens = hyphens;
  }

  /** Adds the lines of a paragraph or of a table's cell, and returns their text. */
  addLines(lines: readonly Cell[]): string {
    const start = this.text.length;
    for (const [index, line] of lines.entries()) {
      const above = lines[index - 1];
      if (above) this.#endLine(above.text, line.text);
      for (const [position, fragment] of line.fragments.entries()) {
        const previous = line.fragments[position - 1];
        if (previous) this.text += gapText(previous, fragment);
        this.#add(fragment);
      }
    }
    this.text = withBracketsRighted(this.text);
    return this.text.slice(start);
  }

  #endLine(above: string, below: string): void {
    if (!/[\p{L}\d]-$/u.test(above) || /^(and|or|to|und|oder) /.test(below)) {
      if (!meetUnspaced(above, below)) this.text += " ";
    } else if (this.#hyphens.onlyBreaksWord(above, below)) {
      this.text = this.text.slice(0, -1);
      const last = this.spans.at(-1);
      if (last) last[1] = this.text.length;
      if (last && last[0] === last[1]) this.spans.pop();
    }
  }

  /** A viewer divides a span from left to right, so text that runs any other way gets a span for each word. */
  #add(fragment: Fragment): void {
    const { text, frame, words } = fragment;
    const backwards = frame.plain && RIGHT_TO_LEFT.test(text) && !/[a-z]{3}/i.test(text);
    const mark = (from: number, to: number, word?: Run): void => {
      const along = (offset: number): number => fragment.left + (widthOf(fragment) * offset) / text.length;
      const guessed: [number, number] = backwards
        ? [along(text.length - to), along(text.length - from)]
        : [along(from), along(to)];
      const [left, right] = word ? [word.left, word.right] : guessed;
      const box = frame.toPage({ left, right, top: fragment.top, bottom: fragment.bottom });
      const [x, y] = [fraction(box.left), fraction(box.top)];
      const offset = this.text.length;
      this.spans.push([
        offset + from,
        offset + to,
        x,
        y,
        fraction(fraction(box.right) - x),
        fraction(fraction(box.bottom) - y),
      ]);
    };
    if (words?.map((word) => word.text).join(" ") === text)
      for (const [at, { 0: piece, index }] of [...text.matchAll(/\S+/g)].entries())
        mark(index, index + piece.length, words[at]);
    else if (frame.plain && !backwards) mark(0, text.length);
    else for (const { 0: piece, index } of text.matchAll(PIECE)) mark(index, index + piece.length);
    this.text += text;
  }
}
