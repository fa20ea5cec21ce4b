import type { Handlers } from "../../handlers.ts";
import type { Shelf } from "../shelf.ts";
import { keepUpload, listUpload, replaceUpload } from "../uploads.ts";

export function webPageHandlers(shelf: Shelf): Handlers<"files.fetch"> {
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
      const earlier = state.webPages.copyOf(url.href);
      const path = earlier
        ? await replaceUpload(state, earlier, copy.bytes)
        : await keepUpload(state, copy.name, copy.bytes);
      await listUpload(library, path);
      const origin = { address: url.href, fetched: Date.now() };
      state.webPages.note(path, origin);
      state.filesChanged();
      return { path, ...origin };
    },
  };
}
