import type { Run } from "./anchors.ts";
import { commonTokens, shareOf } from "./match.ts";
import { type Both, countWords, OPENS, type Side, type Span, type Token } from "./tokens.ts";

/** The share of a sentence's words that must have come along for it to be the same one. */
const LEAST_KEPT = 0.6;
/** In tokens. A shorter part of a sentence is a turn of phrase that was used again. */
const LEAST_PART = 12;
const LEAST_WORDS = 4;
/** In tokens: how much may have been edited between two pieces of one move. */
const WIDEST_GAP = 30;

/** One side's tokens, and which of them are spoken for. */
class Claims {
  readonly #tokens: Token[];
  readonly #taken: Uint8Array;

  constructor({ tokens }: Side) {
    this.#tokens = tokens;
    this.#taken = Uint8Array.from(tokens, ({ partner }) => Number(partner !== undefined));
  }

  tokensIn({ from, to }: Span): Token[] {
    return this.#tokens.slice(from, to);
  }

  isFree({ from, to }: Span): boolean {
    return from <= to && !this.#taken.subarray(from, to).includes(1);
  }

  take({ from, to }: Span): void {
    this.#taken.fill(1, from, to);
  }

  sentenceAround({ from, to }: Span): Span {
    while (!this.#tokens[from]?.opens && this.#taken[from - 1] === 0) from--;
    while (!this.#tokens[to]?.opens && this.#taken[to] === 0) to++;
    return { from, to };
  }

  isWorthTelling(span: Span): boolean {
    const isWhole = [span.from, span.to].every(
      (at) => (this.#tokens[at]?.opens ?? OPENS.paragraph) === OPENS.paragraph,
    );
    return isWhole || countWords(this.tokensIn(span)) >= LEAST_WORDS;
  }
}

/** The text that stands elsewhere now, edited or not. `strays` are the anchors that are out of order. */
export function findMoves(sides: Both<Side>, strays: readonly Run[]): Both<Span>[] {
  const [old, now] = [new Claims(sides[0]), new Claims(sides[1])];
  const moves: Both<Span>[] = [];
  for (const { before, after, length } of strays) {
    const exact: Both<Span> = [
      { from: before, to: before + length },
      { from: after, to: after + length },
    ];
    if (!old.isFree(exact[0]) || !now.isFree(exact[1])) continue;
    const whole: Both<Span> = [old.sentenceAround(exact[0]), now.sentenceAround(exact[1])];
    const tokens: Both<Token[]> = [old.tokensIn(whole[0]), now.tokensIn(whole[1])];
    const isSame = shareOf(commonTokens(tokens), tokens) >= LEAST_KEPT;
    if (!isSame && length < LEAST_PART) continue;
    const move = isSame ? whole : exact;
    const last = moves.at(-1);
    if (last) {
      const [oldGap, newGap] = [
        { from: last[0].to, to: move[0].from },
        { from: last[1].to, to: move[1].from },
      ];
      const [oldWidth, newWidth] = [oldGap.to - oldGap.from, newGap.to - newGap.from];
      const isNear = oldWidth === newWidth || Math.max(oldWidth, newWidth) <= WIDEST_GAP;
      if (isNear && old.isFree(oldGap) && now.isFree(newGap)) {
        [move[0].from, move[1].from] = [last[0].from, last[1].from];
        moves.pop();
      }
    }
    old.take(move[0]);
    now.take(move[1]);
    moves.push(move);
  }
  return moves.filter(([span]) => old.isWorthTelling(span));
}
