import { diffArrays } from "diff";
import { cutWhere } from "../support/lists.ts";
import { type Both, countWords, keysOf, type Token } from "./tokens.ts";

/** A diff takes time by the square of its edits. Past these, a stretch counts as written anew. */
const MOST_EDITS = { words: 1000, sentences: 2000, alike: 300 };
/** The share of their words that two stretches have in common, if one is an edit of the other. */
const ALIKE = 0.5;

/** The items that a diff leaves in place, each with its counterpart. */
function common<Item, Key>(
  [before, after]: Both<readonly Item[]>,
  keyOf: (item: Item) => Key,
  options: { maxEditLength: number; comparator?(a: Key, b: Key): boolean },
): Both<Item>[] {
  const pairs: Both<Item>[] = [];
  let [old, now] = [0, 0];
  for (const { added, removed, count } of diffArrays(before.map(keyOf), after.map(keyOf), options) ?? []) {
    if (!added && !removed)
      for (let at = 0; at < count; at++) pairs.push([before[old + at], after[now + at]] as Both<Item>);
    if (!added) old += count;
    if (!removed) now += count;
  }
  return pairs;
}

export function commonTokens(sides: Both<readonly Token[]>): Both<Token>[] {
  const [before, after] = sides;
  const options = { maxEditLength: MOST_EDITS.words };
  // A diff takes the first of two equal words. Text that runs on into an anchor needs the last.
  if (before.at(-1)?.closes && after.at(-1)?.closes) return common(sides, ({ key }) => key, options);
  if (!before[0]?.opens && !after[0]?.opens) return common(sides, ({ key }) => key, options);
  return common([before.toReversed(), after.toReversed()], ({ key }) => key, options);
}

/** The share of the longer side's words that are among the pairs. */
export function shareOf(pairs: readonly Both<Token>[], sides: Both<readonly Token[]>): number {
  return countWords(pairs.map(([token]) => token)) / Math.max(1, ...sides.map(countWords));
}

export function link([old, now]: Both<Token | undefined>): void {
  if (old && now) [old.partner, now.partner] = [now, old];
}

/** The stretches without partners that face each other. */
export function gapsIn([before, after]: Both<readonly Token[]>): Both<Token[]>[] {
  const gaps: Both<Token[]>[] = [];
  for (let [old, now] = [0, 0]; old < before.length && now < after.length; old++, now++) {
    const [oldFrom, newFrom] = [old, now];
    while (old < before.length && !before[old]?.partner) old++;
    while (now < after.length && !after[now]?.partner) now++;
    if (old > oldFrom && now > newFrom) gaps.push([before.slice(oldFrom, old), after.slice(newFrom, now)]);
  }
  return gaps;
}

function sentencesIn([before, after]: Both<readonly Token[]>): Both<Token[][]> {
  return [cutWhere(before, ({ opens }) => opens > 0), cutWhere(after, ({ opens }) => opens > 0)];
}

function linkWords(sides: Both<readonly Token[]>): void {
  commonTokens(sides).forEach(link);
}

function matchEqual([before, after]: Both<Token[]>): void {
  if (before.length !== after.length || before.some(({ key }, at) => key !== after[at]?.key)) return;
  for (const [at, token] of before.entries()) link([token, after[at]]);
}

/** The rest of a sentence that an anchor lies in belongs with the rest of its counterpart. */
function matchEdges(gap: Both<Token[]>): void {
  const [before, after] = sentencesIn(gap);
  const heads: Both<Token[]> = [before[0] ?? [], after[0] ?? []];
  const tails: Both<Token[]> = [before.at(-1) ?? [], after.at(-1) ?? []];
  if (heads.every((head) => !head[0]?.opens && head.at(-1)?.closes)) linkWords(heads);
  if (tails.every((tail) => tail[0]?.opens && !tail.at(-1)?.closes)) linkWords(tails);
}

function matchSameSentences(gap: Both<Token[]>): void {
  const pairs = common(sentencesIn(gap), keysOf, { maxEditLength: MOST_EDITS.sentences });
  for (const pair of pairs) if (countWords(pair[0]) > 0) matchEqual(pair);
}

function areAlike(one: Set<string>, other: Set<string>): boolean {
  let shared = 0;
  for (const key of one) if (other.has(key)) shared++;
  return shared > 0 && shared >= ALIKE * Math.max(one.size, other.size);
}

function matchAlikeSentences(gap: Both<Token[]>): void {
  const wordsOf = (tokens: Token[]): Set<string> => new Set(tokens.flatMap(({ key, isWord }) => (isWord ? key : [])));
  common(sentencesIn(gap), wordsOf, { maxEditLength: MOST_EDITS.alike, comparator: areAlike }).forEach(linkWords);
}

/** Whole sentences that share only a few small words are not made edits of each other. */
function matchRest(gap: Both<Token[]>): void {
  const pairs = commonTokens(gap);
  const isWhole = gap.every((tokens) => tokens[0]?.opens && tokens.at(-1)?.closes);
  if (!isWhole || shareOf(pairs, gap) >= ALIKE) pairs.forEach(link);
}

/** Finds partners for the tokens between anchors, from the surest way to the least sure. */
export function matchGaps(sides: Both<readonly Token[]>): void {
  for (const match of [matchEqual, matchEdges, matchSameSentences, matchAlikeSentences, matchRest])
    for (const gap of gapsIn(sides)) match(gap);
}
