import { comparable } from "../../../compare/versions.ts";
import type { IndexedFile } from "../../../library/types.ts";
import type { Context } from "../../context.ts";
import { firstLook } from "../../gather/look.ts";
import { familiesOf } from "../../gather/widen.ts";
import { filesAt } from "../../question.ts";
import { filesNamedIn, filesPointedAt } from "../files.ts";

export const BOTH = /\b(?:both|(?:those|these|the) two)\b/gi;
const MOST_FILES = 4;

/** Two states of what was asked about, the earlier first: those that are named, or else the last two. */
async function versionsFor(named: IndexedFile[], context: Context): Promise<IndexedFile[]> {
  const { question, search } = context;
  const own = named[0] && (await search.familyOf(question.library, named[0], question.filter));
  const families = own ? [own] : named.length > 1 ? [] : await familiesOf(await firstLook(context), context);
  const family = families.find(({ kind }) => kind === "versions") ?? own ?? families[0];
  const files = comparable(family);
  const meant = files.filter((file) => named.some((each) => each.path === file.path));
  if (meant.length > 1) return meant.slice(-2);
  if (family?.kind === "versions") return named.length > 1 && meant.length === 0 ? [] : files.slice(-2);
  // One of a series is held against the one before it.
  if (named.length === 1 && meant[0]) return files.slice(Math.max(0, files.indexOf(meant[0]) - 1)).slice(0, 2);
  return named.length === 0 && files.length === 2 ? files : [];
}

/** The files that a request to compare is about. */
export async function sidesOf(text: string, context: Context): Promise<IndexedFile[]> {
  const named = await filesNamedIn(text.replace(BOTH, ""), context);
  if (named.length === 0 && text.search(BOTH) >= 0) {
    const pointed = await filesPointedAt(context, 2);
    if (pointed.length <= MOST_FILES) return pointed.slice(0, 2);
  }
  const versions = await versionsFor(named, context);
  return versions.length > 1 ? versions : named.slice(0, MOST_FILES);
}

/** The files of the last answer, if that was a comparison. */
export function lastCompared({ question }: Context): IndexedFile[] {
  const { before, after } = question.earlier.at(-1)?.comparison ?? {};
  return before && after ? filesAt(question, [before.path, after.path]) : [];
}
