import type { Differences } from "./no-change.ts";
import { type Both, countWords, OPENS, type Span, type Token } from "./tokens.ts";

/** Tokens that differ, as indexes into two lists. Between two hunks, the lists are the same. */
export interface Hunk {
  spans: Both<Span>;
  /** Set where the difference is only one of layout or numbering. */
  isNoChange?: boolean;
}

/** In words. Two edits with so little between them read as one, and so do long ones with a bit more. */
const BETWEEN = { any: 2, long: 6 };

const sizeOf = ({ from, to }: Span): number => to - from;

export function tokensOf([old, now]: Both<Span>, [before, after]: Both<readonly Token[]>): Both<Token[]> {
  return [before.slice(old.from, old.to), after.slice(now.from, now.to)];
}

function unmatched([before, after]: Both<readonly Token[]>, differences: Differences): Hunk[] {
  const hunks: Hunk[] = [];
  for (let [old, now] = [0, 0]; old < before.length || now < after.length; old++, now++) {
    const [oldFrom, newFrom] = [old, now];
    for (; ; old++, now++) {
      while (old < before.length && !before[old]?.partner) old++;
      while (now < after.length && !after[now]?.partner) now++;
      if (old === before.length || now === after.length || differences.areSame(before[old], after[now])) break;
    }
    if (old === oldFrom && now === newFrom) continue;
    hunks.push({
      spans: [
        { from: oldFrom, to: old },
        { from: newFrom, to: now },
      ],
    });
  }
  return hunks;
}

/** "The fee. [The tax.] The rest" is also "The fee. The [tax. The] rest". This picks the one that is whole sentences. */
function slide(hunks: readonly Hunk[], lists: Both<readonly Token[]>): void {
  for (const [at, { spans }] of hunks.entries()) {
    if (spans.every((span) => sizeOf(span) > 0)) continue;
    const side = sizeOf(spans[0]) > 0 ? 0 : 1;
    const [tokens, { from, to }] = [lists[side], spans[side]];
    const [low, high] = [hunks[at - 1]?.spans[side].to ?? 0, hunks[at + 1]?.spans[side].from ?? tokens.length];
    const fit = (by: number): number => (tokens[from + by]?.opens ?? 0) + (tokens[to + by]?.opens ?? OPENS.paragraph);
    let best = 0;
    for (let by = -1; from + by >= low && tokens[from + by]?.key === tokens[to + by]?.key; by--)
      if (fit(by) > fit(best)) best = by;
    for (let by = 1; to + by <= high && tokens[from + by - 1]?.key === tokens[to + by - 1]?.key; by++)
      if (fit(by) > fit(best)) best = by;
    for (const span of spans) [span.from, span.to] = [span.from + best, span.to + best];
  }
}

function readAsOne(first: Hunk, second: Hunk, [before, after]: Both<readonly Token[]>): boolean {
  if (first.isNoChange || second.isNoChange) return false;
  const [old, now] = [first.spans[0].to, first.spans[1].to];
  const between = before.slice(old, second.spans[0].from);
  const shorter = Math.min(...[first, second].map(({ spans }) => Math.max(...spans.map(sizeOf))));
  if (countWords(between) > Math.max(BETWEEN.any, Math.min(BETWEEN.long, shorter / 2))) return false;
  for (let by = 0; by <= between.length; by++)
    if (before[old + by]?.opens !== OPENS.nothing && after[now + by]?.opens !== OPENS.nothing) return false;
  return true;
}

/** Joining two hunks can bring the same word to the edge of both sides. */
function trim({ spans: [old, now] }: Hunk, [before, after]: Both<readonly Token[]>, differences: Differences): void {
  const hasBoth = (): boolean => sizeOf(old) > 0 && sizeOf(now) > 0;
  if (before[old.from]?.opens && after[now.from]?.opens && before[old.to - 1]?.closes && after[now.to - 1]?.closes) {
    const isSame = before
      .slice(old.from, old.to)
      .every((token, by) => differences.areSame(token, after[now.from + by]));
    if (!isSame || sizeOf(old) !== sizeOf(now)) return;
  }
  while (hasBoth() && differences.areSame(before[old.from], after[now.from]))
    [old.from, now.from] = [old.from + 1, now.from + 1];
  while (hasBoth() && differences.areSame(before[old.to - 1], after[now.to - 1]))
    [old.to, now.to] = [old.to - 1, now.to - 1];
}

function cut({ spans: [old, now] }: Hunk, oldAt: number, newAt: number): Hunk[] {
  const parts: Both<Span>[] = [
    [
      { from: old.from, to: oldAt },
      { from: now.from, to: newAt },
    ],
    [
      { from: oldAt, to: old.to },
      { from: newAt, to: now.to },
    ],
  ];
  return parts.map((spans) => ({ spans }));
}

/** An edit at the end of a sentence is apart from the whole sentences that come or go after it. */
function partHead(hunk: Hunk, lists: Both<readonly Token[]>): Hunk[] {
  const [old = 0, now = 0] = tokensOf(hunk.spans, lists).map((tokens) =>
    tokens[0]?.opens ? 0 : tokens.findIndex(({ closes }) => closes) + 1,
  );
  return old > 0 && now > 0 ? cut(hunk, hunk.spans[0].from + old, hunk.spans[1].from + now) : [hunk];
}

/** The same, for an edit at the start of a sentence. */
function partTail(hunk: Hunk, lists: Both<readonly Token[]>): Hunk[] {
  const [old = -1, now = -1] = tokensOf(hunk.spans, lists).map((tokens) =>
    tokens.at(-1)?.closes ? -1 : tokens.findLastIndex(({ opens }) => opens),
  );
  return old >= 0 && now >= 0 ? cut(hunk, hunk.spans[0].from + old, hunk.spans[1].from + now) : [hunk];
}

/** The differences between two lists whose tokens have their partners, as a reader would mark them. */
export function hunksOf(lists: Both<readonly Token[]>, differences: Differences): Hunk[] {
  const found = unmatched(lists, differences);
  slide(found, lists);
  const hunks: Hunk[] = [];
  for (const hunk of found) {
    const [old, now] = hunk.spans;
    hunk.isNoChange = differences.isNoChange(tokensOf(hunk.spans, lists), [lists[0][old.to], lists[1][now.to]]);
    const last = hunks.at(-1);
    if (last && readAsOne(last, hunk, lists)) [last.spans[0].to, last.spans[1].to] = [old.to, now.to];
    else hunks.push(hunk);
  }
  for (const hunk of hunks) if (!hunk.isNoChange) trim(hunk, lists, differences);
  const left = hunks
    .flatMap((hunk) => (hunk.isNoChange ? hunk : partHead(hunk, lists).flatMap((part) => partTail(part, lists))))
    .filter(({ spans }) => spans.some((span) => sizeOf(span) > 0));
  slide(left, lists);
  return left;
}
