import { clip } from "./clip.ts";
import type { Change, ChangeSide } from "./contract/compare.ts";

const LONGEST_HEADING = 60;

/** Where a change lies in each file, also in the one that lacks its words. */
export function sidesOf({ before, after, opposite }: Change): Record<"before" | "after", ChangeSide | undefined> {
  return { before: before ?? opposite, after: after ?? opposite };
}

function whatHappened({ kind, before, after }: Change, longest: number): string {
  const quoted = (text = ""): string => `“${clip(text, longest)}”`;
  const [old, now] = [before?.words.text, after?.words.text];
  if (kind === "moved") {
    const isElsewhere = before?.heading && before.heading !== after?.heading && !old?.includes(before.heading);
    return `${quoted(now)} was moved${isElsewhere ? ` here from ${quoted(before.heading)}` : ""}.`;
  }
  const side = old ? before : after;
  const inColumn = (column?: string): string => (column ? ` (${column})` : "");
  const target = `${quoted(now)}${after?.column === before?.column ? "" : inColumn(after?.column)}`;
  const what = old && now ? `was changed to ${target}` : old ? "was removed" : "was added";
  const words = side?.words.text ?? "";
  const needsContext = side && side.quote !== words && side.quote.length <= longest;
  return `${needsContext ? `In ${quoted(side.quote)}, ` : ""}${quoted(words)}${inColumn(side?.column)} ${what}.`;
}

/** A change in one sentence, under its heading. No quote in it is longer than `longest`. */
export function describeChange(change: Change, longest: number = Number.POSITIVE_INFINITY): string {
  const { heading } = change.after ?? change.before ?? {};
  return `${heading ? `${clip(heading, LONGEST_HEADING).replace(/[.:]$/, "")}: ` : ""}${whatHappened(change, longest)}`;
}
