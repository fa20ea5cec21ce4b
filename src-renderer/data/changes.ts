import { QueryClient } from "@tanstack/react-query";
import type { CallName, Client } from "../../src-shared/contract/index.ts";
import type { Change } from "../../src-shared/contract/settings.ts";

type Topic = Change["topic"];

/** The calls that each topic makes stale, by name or by what their names start with. */
const STALE: Record<Topic, (CallName | `${string}.`)[]> = {
  status: ["status"],
  files: [
    "files.list",
    "files.folders",
    "files.untranscribed",
    "overview",
    "files.removed",
    "files.whereabouts",
    "files.earlierCopies",
    "sources.list",
    "stats",
    "documents.open",
    "search",
    "grids.",
  ],
  libraries: ["libraries.list", "sources.list", "status"],
  chats: ["chats."],
  models: ["models.list", "files.untranscribed", "models.runtime", "ocr.languages", "grids.get"],
  settings: ["settings.get", "connections"],
  access: ["tokens.list", "connections"],
  grids: ["grids."],
  categories: ["categories.", "tables.query", "tables.describe"],
  evaluation: ["evaluation.job", "evaluation.sets.list", "evaluation.sets.get", "evaluation.runs.list"],
};

/** Indexing changes files all the time, and lists cost more than a status does. */
const FILES_REST_MS = 700;
const RECONNECT_MS = 1500;
/** Holds why the engine can't be heard, or null. */
export const OUTAGE_KEY: readonly string[] = ["outage"];

export function createQueryClient(): QueryClient {
  // The engine is on this machine: being offline is no obstacle, and it says itself when something is stale.
  return new QueryClient({
    defaultOptions: { queries: { staleTime: Number.POSITIVE_INFINITY, retry: false, networkMode: "always" } },
  });
}

/** Fetches a topic again, one round at a time, with one more round if it changed meanwhile. */
function refresher(queries: QueryClient): (topic: Topic) => Promise<void> {
  const running = new Set<Topic>();
  const due = new Set<Topic>();
  return async (topic) => {
    due.add(topic);
    if (running.has(topic)) return;
    running.add(topic);
    while (due.delete(topic)) {
      const stale = {
        predicate: ({ queryKey }: { queryKey: readonly unknown[] }): boolean =>
          STALE[topic].some((name) => String(queryKey[0]).startsWith(name)),
      };
      // What is kept under a library's name may be another library's now.
      if (topic === "libraries")
        queries.removeQueries({ type: "inactive", predicate: ({ queryKey }) => queryKey.length > 1 });
      // A first fetch that is under way is joined, not restarted, and may hold what was true before the change.
      if (queries.isFetching(stale) > 0) due.add(topic);
      await queries.invalidateQueries(stale, { cancelRefetch: false });
      await rest(topic === "files" || topic === "grids" ? FILES_REST_MS : 50);
    }
    running.delete(topic);
  };
}

function rest(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Keeps all that is shown true to the engine, for as long as the page lives. */
export async function followChanges(client: Client, queries: QueryClient): Promise<never> {
  const refresh = refresher(queries);
  for (let reconnecting = false; ; reconnecting = true) {
    try {
      if (reconnecting) {
        await client.call("settings.get", {});
        queries.setQueryData(OUTAGE_KEY, null);
        void queries.invalidateQueries();
      }
      await client.call("watch", {}, { onEvent: ({ topic }) => void refresh(topic) });
    } catch (error) {
      queries.setQueryData(OUTAGE_KEY, error);
    }
    await rest(RECONNECT_MS);
  }
}
