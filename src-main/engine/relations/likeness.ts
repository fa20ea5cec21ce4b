import { type Day, daysBetween } from "../text/facts/days.ts";
import { countShared, resemblance } from "./hashes.ts";
import type { Member } from "./member.ts";
import { SAMPLE_SIZE, type Sketch } from "./sketch.ts";

/**
 * - `version`: two states of one document
 * - `redated`: the same, unless they turn out to be of a series
 * - `issue`: the same form between the same parties, for another time or job
 * - `template`: the same form for other parties
 */
export type Likeness = "version" | "redated" | "issue" | "template";

/** Shares of wording in common. Unrelated contracts have under 0.1. */
const [SAME_LETTERHEAD, SAME_FORM, SAME_TEXT] = [0.1, 0.25, 0.4];
const SAME_OPENING = 0.5;
/** In days. */
const [MONTH, LONGEST_BILLING, ABOUT_A_YEAR] = [30, 190, 300];
/** Fewer words than this may be a form with its figures. */
const PROSE = 80;
/** A revision changes at most one figure in so many words, and only so many in all. */
const [WORDS_PER_CHANGE, MOST_CHANGES] = [15, 40];

function wordingShared(a: Sketch, b: Sketch): number {
  return resemblance(a.wording, b.wording, SAMPLE_SIZE);
}

export function areAlike(a: Sketch, b: Sketch): boolean {
  if (Math.min(a.words, b.words) < 3) return false;
  const shared = wordingShared(a, b);
  return (
    shared >= SAME_FORM || (shared >= SAME_LETTERHEAD && resemblance(a.opening, b.opening, SAMPLE_SIZE) >= SAME_OPENING)
  );
}

/** How many names each has that the other lacks. A name that is only added makes no other party. */
function namesSwapped(a: Sketch, b: Sketch): number {
  const lacking = (own: Sketch, other: Sketch): number =>
    own.names.length - countShared(own.names, [...other.names, ...other.moreNames, ...other.title, ...other.head]);
  return Math.min(lacking(a, b), lacking(b, a));
}

function figuresChanged(a: Sketch, b: Sketch): { count: number; share: number } {
  const shared = resemblance(a.figures, b.figures, SAMPLE_SIZE / 2);
  const fewer = Math.min(a.figureCount, b.figureCount);
  const count = Math.max(0, Math.round(fewer - (shared * (a.figureCount + b.figureCount)) / (1 + shared)));
  return { count, share: fewer && count / fewer };
}

function differ(a: number | undefined, b: number | undefined): boolean {
  return a !== undefined && b !== undefined && a !== b;
}

/** The days between their dates: in the text, or else in their names. 0 where they have the same or none. */
function daysApart(a: Member, b: Member): number {
  const inText = ({ file, sketch }: Member): Day | undefined => file.dated || sketch.days[0];
  const [first, second] = inText(a) && inText(b) ? [inText(a), inText(b)] : [a.named.day, b.named.day];
  return first && second ? Math.abs(daysBetween(first, second)) : 0;
}

/** Taking a bill for a version would hide it, so two documents are versions only where something speaks for that. */
export function likenessOf(first: Member, second: Member): Likeness | undefined {
  const [a, b] = [first.sketch, second.sketch];
  if (!areAlike(a, b)) return undefined;
  if (a.mail || b.mail) return "issue";
  if (a.digest === b.digest) return differ(first.named.day, second.named.day) && a.words < PROSE ? "issue" : "version";

  const shared = wordingShared(a, b);
  const areBills = a.addsUp && b.addsUp;
  const isRenumbered = differ(a.version, b.version);
  // A new version may name another author.
  if (namesSwapped(a, b) > (isRenumbered && a.title.join() === b.title.join() ? 2 : 0)) {
    // Two suppliers may use the same program for their bills.
    return areBills && countShared(a.title, b.title) * 2 < a.title.length ? undefined : "template";
  }
  const span = a.period && b.period && differ(a.period[0], b.period[0]) ? daysBetween(...a.period) : undefined;
  const areSuccessive = a.period && b.period && (a.period[1] <= b.period[0] || b.period[1] <= a.period[0]);
  if (shared < SAME_FORM || (span !== undefined && span <= LONGEST_BILLING && areSuccessive)) return "issue";
  if (isRenumbered) return "version";

  const changed = figuresChanged(a, b);
  const sharedReferences = countShared(a.references, b.references);
  const isOtherReference = sharedReferences < Math.min(a.references.length, b.references.length);
  // Two policies that run side by side.
  if (span !== undefined && !areSuccessive && isOtherReference) return "issue";
  if (differ(a.since, b.since)) return areBills ? "redated" : "version";
  if (span !== undefined && areSuccessive) return !areBills && changed.share <= 2 / 3 ? "redated" : "issue";
  if (isOtherReference) return "issue";

  const apart = daysApart(first, second);
  const differIn = (status: "draft" | "signed" | "final" | "old"): boolean =>
    first.statuses.has(status) !== second.statuses.has(status);
  const isMarked = differIn("draft") || first.named.version !== second.named.version;
  if (isMarked && apart === 0) return "version";
  if (shared < SAME_TEXT) return "issue";
  if (isMarked) return areBills && sharedReferences === 0 ? "issue" : "redated";
  const length = Math.min(a.words, b.words);
  const isRevision = changed.count <= Math.min(MOST_CHANGES, length / WORDS_PER_CHANGE);
  const hasStanding = differIn("signed") || differIn("final") || differIn("old");
  if (apart === 0) {
    if (hasStanding && (isRevision || !areBills)) return "version";
    return isRevision && !areBills && (length >= PROSE || shared < 1) ? "redated" : "issue";
  }
  if (areBills || !isRevision || (!hasStanding && Math.abs(apart - MONTH) <= 3)) return "issue";
  return apart >= ABOUT_A_YEAR || hasStanding || (length >= PROSE && shared < 1) ? "redated" : "issue";
}

/** How well an amendment points to a document, by its title, its date and its parties. 0 if it does not. */
export function pointsTo(amendment: Member, base: Member): number {
  const [own, other] = [amendment.sketch, base.sketch];
  if (other.mail || other.statuses.includes("amendment")) return 0;
  const day = base.file.dated || other.days[0];
  const latest = Math.max(0, ...own.days);
  const citesDay = day !== undefined && own.days.includes(day);
  if (day && latest && latest < day) return 0;
  const title = countShared(other.title, [...own.title, ...own.head, ...own.names]) / (other.title.length || 1);
  const parties = other.names.filter((name) => !other.title.includes(name));
  const named = countShared(parties, [...own.names, ...own.moreNames]);
  const isMeant = citesDay
    ? title >= 0.5 || named >= 2
    : title >= 0.5 && (named >= 2 || (title === 1 && other.title.length > 1));
  // The same form for other parties has the same title.
  if (!isMeant || namesSwapped(own, other) > (citesDay ? Math.max(2, named) : 1)) return 0;
  return Number(citesDay) + title + named / (parties.length || 1);
}
