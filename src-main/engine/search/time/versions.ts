import { isQuotedMail } from "../../../../src-shared/describe-place.ts";
import { dateOf } from "../../library/document-date.ts";
import type { IndexedFile } from "../../library/types.ts";
import { statusesIn, versionIn } from "../../relations/status-words.ts";
import type { Family } from "../../relations/types.ts";
import { groupBy } from "../../support/lists.ts";
import { terms } from "../../text/terms.ts";
import { isYear, words } from "../../text/words.ts";
import type { Candidate } from "../candidate.ts";
import { WEIGHTS } from "../weights.ts";

/** The share of their terms in which two versions of a passage agree. */
const SAME_PASSAGE = 0.5;
/** An amendment or a reply has its own words. It must fit the query about as well as what it changes. */
const AS_RELEVANT = 0.6;

function saysTheSame(a: Candidate, b: Candidate): boolean {
  const [own, other] = [new Set(terms(a.passage.text)), new Set(terms(b.passage.text))];
  return [...own].filter((term) => other.has(term)).length >= Math.max(own.size, other.size) * SAME_PASSAGE;
}

export function namesADraft(text: string): boolean {
  return statusesIn(text).includes("draft");
}

/** Whether a query asks for some version by name. */
export function namesAVersion(text: string): boolean {
  return (
    statusesIn(text).some((status) => status === "draft" || status === "old") ||
    versionIn(text) !== undefined ||
    words(text).some((word) => isYear(word.text)) ||
    /\b(?:first|original|before|earlier|used to)\b/i.test(text)
  );
}

/** What has overtaken a file: the version in force, and the amendments or replies that may have, the latest first. */
function successorsOf({ content }: IndexedFile, family: Family): { whole?: IndexedFile; partial: IndexedFile[] } {
  const { kind, files, current, drafts, amendments = [], amended } = family;
  const own = files.find((file) => file.content === content);
  if (!own) return { partial: [] };
  if (kind === "thread") return { partial: files.slice(files.indexOf(own) + 1).reverse() };
  if (!current) return { partial: [] };
  const isDraft = drafts.includes(own);
  const isLater = (file: IndexedFile): boolean => isDraft || files.indexOf(file) > files.indexOf(own);
  const whole = amendments.includes(current) ? amended : current;
  const applying = amendments.slice(0, amendments.indexOf(current) + 1).filter((file) => !drafts.includes(file));
  return { whole: whole && isLater(whole) ? whole : undefined, partial: applying.filter(isLater).reverse() };
}

/**
 * Labels the passages of drafts, and those that a version, an amendment or a reply has overtaken. What overtakes them goes
 * ahead, as far as `leads` allows. `historyOf` gives a file's versions or its thread.
 */
export function inForceFirst(
  candidates: readonly Candidate[],
  files: ReadonlyMap<number, IndexedFile>,
  historyOf: (file: IndexedFile) => Family | undefined,
  leads: { overOlder: boolean; overDrafts: boolean },
): Candidate[] {
  const byContent = groupBy(candidates, ({ passage }) => passage.content);
  // What a later mail only quotes is no news.
  const hitsIn = (file?: IndexedFile): Candidate[] =>
    (file && byContent.get(file.content))?.filter(({ passage }) => !isQuotedMail(passage)) ?? [];
  const changed = new Map(candidates.map((candidate) => [candidate, { ...candidate }]));
  for (const [content, hits] of byContent) {
    const file = files.get(content);
    const family = file && historyOf(file);
    if (!family) continue;
    const isDraft = family.drafts.some((draft) => draft.content === content);
    const { whole, partial } = successorsOf(file, family);
    for (const hit of hits) {
      const isAsRelevant = ({ score }: Candidate): boolean => score >= hit.score * AS_RELEVANT;
      const change = partial.find((each) => hitsIn(each).some(isAsRelevant));
      const newer = (change ?? whole)?.path;
      Object.assign(changed.get(hit) ?? {}, newer && { newer }, isDraft && { draft: true });
      if (!(isDraft ? leads.overDrafts : leads.overOlder)) continue;
      const counterpart =
        hitsIn(whole).find((each) => saysTheSame(each, hit)) ?? (isDraft ? hitsIn(whole)[0] : undefined);
      [counterpart, hitsIn(change).find(isAsRelevant)].forEach((successor, rank) => {
        const raised = successor && changed.get(successor);
        if (raised) raised.score = Math.max(raised.score, hit.score + WEIGHTS.newer * (rank + 1));
      });
    }
  }
  return [...changed.values()].sort((a, b) => b.score - a.score);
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
