import { dateOf } from "../library/document-date.ts";
import { distinctBy } from "../support/lists.ts";
import { hasYear } from "../text/facts/dates.ts";
import type { Day } from "../text/facts/days.ts";
import type { Member } from "./member.ts";
import type { Family } from "./types.ts";

/** What tells which of two is the later, the surest first. The date on the disk tells nothing: copying changes it. */
const SIGNS: readonly ((member: Member) => number | undefined)[] = [
  ({ sketch }) => sketch.mail?.time,
  ({ sketch }) => sketch.mail && sketch.mail.ids.length + Number(sketch.mail.isReply),
  ({ sketch }) => sketch.version,
  ({ sketch }) => sketch.since,
  ({ sketch }) => sketch.period?.[0],
  ({ file, sketch }) => file.dated || sketch.since || sketch.days.find((day) => day % 100 === 0),
  ({ named }) => named.version,
  ({ named }) => named.day,
  ({ statuses }) => 2 * Number(statuses.has("signed")) + Number(statuses.has("final")) - Number(statuses.has("old")),
  ({ named }) => named.version ?? 1000,
];

/** Above 0 if the first is the later, and 0 if nothing tells. */
function compareAge(a: Member, b: Member): number {
  for (const sign of SIGNS) {
    const difference = (sign(a) ?? Number.NaN) - (sign(b) ?? Number.NaN);
    if (difference) return difference;
  }
  return 0;
}

function oldestFirst(members: readonly Member[]): Member[] {
  const dayOf = ({ file, sketch }: Member): Day => file.dated || sketch.days.find(hasYear) || dateOf(file).day;
  return members.toSorted((a, b) => compareAge(a, b) || dayOf(a) - dayOf(b) || a.file.path.localeCompare(b.file.path));
}

function latestOf(members: readonly Member[]): Member | undefined {
  return members.find((member) => members.every((other) => other === member || compareAge(member, other) > 0));
}

const filesOf = (members: readonly Member[]): Family["files"] => members.map(({ file }) => file);

export function asSeries(members: readonly Member[]): Family {
  const dayOf = ({ file, sketch, named }: Member): number =>
    sketch.period?.[0] || file.dated || sketch.days.find(hasYear) || named.day || sketch.days[0] || dateOf(file).day;
  const inOrder = members.toSorted((a, b) => dayOf(a) - dayOf(b) || a.file.path.localeCompare(b.file.path));
  return { kind: "series", files: filesOf(inOrder), drafts: [] };
}

export function asThread(members: readonly Member[]): Family {
  return { kind: "thread", files: filesOf(oldestFirst(members)), current: latestOf(members)?.file, drafts: [] };
}

export function asVersions(all: readonly Member[], amendments: readonly Member[], today: Day): Family {
  const standing = ({ statuses }: Member): number => Number(statuses.has("signed")) - Number(statuses.has("draft"));
  // The same text in two formats is one version.
  const versions = distinctBy(
    all.toSorted((a, b) => standing(b) - standing(a)),
    ({ sketch }) => sketch.digest,
  );
  const isOneSigned = versions.some(({ statuses }) => statuses.has("signed"));
  const isProposed = (member: Member): boolean =>
    member.statuses.has("draft") ||
    (isOneSigned &&
      member.sketch.hasBlanks === true &&
      !member.statuses.has("signed") &&
      member === latestOf(versions));
  // What all of them say sets none apart: a research proposal has versions too.
  const drafts = [...(versions.every(isProposed) ? [] : versions), ...amendments].filter(isProposed);
  const applies = (member: Member): boolean => !drafts.includes(member) && (member.sketch.since ?? 0) <= today;
  const whole = latestOf(versions.filter(applies));
  const changes = oldestFirst(amendments.filter((each) => applies(each) && (!whole || compareDays(each, whole) >= 0)));
  const files = [...oldestFirst(versions), ...oldestFirst(amendments)];
  return {
    kind: "versions",
    files: filesOf(
      files.toSorted((a, b) => (amendments.includes(a) === amendments.includes(b) ? 0 : compareDays(a, b))),
    ),
    current: (changes.at(-1) ?? whole)?.file,
    drafts: filesOf(drafts),
    ...(changes.length > 0 && { amended: whole?.file }),
    ...(amendments.length > 0 && { amendments: filesOf(oldestFirst(amendments)) }),
  };
}

/** An amendment's opening has the date of what it amends too, so its latest date counts. */
function compareDays(a: Member, b: Member): number {
  const dayOf = ({ file, sketch }: Member): Day | undefined =>
    sketch.statuses.includes("amendment") && sketch.days.length > 1
      ? Math.max(...sketch.days)
      : file.dated || sketch.since;
  return (dayOf(a) ?? Number.NaN) - (dayOf(b) ?? Number.NaN) || 0;
}
