import path from "node:path";
import { dateOf } from "../../library/document-date.ts";
import type { IndexedFile } from "../../library/types.ts";
import { groupBy } from "../../support/lists.ts";
import { monthNamed } from "../../text/facts/days.ts";
import { terms } from "../../text/terms.ts";
import { fold } from "../../text/words.ts";
import type { Candidate } from "../candidate.ts";
import { WEIGHTS } from "../weights.ts";

const VERSION = /(?<!\p{L})(?:v|ver|version|rev|revision)[ ._-]?(\d{1,3}(?:\.\d{1,3})?)(?!\d)/iu;
const DATE = /(?<!\d)(?:19|20)\d\d(?:[-_. ]?\d\d){0,2}(?!\d)/g;
const EARLIER = /(?<!\p{L})(?:old|older|draft|previous|superseded|archived?|backup|original|alt)(?!\p{L})/giu;
const LATER = /(?<!\p{L})(?:new|final|current|latest|updated?|revised|signed|neu)(?!\p{L})/giu;
const AMENDS =
  /(?<!\p{L})(?:(?:first|second|third) )?(?:amendment|amended|addendum|supplement|variation|nachtrag)(?:[ _-](?:to|no))?(?:[ _.-]*\d{1,2}(?!\d))?(?!\p{L})/giu;
const REPLY = /^(?:(?:re|aw|fwd?|sv|r): ?)+/i;
const MAIL = /\.(?:eml|emlx|msg)$/i;
/** The share of their terms in which two versions of a passage agree. */
const SAME_PASSAGE = 0.5;
/** An amendment or a reply has its own words. It must fit the query about as well as what it changes. */
const AS_RELEVANT = 0.6;

/** Equal for the versions of a document, its amendments, and the mails of a thread. */
function familyOf({ path: file, title }: IndexedFile): string {
  if (MAIL.test(file)) return `mail ${fold(title.replace(REPLY, ""))}`;
  const bare = [VERSION, DATE, EARLIER, LATER, AMENDS, /\(\d\)|\bcopy\b/gi].reduce(
    (name, mark) => name.replace(mark, " "),
    path.parse(file).name,
  );
  const own = bare.split(/[^\p{L}\p{N}]+/u).filter((word) => word && !monthNamed(word));
  // Two clients' folders can each hold a "contract". A name that is only a date is a diary's.
  const folder = path
    .dirname(file)
    .replace(/[\\/](?:old|archived?|drafts?|previous|superseded|backup|(?:19|20)\d\d)$/i, "");
  return own.length > 0 ? `${folder} ${fold(own.join("-"))}` : file;
}

/** Above 0 if the first is the newer, by the surest sign that both have. */
function compareAge(a: IndexedFile, b: IndexedFile): number {
  const [dateA, dateB] = [dateOf(a), dateOf(b)];
  const [nameA = "", nameB = ""] = [a, b].map((file) => path.parse(file.path).name);
  const versionOf = (name: string): number => Number(VERSION.exec(name)?.[1] ?? 1);
  const standingOf = (name: string): number =>
    Number(name.search(LATER) >= 0 || name.search(AMENDS) >= 0) - Number(name.search(EARLIER) >= 0);
  const byOwnDates = dateA.from === "disk" || dateB.from === "disk" ? 0 : dateA.day - dateB.day;
  const byReply = Number(REPLY.test(a.title)) - Number(REPLY.test(b.title));
  return (
    byOwnDates ||
    versionOf(nameA) - versionOf(nameB) ||
    standingOf(nameA) - standingOf(nameB) ||
    byReply ||
    dateA.day - dateB.day
  );
}

function saysTheSame(a: Candidate, b: Candidate): boolean {
  const [own, other] = [new Set(terms(a.passage.text)), new Set(terms(b.passage.text))];
  return [...own].filter((term) => other.has(term)).length >= Math.max(own.size, other.size) * SAME_PASSAGE;
}

/** Whether a query asks for some version by name. */
export function namesAVersion(text: string): boolean {
  return (
    [VERSION, DATE, EARLIER].some((mark) => text.search(mark) >= 0) ||
    /\b(?:first|before|earlier|used to)\b/i.test(text)
  );
}

/** Labels each passage that a newer one of its family has overtaken. With `leads`, that one goes ahead of it. */
export function newestFirst(
  candidates: readonly Candidate[],
  files: ReadonlyMap<number, IndexedFile>,
  leads: boolean,
): Candidate[] {
  const families = new Map([...files].map(([content, file]) => [content, familyOf(file)]));
  const ranked = candidates.map((candidate) => ({ ...candidate }));
  for (const family of groupBy(ranked, ({ passage }) => families.get(passage.content)).values()) {
    const scores = new Map(family.map((each) => [each, each.score]));
    for (const older of family) {
      const own = files.get(older.passage.content);
      const successors = family.flatMap((each) => {
        const file = files.get(each.passage.content);
        if (!own || !file || file === own || compareAge(file, own) <= 0) return [];
        const changes = MAIL.test(file.path) || path.basename(file.path).search(AMENDS) >= 0;
        const overtakes = changes
          ? (scores.get(each) ?? 0) >= (scores.get(older) ?? 0) * AS_RELEVANT
          : saysTheSame(each, older);
        return overtakes ? { candidate: each, file } : [];
      });
      const [newest] = successors.sort((a, b) => compareAge(b.file, a.file));
      if (!newest) continue;
      older.newer = newest.file.path;
      if (leads) newest.candidate.score = Math.max(newest.candidate.score, (scores.get(older) ?? 0) + WEIGHTS.newer);
    }
  }
  return ranked.sort((a, b) => b.score - a.score);
}

/** For a query that asks for the latest: among passages that fit about as well, those of newer files go ahead. */
export function favourRecent(candidates: readonly Candidate[], files: ReadonlyMap<number, IndexedFile>): Candidate[] {
  const least = (candidates[0]?.score ?? 0) * WEIGHTS.nearlyAsGood;
  const dayOf = ({ passage, score }: Candidate): number => {
    const file = files.get(passage.content);
    const dated = file && score >= least ? dateOf(file) : undefined;
    return dated && dated.from !== "disk" ? dated.day : 0;
  };
  const days = candidates.map(dayOf);
  const newest = Math.max(1, ...days);
  return candidates
    .map((candidate, at) =>
      days[at] === newest ? { ...candidate, score: candidate.score / WEIGHTS.nearlyAsGood } : candidate,
    )
    .sort((a, b) => b.score - a.score);
}
