import { useEffect } from "react";
import type { Filter } from "../../src-shared/contract/search.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";

/** Keeps a filter's paths up to date as they are renamed, and returns those at which the library has nothing. */
export function useWhereabouts(filter: Filter, onChange: (filter: Filter) => void): string[] {
  const { library } = useWorkspace();
  const { paths = [] } = filter;
  const { data, isFetching } = useCall(
    "files.whereabouts",
    { library, paths },
    { enabled: paths.length > 0, forgetAfterMs: 0 },
  );
  const now = paths.map((path, at) => data?.paths[at] ?? path);
  const hasMoved = !isFetching && now.some((path, at) => path !== paths[at]);
  useEffect(() => {
    if (hasMoved) onChange({ ...filter, paths: [...new Set(now)] });
  });
  return paths.filter((_, at) => data?.paths[at] === null);
}
