import { Citation } from "../../../../../src-shared/contract/answer.ts";
import type { Change, Comparison } from "../../../../../src-shared/contract/compare.ts";
import { count } from "../../../../../src-shared/count.ts";
import { describeChange, sidesOf } from "../../../../../src-shared/describe-change.ts";
import type { IndexedFile } from "../../../library/types.ts";
import { terms } from "../../../text/terms.ts";
import { type Context, roomFor } from "../../context.ts";
import type { Finding, ListedChange } from "../../evidence.ts";
import { withNotes } from "../../gather/notes.ts";

/** A small model drops items from a longer list. The engine adds those that it was not given. */
const MOST = { listed: 40, noted: 12, searched: 2000 };
const LONGEST_QUOTE = 400;

function itemOf(change: Change): ListedChange {
  const citations = Object.values(sidesOf(change)).flatMap((side): Citation[] =>
    side?.quote ? [Citation.parse(side)] : [],
  );
  return { change, text: describeChange(change, LONGEST_QUOTE), citations };
}

/** A word that was taken out of a sentence was removed too. */
function isOfKind({ kind, before, after }: Change, wanted: Change["kind"]): boolean {
  return kind === wanted || (wanted === "removed" && !after?.words.text) || (wanted === "added" && !before?.words.text);
}

function openingOf({ summary }: Comparison, kind: Change["kind"] | undefined, amount: number): string {
  if (!kind) return summary;
  return amount === 0 ? `Nothing was ${kind} outright. ${summary}` : `Text was ${kind} in ${count(amount, "place")}:`;
}

export function changesOn(topic: readonly string[], changes: readonly Change[]): Change[] {
  return changes
    .slice(0, topic.length > 0 ? MOST.searched : 0)
    .filter((change) => terms(describeChange(change, LONGEST_QUOTE)).some((term) => topic.includes(term)));
}

/** The changes of one kind, or all. Those that touch the topic come first. */
export async function listChanges(
  comparison: Comparison,
  [before, after]: [IndexedFile, IndexedFile],
  { kind, topic }: { kind?: Change["kind"]; topic: readonly string[] },
  context: Context,
): Promise<Finding> {
  const { changes, warnings } = comparison;
  const wanted = changes.filter((change) => !kind || isOfKind(change, kind));
  const first = wanted.length > MOST.noted ? changesOn(topic, wanted) : [];
  const items = [...new Set([...first, ...wanted])].slice(0, MOST.listed).map(itemOf);
  const opening = changes.length > 0 ? openingOf(comparison, kind, wanted.length) : comparison.summary;
  const notes = [{ text: opening, citations: [] }, ...items.slice(0, MOST.noted)];
  const { notice: _roomFor, ...noted } = await withNotes(notes, roomFor("summary", context), context);
  const places = await context.texts.excerptsAt(items.flatMap(({ citations }) => citations));
  const files = { before: { path: before.path }, after: { path: after.path } };
  return {
    ...(items.length > 0 && noted),
    changeList: { files, opening, items, unlisted: wanted.length - items.length, warnings },
    hits: places.map(({ passage }) => passage),
    quotations: [{ units: places.map((place) => [place]) }],
    pointedAt: true,
  };
}
