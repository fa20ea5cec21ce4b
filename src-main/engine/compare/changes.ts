import type { Change, ChangeSide } from "../../../src-shared/contract/compare.ts";
import type { Location } from "../../../src-shared/contract/search.ts";
import type { Block, Place } from "../../../src-shared/document.ts";
import type { Alignment, Edit } from "./align.ts";
import { flagsOf, type Mention, mentionsAt, ordinaryWords } from "./flags.ts";
import { columnOf } from "./no-change.ts";
import { type Both, countWords, type Side, type Span } from "./tokens.ts";

export type FileIdentity = Pick<Location, "path" | "title" | "version">;

/** In tokens, within the sentence. What a figure is for mostly stands before it. */
const CONTEXT = { before: 14, after: 7, row: 40 };
/** So few words, put into a sentence or taken out of it, change that sentence. */
const MOST_WORDS_WITHIN = 3;

const isEmpty = ({ from, to }: Span): boolean => from === to;

/** Gives the spans of one file their quotes and places. */
class Quoter {
  readonly #side: Side;
  readonly #file: FileIdentity;
  readonly #headings: (string | undefined)[];

  constructor(side: Side, file: FileIdentity) {
    this.#side = side;
    this.#file = file;
    const compared = new Set(side.tokens.map(({ block }) => block));
    let heading: string | undefined;
    this.#headings = side.document.blocks.map(({ kind, text }, at) => {
      // The title is over everything, and tells no place from another.
      if (kind === "heading" && compared.has(at)) heading = at === 0 ? undefined : text;
      return heading;
    });
  }

  quote(span: Span): ChangeSide {
    const { tokens, text, document } = this.#side;
    const { from, to } = this.#withContext(span);
    const first = tokens[isEmpty(span) ? Math.min(from, tokens.length - 1) : span.from];
    const block = document.blocks[first?.block ?? 0];
    const place = tokens[span.from - 1]?.end ?? tokens[0]?.start ?? 0;
    const [start, end] = isEmpty(span) ? [place, place] : [first?.start ?? 0, tokens[span.to - 1]?.end ?? 0];
    const around = { start: tokens[from]?.start ?? 0, end: tokens[to - 1]?.end ?? 0 };
    const isInCell = first && !isEmpty(span) && !text.slice(start, end).includes("|");
    return {
      ...this.#file,
      ...(block && placeOf(block)),
      ...around,
      quote: text.slice(around.start, around.end),
      words: { text: text.slice(start, end), start, end },
      heading: block?.kind === "heading" ? undefined : this.#headings[first?.block ?? 0],
      column: (isInCell && columnOf(first, this.#side)) || undefined,
    };
  }

  #withContext(span: Span): Span {
    const { tokens } = this.#side;
    let { from, to } = span;
    // Between two sentences, the place is told by the one before.
    if (isEmpty(span) && tokens[from]?.opens !== 0)
      [from, to] = from > 0 ? [from - 1, to] : [0, Math.min(1, tokens.length)];
    const [before, after] = tokens[from]?.isInRow ? [CONTEXT.row, CONTEXT.row] : [CONTEXT.before, CONTEXT.after];
    while (from > Math.max(0, span.from - before) && !tokens[from]?.opens) from--;
    while (to < span.to + after && tokens[to]?.opens === 0) to++;
    while (from < span.from - 1 && !tokens[from]?.opens && /^[,;:.)]$/.test(tokens[from]?.key ?? "")) from++;
    return { from, to };
  }
}

function placeOf({ page, printedPage, sheet, row, slide, message, part, time }: Block): Place {
  const place = { page, printedPage, sheet, row, slide, message, part, time };
  return Object.fromEntries(Object.entries(place).filter(([, value]) => value !== undefined));
}

/** Takes in all of a figure or a date that was edited in part: "$450", and not "450". */
function widened(spans: Both<Span>, mentions: Both<Mention[]>, sides: Both<Side>): Both<Span> {
  const [old, now] = spans;
  const [before, after] = [sides[0].tokens, sides[1].tokens];
  const isShared = (oldAt: number, newAt: number): boolean =>
    before[oldAt]?.key === after[newAt]?.key &&
    [before[oldAt], after[newAt]].some((token, side) =>
      mentions[side]?.some(({ start, end }) => token && start <= token.start && token.start < end),
    );
  let [left, right] = [0, 0];
  while (isShared(old.from - left - 1, now.from - left - 1)) left++;
  while (isShared(old.to + right, now.to + right)) right++;
  return [
    { from: old.from - left, to: old.to + right },
    { from: now.from - left, to: now.to + right },
  ];
}

function kindOf(spans: Both<Span>, sides: Both<Side>): Change["kind"] {
  if (!spans.some(isEmpty)) return "changed";
  const side = isEmpty(spans[0]) ? 1 : 0;
  const tokens = sides[side].tokens.slice(spans[side].from, spans[side].to);
  const isWhole = tokens[0]?.opens && tokens.at(-1)?.closes;
  if (!isWhole && countWords(tokens) <= MOST_WORDS_WITHIN) return "changed";
  return side === 1 ? "added" : "removed";
}

/** The edits as people and programs read them, with those that have flags first. */
export function changesOf({ sides, edits }: Alignment, files: Both<FileIdentity>): Change[] {
  const [old, now] = [new Quoter(sides[0], files[0]), new Quoter(sides[1], files[1])];
  const ordinary = ordinaryWords(sides);
  function changeOf({ spans: own, isMove }: Edit): Change {
    if (isMove) return { kind: "moved", flags: [], before: old.quote(own[0]), after: now.quote(own[1]) };
    const mentions: Both<Mention[]> = [mentionsAt(own[0], sides[0], ordinary), mentionsAt(own[1], sides[1], ordinary)];
    const spans = widened(own, mentions, sides);
    const [kind, flags, before, after] = [
      kindOf(spans, sides),
      flagsOf(mentions),
      old.quote(spans[0]),
      now.quote(spans[1]),
    ];
    if (kind === "added") return { kind, flags, after, opposite: before };
    return kind === "removed" ? { kind, flags, before, opposite: after } : { kind, flags, before, after };
  }
  return edits.map(changeOf).sort((a, b) => Number(b.flags.length > 0) - Number(a.flags.length > 0));
}
