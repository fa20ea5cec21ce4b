import { QUOTED_MAIL } from "../../../src-shared/describe-place.ts";
import type { FoundPassage } from "../search/types.ts";
import { overlaps } from "../text/ranges.ts";
import type { Excerpt } from "./excerpt.ts";

/** Who sent a mail, and when. */
export interface Envelope {
  sender: string;
  /** As the sender's clock had it: "Fri, 14 Mar 2025". */
  day?: string;
  time?: number;
}

/** Whether an excerpt is of the line that shows a mail's headers. */
export function isEnvelope(excerpt: Excerpt): boolean {
  const { headerLine } = excerpt.passage;
  return headerLine !== undefined && overlaps(headerLine, excerpt);
}

/** Nothing, for a passage that is no part of a mail. */
export function envelopeOf({ mail, part }: FoundPassage): Envelope | undefined {
  if (part?.endsWith(QUOTED_MAIL)) return { sender: "From an earlier mail that is quoted" };
  if (!mail?.from) return undefined;
  const { from, date } = mail;
  return { sender: from, day: date?.replace(/ \d\d?:\d\d.*/, ""), time: Date.parse(date ?? "") || undefined };
}
