import type { Document } from "../../../src-shared/document.ts";
import { cutWhere } from "../support/lists.ts";
import { findAnchors, inOrder, type Run } from "./anchors.ts";
import { furnitureOf } from "./furniture.ts";
import { type Hunk, hunksOf, tokensOf } from "./hunks.ts";
import { link, matchGaps } from "./match.ts";
import { findMoves } from "./moves.ts";
import { Differences } from "./no-change.ts";
import { type Both, countWords, OPENS, type Side, type Span, sideOf, type Token } from "./tokens.ts";

/** A change, in the tokens of both sides. An empty span is the place of what only the other side has. */
export interface Edit {
  spans: Both<Span>;
  isMove?: boolean;
}

export interface Alignment {
  sides: Both<Side>;
  /** In the order of the later text. */
  edits: Edit[];
  /** What stayed in its place, in order. */
  kept: Run[];
  /** The share of the shorter side's words that have a partner. */
  shared: number;
}

/** Whole sentences of more words than this, with nothing in common, are one removed and another added. */
const MOST_WORDS_REPLACED = 6;
/** More new paragraphs in a row than this are one change. */
const MOST_TOLD_APART = 12;

function spanOf(tokens: readonly Token[]): Span {
  return { from: tokens[0]?.at ?? 0, to: (tokens.at(-1)?.at ?? -1) + 1 };
}

/** Cuts where text was moved away, and between paragraphs. */
function piecesOf(tokens: readonly Token[], { document }: Side, byParagraph: boolean): Token[][] {
  // A heading stays with what follows it, and a new page need not be a new paragraph.
  function startsAnew(token: Token, previous: Token): boolean {
    const [block, above] = [document.blocks[token.block], document.blocks[previous.block]];
    const mayRunOn = block?.page !== above?.page && block?.kind === "paragraph" && token.number === undefined;
    return token.opens === OPENS.paragraph && above?.kind !== "heading" && !mayRunOn;
  }
  return cutWhere(tokens, ({ at }, previous) => at !== previous.at + 1).flatMap((piece) => {
    const paragraphs = cutWhere(piece, startsAnew);
    return byParagraph && paragraphs.length <= MOST_TOLD_APART ? paragraphs : [piece];
  });
}

function editsOf({ spans }: Hunk, lists: Both<readonly Token[]>, sides: Both<Side>): Edit[] {
  const tokens = tokensOf(spans, lists);
  const isRewritten =
    tokens.every((each) => each[0]?.opens && each.at(-1)?.closes) &&
    tokens.some((each) => each[0]?.isInRow || countWords(each) > MOST_WORDS_REPLACED);
  const isReplaced = !isRewritten && tokens.every((each) => each.length > 0);
  const [removed, added] = [piecesOf(tokens[0], sides[0], !isReplaced), piecesOf(tokens[1], sides[1], !isReplaced)];
  function place(side: 0 | 1): Span {
    const [previous, next] = [lists[side][spans[side].from - 1], lists[side][spans[side].from]];
    const at = previous && (!next || next.opens) ? previous.at + 1 : (next?.at ?? 0);
    return { from: at, to: at };
  }
  const replaced: Edit[] = isReplaced ? [{ spans: [spanOf(removed.shift() ?? []), spanOf(added.shift() ?? [])] }] : [];
  return [
    ...replaced,
    ...removed.map((piece): Edit => ({ spans: [spanOf(piece), place(1)] })),
    ...added.map((piece): Edit => ({ spans: [place(0), spanOf(piece)] })),
  ];
}

function runsBetween(hunks: readonly Hunk[], [before, after]: Both<readonly Token[]>): Run[] {
  const runs: Run[] = [];
  let [old, now] = [0, 0];
  for (const hunk of [...hunks, undefined]) {
    for (; old < (hunk?.spans[0].from ?? before.length); old++, now++) {
      const [last, next] = [runs.at(-1), { before: before[old]?.at ?? 0, after: after[now]?.at ?? 0, length: 1 }];
      if (last && last.before + last.length === next.before && last.after + last.length === next.after) last.length++;
      else runs.push(next);
    }
    if (hunk) [old, now] = [hunk.spans[0].to, hunk.spans[1].to];
  }
  return runs;
}

/** Finds what two documents have in common, and so what differs. */
export function align(documents: Both<Document>): Alignment {
  const furniture = furnitureOf(documents);
  const sides: Both<Side> = [sideOf(documents[0], furniture), sideOf(documents[1], furniture)];
  const all: Both<Token[]> = [sides[0].tokens, sides[1].tokens];
  const anchors = findAnchors(sides);
  const ordered = inOrder(anchors);
  for (const { before, after, length } of ordered)
    for (let by = 0; by < length; by++) link([all[0][before + by], all[1][after + by]]);
  const moves = findMoves(
    sides,
    anchors.filter((run) => !ordered.has(run)),
  );

  const moved = moves.map((spans) => tokensOf(spans, all));
  const away = new Set(moved.flat(2));
  const staying: Both<Token[]> = [
    all[0].filter((token) => !away.has(token)),
    all[1].filter((token) => !away.has(token)),
  ];
  for (const lists of [staying, ...moved]) matchGaps(lists);

  const differences = new Differences(sides);
  const edited = (hunks: Hunk[], lists: Both<Token[]>): Edit[] =>
    hunks.flatMap((hunk) => (hunk.isNoChange ? [] : editsOf(hunk, lists, sides)));
  const hunks = hunksOf(staying, differences);
  // A footnote stands under its paragraph in one format, and at the foot of its page in another.
  const isNote = (spans: Both<Span>): boolean =>
    documents[0].format !== documents[1].format &&
    sides.some(({ document, tokens }, side) =>
      tokens.slice(spans[side]?.from, spans[side]?.to).every(({ block }) => document.blocks[block]?.kind === "note"),
    );
  const edits = [
    ...edited(hunks, staying),
    ...moves.filter((spans) => !isNote(spans)).map((spans): Edit => ({ spans, isMove: true })),
    ...moved.flatMap((lists) => edited(hunksOf(lists, differences), lists)),
  ].sort((a, b) => a.spans[1].from - b.spans[1].from);
  const matched = countWords(all[0].filter(({ partner }) => partner));
  const shared = edits.length === 0 ? 1 : matched / Math.max(1, Math.min(...all.map(countWords)));
  return { sides, edits, kept: runsBetween(hunks, staying), shared };
}
