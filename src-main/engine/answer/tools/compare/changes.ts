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
const NEAR_WORDS = 3;
const CONTEXT_WORDS = { before: 10, after: 4 };
/** Texts that differ in more than this share of their words are two documents. */
const MOST_CHANGED = 0.4;
const MOST_EDITS = 2000;

function stretchOf(all: readonly Word[], from: number, to: number, text: string): Range {
  const first = all[Math.max(0, from - CONTEXT_WORDS.before)]?.start ?? 0;
  const last = all[Math.min(all.length, to + CONTEXT_WORDS.after) - 1]?.end ?? 0;
  // The words around a change stay on its own lines.
  const lineEnd = text.indexOf("\n", all[Math.max(from, to - 1)]?.start ?? last);
  return {
    start: Math.max(first, text.lastIndexOf("\n", all[from]?.start ?? last) + 1),
    end: lineEnd < 0 ? last : Math.min(last, lineEnd),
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
