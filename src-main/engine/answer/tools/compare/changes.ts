import { diffArrays } from "diff";
import type { Range } from "../../../text/ranges.ts";
import { type Word, words } from "../../../text/words.ts";

/** A stretch that differs, in each of two texts, with a few words around it. */
export interface Change {
  kind: "changed" | "added" | "removed";
  before: Range;
  after: Range;
}

/** Changes that are no more words apart than these are one. */
const NEAR_WORDS = 8;
const LONGEST_LINE = 140;
const CONTEXT_WORDS = { before: 10, after: 4 };
/** Texts that differ in more than this share of their words are two documents. */
const MOST_CHANGED = 0.4;
const MOST_EDITS = 2000;

/** The line around some words, or of a long one a few words on either side. */
function stretchOf(all: readonly Word[], from: number, to: number, text: string): Range {
  const start = text.lastIndexOf("\n", all[from]?.start ?? text.length) + 1;
  const lineEnd = text.indexOf("\n", all[Math.max(from, to - 1)]?.start ?? text.length);
  const end = lineEnd < 0 ? text.length : lineEnd;
  if (end - start <= LONGEST_LINE) return { start, end };
  return {
    start: Math.max(start, all[from - CONTEXT_WORDS.before]?.start ?? 0),
    end: Math.min(end, all[to + CONTEXT_WORDS.after - 1]?.end ?? end),
  };
}

/** How one text was edited into another, word by word. Nothing, if they have too little in common. */
export function changesBetween(before: string, after: string): Change[] | undefined {
  const [old, now] = [words(before), words(after)];
  const maxEditLength = Math.min(MOST_EDITS, Math.ceil((old.length + now.length) * MOST_CHANGED));
  const [one, other] = [old.map(({ text }) => text), now.map(({ text }) => text)];
  const parts = diffArrays(one, other, { maxEditLength });
  if (!parts) return undefined;
  const runs: { oldFrom: number; oldTo: number; nowFrom: number; nowTo: number }[] = [];
  let [oldAt, nowAt] = [0, 0];
  for (const { added, removed, count } of parts) {
    const last = runs.at(-1);
    const isNew =
      !last ||
      oldAt - last.oldTo > NEAR_WORDS ||
      (before.slice(old[last.oldTo - 1]?.start, old[oldAt]?.start).includes("\n") && oldAt > last.oldTo);
    if ((added || removed) && isNew) runs.push({ oldFrom: oldAt, oldTo: oldAt, nowFrom: nowAt, nowTo: nowAt });
    if (!added) oldAt += count;
    if (!removed) nowAt += count;
    if (added || removed) Object.assign(runs.at(-1) ?? {}, { oldTo: oldAt, nowTo: nowAt });
  }
  return runs.map(({ oldFrom, oldTo, nowFrom, nowTo }) => ({
    kind: oldFrom === oldTo ? "added" : nowFrom === nowTo ? "removed" : "changed",
    before: stretchOf(old, oldFrom, oldTo, before),
    after: stretchOf(now, nowFrom, nowTo, after),
  }));
}
