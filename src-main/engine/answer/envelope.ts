import { isQuotedMail } from "../../../src-shared/describe-place.ts";
import type { FoundPassage } from "../search/types.ts";
import { datesIn } from "../text/facts/dates.ts";
import { isoOf } from "../text/facts/days.ts";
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

/** Of quoted words, their own writer's. Nothing, for a passage that is no part of a mail. */
export function envelopeOf(passage: FoundPassage): Envelope | undefined {
  const { from, date = "" } = passage.mail ?? {};
  const day = date.replace(/ \d\d?:\d\d.*/, "") || undefined;
  if (!isQuotedMail(passage)) return from ? { sender: from, day, time: Date.parse(date) || undefined } : undefined;
  // An attribution gives its date in the words of any language.
  const [written] = datesIn(date);
  return {
    sender: from ?? "From an earlier mail that is quoted",
    day,
    time: written && Date.parse(isoOf(written.day)),
  };
}
