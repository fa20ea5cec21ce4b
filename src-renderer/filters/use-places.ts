import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { useDebounced } from "../ui/use-debounced.ts";

const MOST = 50;

export interface FilterPlace {
  path: string;
  isFolder: boolean;
}

/** The library's folders and files whose name holds a text. Without one, nothing is looked up. */
export function usePlaces(typed: string | undefined): { places: FilterPlace[]; isCurrent: boolean } {
  const { library } = useWorkspace();
  const name = useDebounced(typed?.trim(), 80);
  const [request, use] = [
    { library, name: name?.slice(0, 500), limit: MOST },
    { enabled: name !== undefined, keepPrevious: true },
  ];
  const [folders, files] = [useCall("files.folders", request, use), useCall("files.list", request, use)];
  return {
    places: [
      ...(folders.data?.paths ?? []).map((path) => ({ path, isFolder: true })),
      ...(files.data?.files ?? []).flatMap(({ path, state }) => (state === "problem" ? [] : { path, isFolder: false })),
    ],
    isCurrent:
      name === typed?.trim() &&
      [folders, files].every(({ isFetched, isPlaceholderData }) => isFetched && !isPlaceholderData),
  };
}
