import { isQuotedMail } from "../../../src-shared/describe-place.ts";
import { isSameWriter, joinStructures } from "../library/passages/structure.ts";
import type { StoredPassage } from "../library/types.ts";
import type { Candidate } from "./candidate.ts";
import type { ReadPassages } from "./passage-reader.ts";

/** A result under `short` is widened, up to the other two: a reader, or a prompt, has room for a few thousand. */
const CHARACTERS = { short: 600, first: 1100, others: 800 };
const REACH = 2;
/** Results further down are seldom read. */
const WIDENED = 6;

interface Stretch {
  hit: Candidate;
  /** Consecutive, the hit's own among them. */
  passages: StoredPassage[];
}

function length({ passages }: Stretch): number {
  return (passages.at(-1)?.end ?? 0) - (passages[0]?.start ?? 0);
}

/** The splitter leaves no gap between passages, but for a change of page, sheet, slide or message. Two writers stay apart. */
function continues(before: StoredPassage | undefined, after: StoredPassage | undefined): boolean {
  if (!before || !after || before.content !== after.content) return false;
  if (isQuotedMail(before) !== isQuotedMail(after) || !isSameWriter(before.mail, after.mail)) return false;
  return before.end === after.start && before.headings.at(-1) === after.headings.at(-1);
}

function join({ hit, passages }: Stretch): Candidate {
  const first = passages[0] ?? hit.passage;
  const text = passages
    .map((passage) => passage.text)
    .join("")
    .trimEnd();
  return {
    ...hit,
    passage: { ...hit.passage, ...first, ...joinStructures(passages), end: first.start + text.length, text },
  };
}

/** The passages that widening may take in, if these hits come first. */
export function idsToWiden(hits: readonly number[]): number[] {
  const steps = Array.from({ length: 2 * REACH + 1 }, (_, step) => step - REACH);
  return hits.slice(0, WIDENED + 2).flatMap((id) => steps.map((step) => id + step));
}

/** The first `count` results: hits that touch become one, and a short hit takes in its neighbours. No text shows twice. */
export async function widen(
  hits: readonly Candidate[],
  count: number,
  readPassages: ReadPassages,
): Promise<Candidate[]> {
  const stretches: Stretch[] = [];
  const taken = new Set<number>();

  function extend(stretch: Stretch, passage: StoredPassage | undefined): boolean {
    const room = stretch === stretches[0] ? CHARACTERS.first : CHARACTERS.others;
    if (!passage || taken.has(passage.id) || length(stretch) + passage.text.length > room) return false;
    if (continues(stretch.passages.at(-1), passage)) stretch.passages.push(passage);
    else if (continues(passage, stretch.passages[0])) stretch.passages.unshift(passage);
    else return false;
    taken.add(passage.id);
    return true;
  }

  for (const hit of hits) {
    if (stretches.length === count) break;
    if (stretches.some((stretch) => extend(stretch, hit.passage))) continue;
    stretches.push({ hit, passages: [hit.passage] });
    taken.add(hit.passage.id);
  }

  const short = stretches.slice(0, WIDENED).filter((stretch) => length(stretch) < CHARACTERS.short);
  const neighbours = await readPassages(idsToWiden(short.map(({ hit }) => hit.passage.id)));
  for (const stretch of short) {
    for (let step = 0; step < REACH; step++) {
      const before = neighbours.get((stretch.passages[0]?.id ?? 0) - 1);
      const last = stretch.passages.at(-1);
      const after = neighbours.get((last?.id ?? 0) + 1);
      // The rest of its own paragraph comes first.
      const sides = last?.text.endsWith("\n") && !before?.text.endsWith("\n") ? [before, after] : [after, before];
      for (const side of sides) extend(stretch, side);
    }
  }
  return stretches.map(join);
}
