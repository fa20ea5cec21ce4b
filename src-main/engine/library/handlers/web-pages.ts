import path from "node:path";
import type { Handlers } from "../../handlers.ts";
import { Turns } from "../../support/turns.ts";
import { deleteCopies, replaceCopy, revertCopy } from "../earlier-copies.ts";
import type { Shelf } from "../shelf.ts";
import { keepUpload, listUpload } from "../uploads.ts";
import { notInLibrary } from "./files.ts";

export function webPageHandlers(
  shelf: Shelf,
): Handlers<`files.${"fetch" | "earlierCopies" | "revert" | "deleteCopies"}`> {
  // Two changes of one copy at once would lose what the first had put there.
  const turns = new Turns();
  return {
    "files.fetch": async ({ library: name, address: given }, { signal }) => {
      const [{ fetchPage, webAddress }, { copyOf }] = await Promise.all([
        import("../../network/fetch-page.ts"),
        import("../web-copy.ts"),
      ]);
      const url = webAddress(given);
      const page = await fetchPage(url, signal);
      const library = shelf.getOrCreate(name);
      const { state } = library;
      const copy = await copyOf(page, state.scratch);
      return turns.take(async () => {
        const [earlier, origin] = [state.webPages.copyOf(url.href), { address: url.href, fetched: Date.now() }];
        if (earlier) return replaceCopy(library, earlier, copy.bytes, origin);
        const file = await keepUpload(state, copy.name, copy.bytes);
        await listUpload(library, file);
        state.webPages.note(file, origin);
        state.filesChanged();
        return { path: file, ...origin };
      });
    },
    "files.earlierCopies": ({ library, path: given }) => {
      const [{ state }, file] = [shelf.get(library), path.resolve(given)];
      if (state.files.unknown([file]).length > 0) throw notInLibrary(given);
      return { copies: state.webPages.earlierCopies(file) };
    },
    "files.deleteCopies": ({ library, path: given, fetched }) => {
      const [{ state }, file] = [shelf.get(library), path.resolve(given)];
      if (state.files.unknown([file]).length > 0) throw notInLibrary(given);
      return turns.take(() => deleteCopies(state, file, fetched));
    },
    "files.revert": ({ library, path: given, fetched }) =>
      turns.take(() => revertCopy(shelf.get(library), path.resolve(given), fetched)),
  };
}
