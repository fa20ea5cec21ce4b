import type { IndexedFile } from "../library/types.ts";
import type { Family } from "../relations/types.ts";

/** The members that are worth comparing, the earliest first. A draft is read as a change to what was agreed. */
export function comparable(family: Family | undefined): IndexedFile[] {
  if (!family || family.kind === "thread") return [];
  const { files, drafts, amendments = [] } = family;
  return [...files.filter((file) => !drafts.includes(file) && !amendments.includes(file)), ...drafts];
}
