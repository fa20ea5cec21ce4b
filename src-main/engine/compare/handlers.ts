import path from "node:path";
import type { compareCalls } from "../../../src-shared/contract/compare.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import type { Handlers } from "../handlers.ts";
import { notInLibrary } from "../library/handlers/files.ts";
import type { IndexedFile, Libraries, Library } from "../library/types.ts";
import type { Search } from "../search/types.ts";
import type { Comparer } from "./comparer.ts";
import { comparable } from "./versions.ts";

/** Only what the library holds, so that a token reads nothing else of the disk. */
function fileAt(library: Library, given: string): IndexedFile {
  const wanted = path.resolve(given);
  const isWanted = (file: { path: string }): boolean => file.path === wanted;
  const file = library.files({ paths: [wanted] }).find(isWanted);
  if (file) return file;
  const unread = library.unreadFiles({ paths: [wanted] }).find(isWanted);
  if (!unread) throw notInLibrary(given);
  const name = path.basename(wanted);
  throw unread.problem
    ? new FootnoteError("unreadable", `${name} can't be compared. ${unread.problem}`)
    : new FootnoteError("not-found", `${name} has not been read yet. Try again once it is indexed.`);
}

export function compareHandlers(
  libraries: Libraries,
  search: Search,
  comparer: Comparer,
): Handlers<keyof typeof compareCalls> {
  return {
    compare: ({ library: name, before, after, sideBySide }, { signal }) => {
      const library = libraries.get(name);
      return comparer.compare(library, [fileAt(library, before), fileAt(library, after)], signal, sideBySide);
    },
    "compare.export": ({ library: name, before, after }, { signal }) => {
      const library = libraries.get(name);
      return comparer.export(library, [fileAt(library, before), fileAt(library, after)], signal);
    },
    "compare.versions": async ({ library: name, path: given }) => {
      const library = libraries.get(name);
      const file = fileAt(library, given);
      const family = await search.familyOf(library, file);
      const members = comparable(family);
      const own = members.findIndex(({ content }) => content === file.content);
      const kind = family?.kind === "series" ? "series" : "versions";
      const others = members.map((member, at) => ({ path: member.path, by: at - own })).filter(({ by }) => by !== 0);
      return {
        files: (own < 0 ? [] : others)
          .sort((a, b) => Math.abs(a.by) - Math.abs(b.by))
          .map((other) => ({ path: other.path, kind, isEarlier: other.by < 0 })),
      };
    },
  };
}
