import { cutWhere } from "../support/lists.ts";
import { type Both, keysOf, OPENS, type Side, type Token } from "./tokens.ts";

/** Tokens that are the same on both sides: where they start in each, and how many they are. */
export interface Run {
  before: number;
  after: number;
  length: number;
}

/** So many tokens in a row are seldom the same by chance. */
const PHRASE = 5;

function paragraphs({ tokens }: Side): Token[][] {
  return cutWhere(tokens, ({ opens }) => opens === OPENS.paragraph);
}

/** A row is known by its first cell. */
function sentencesAndRowNames({ tokens, text }: Side): Token[][] {
  return cutWhere(tokens, ({ opens }) => opens > 0).flatMap((unit) => {
    if (!unit[0]?.isInRow) return unit.length >= PHRASE ? [unit] : [];
    return cutWhere(unit, (token, previous) => text.slice(previous.end, token.start).includes("|")).slice(0, 1);
  });
}

function* phrases({ tokens }: Side, taken: Uint8Array): Generator<Token[]> {
  let length = 0;
  for (const { at, opens, isInRow } of tokens) {
    length = taken[at] || isInRow ? 0 : opens ? 1 : length + 1;
    if (length >= PHRASE) yield tokens.slice(at + 1 - PHRASE, at + 1);
  }
}

/** By their keys, where the units that are still free start. One that occurs twice has no place. */
function placesOf(units: Iterable<Token[]>, taken: Uint8Array): Map<string, { at: number; length: number } | null> {
  const places = new Map<string, { at: number; length: number } | null>();
  for (const unit of units) {
    if (unit.some(({ at }) => taken[at])) continue;
    const key = keysOf(unit);
    places.set(key, places.has(key) ? null : { at: unit[0]?.at ?? 0, length: unit.length });
  }
  return places;
}

/** What occurs once on each side, wherever that is: paragraphs and rows, then sentences, then phrases. */
export function findAnchors([before, after]: Both<Side>): Run[] {
  const [oldTaken, newTaken] = [new Uint8Array(before.tokens.length), new Uint8Array(after.tokens.length)];
  const areFree = (old: number, now: number): boolean =>
    oldTaken[old] === 0 && newTaken[now] === 0 && before.tokens[old]?.key === after.tokens[now]?.key;
  const opensAt = (old: number, now: number): boolean => Boolean(before.tokens[old]?.opens || after.tokens[now]?.opens);
  const runs: Run[] = [];
  for (const unitsOf of [paragraphs, sentencesAndRowNames, phrases]) {
    const others = placesOf(unitsOf(after, newTaken), newTaken);
    for (const [key, place] of placesOf(unitsOf(before, oldTaken), oldTaken)) {
      const other = others.get(key);
      if (!place || !other) continue;
      let [old, now, length] = [place.at, other.at, 0];
      while (length < place.length && areFree(old + length, now + length)) length++;
      if (length < place.length) continue;
      while (!opensAt(old, now) && areFree(old - 1, now - 1)) [old, now, length] = [old - 1, now - 1, length + 1];
      while (!opensAt(old + length, now + length) && areFree(old + length, now + length)) length++;
      oldTaken.fill(1, old, old + length);
      newTaken.fill(1, now, now + length);
      runs.push({ before: old, after: now, length });
    }
  }
  return runs.sort((a, b) => a.before - b.before);
}

interface Chain {
  run: Run;
  weight: number;
  previous?: Chain;
}

/** The runs with the most tokens that have the same order on both sides. A diff would take quadratic time on a sorted table. */
export function inOrder(runs: readonly Run[]): Set<Run> {
  const ranks = new Map(runs.toSorted((a, b) => a.after - b.after).map((run, rank) => [run, rank + 1]));
  // A Fenwick tree of the heaviest chain that ends at or before each rank.
  const tree: (Chain | undefined)[] = new Array(runs.length + 1).fill(undefined);
  function heaviestUpTo(rank: number): Chain | undefined {
    let best: Chain | undefined;
    for (let at = rank; at > 0; at -= at & -at) if ((tree[at]?.weight ?? 0) > (best?.weight ?? 0)) best = tree[at];
    return best;
  }
  for (const run of runs) {
    const rank = ranks.get(run) ?? 1;
    const previous = heaviestUpTo(rank);
    const chain = { run, previous, weight: run.length + (previous?.weight ?? 0) };
    for (let at = rank; at <= runs.length; at += at & -at) if (chain.weight > (tree[at]?.weight ?? 0)) tree[at] = chain;
  }
  const kept = new Set<Run>();
  for (let chain = heaviestUpTo(runs.length); chain; chain = chain.previous) kept.add(chain.run);
  return kept;
}
