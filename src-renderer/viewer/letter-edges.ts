import type { LetterRun } from "../../src-shared/contract/documents.ts";
import type { Span } from "../../src-shared/document.ts";

/** How wide a text is, in any unit. */
export type Measure = (text: string) => number;

interface Letter {
  text: string;
  left: number;
  right: number;
}

/** How many letters may be passed over to find the next, as after dots that lead to a figure. */
const LOOK_AHEAD = 4;
const SLACK = 0.002;

/** A ligature is shared out among its letters. */
function lettersIn(runs: readonly LetterRun[], [, , left, top, width, height]: Span): Letter[] {
  return runs
    .filter(({ middle }) => middle > top && middle < top + height)
    .flatMap(({ letters, edges }) =>
      letters.flatMap((letter, at) => {
        const [from = 0, to = 0, parts = ""] = [edges[at], edges[at + 1], letter.normalize("NFKC").trim()];
        const step = (to - from) / parts.length;
        return parts
          .split("")
          .map((text, part) => ({ text, left: from + part * step, right: from + (part + 1) * step }));
      }),
    )
    .filter((letter) => letter.left > left - SLACK && letter.left < left + width)
    .sort((a, b) => a.left - b.left);
}

/**
 * Where each character of a span begins, and where the last ends, in fractions of the page. They are the page's own
 * letters' places. What can't be matched to one is spread between its neighbours, by its widths in a common typeface.
 */
export function edgesOf(text: string, span: Span, runs: readonly LetterRun[], measure: Measure): number[] {
  const [, , left, , width] = span;
  const letters = lettersIn(runs, span);
  const known = new Map([
    [0, left],
    [text.length, left + width],
  ]);
  for (let [at, next] = [0, 0]; at < text.length; at++) {
    const wanted = text.charAt(at).normalize("NFKC");
    const ahead = letters.slice(next, next + LOOK_AHEAD).findIndex((letter) => letter.text === wanted);
    const letter = ahead < 0 ? undefined : letters[next + ahead];
    if (!letter) continue;
    known.set(at, letter.left).set(at + 1, letter.right);
    next += ahead + 1;
  }
  const fixed = [...known].sort(([a], [b]) => a - b);
  return fixed.flatMap(([from, start], at) => {
    const [to, end] = fixed[at + 1] ?? [from + 1, start];
    if (to === from + 1) return start;
    const whole = measure(text.slice(from, to)) || 1;
    return Array.from(
      { length: to - from },
      (_, more) => start + ((end - start) * measure(text.slice(from, from + more))) / whole,
    );
  });
}
