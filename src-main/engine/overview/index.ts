import type { Overview } from "../../../src-shared/contract/search.ts";
import type { Handlers } from "../handlers.ts";
import type { Libraries, Library } from "../library/types.ts";
import type { Search } from "../search/types.ts";

export function overviewHandlers(libraries: Libraries, search: Search): Handlers<"overview"> {
  const made = new WeakMap<Library, { revision: number; overview: Overview }>();
  let queue: Promise<unknown> = Promise.resolve();

  async function current(library: Library, signal: AbortSignal): Promise<Overview> {
    const revision = library.revision();
    const known = made.get(library);
    if (known?.revision === revision) return known.overview;
    const { makeOverview } = await import("./make-overview.ts");
    const overview = await makeOverview(library, search, signal);
    made.set(library, { revision, overview });
    return overview;
  }

  return {
    // One at a time, so that callers who come together share the work, and one who leaves stops only their own.
    overview: ({ library }, { signal }) => {
      const turn = queue.then(() => current(libraries.get(library), signal));
      queue = Promise.allSettled([turn]);
      return turn;
    },
  };
}
