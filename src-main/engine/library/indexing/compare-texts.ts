import { terms } from "../../text/terms.ts";
import { isUnspaced, words } from "../../text/words.ts";

const MOST_CHARACTERS = 500_000;

function wordPairs(text: string): Set<string> {
  const all = words(text.slice(0, MOST_CHARACTERS)).flatMap((word) =>
    isUnspaced(word.text) ? terms(word.text) : word.text,
  );
  return new Set(all.length === 1 ? all : all.slice(1).map((word, at) => `${all[at]} ${word}`));
}

/** Whether one text may be an edit of the other: most of the shorter one is in the longer. Undefined if either has no words. */
export function areAlike(one: string, other: string): boolean | undefined {
  const [a, b] = [wordPairs(one), wordPairs(other)];
  const least = Math.min(a.size, b.size);
  return least === 0 ? undefined : [...a].filter((pair) => b.has(pair)).length > least / 2;
}
